using System.Runtime.InteropServices;
using Fdtd.Core.Baking.Convolution;

namespace Fdtd.Core.Baking.Recording;

/// <summary>The samples so far of one order of one component, with their energy.</summary>
internal sealed class OrderTrack(PlannedComponent component, int order, EnergyMeter.Weighting weighting)
{
    private readonly List<OrderSample> samples = [];

    public int Rotor => component.Rotor;

    public int Order => order;

    public EnergyMeter Meter { get; } = new(weighting, order, component.Component.CornerHz);

    public void Add(OrderSample sample)
    {
        samples.Add(sample);
        if (samples.Count % EnergyMeter.Hop == 0)
        {
            Meter.Add(CollectionsMarshal.AsSpan(samples)[^EnergyMeter.Hop..]);
        }
    }

    /// <summary>Splits order 0 into its wake and a track of what is left.</summary>
    public (WakeTerm[] Wake, OrderTrack Left) WithoutWake(int leadSamples, double? micLeakHz)
    {
        double rateHz = weighting.RateHz;
        WakeTerm[] wake = WakeFit.Of(CollectionsMarshal.AsSpan(samples), leadSamples, rateHz, micLeakHz);
        var left = new OrderTrack(component, order, weighting);
        for (int i = 0; i < samples.Count; i++)
        {
            double swell = WakeTerm.Sum(wake, (i - leadSamples) / rateHz) / rateHz;
            left.Add(new OrderSample((float)(samples[i].Real - swell), 0));
        }

        return (wake, left);
    }

    /// <summary>The first frames, fading out over the last few of them.</summary>
    public OrderSample[] Faded(int frames, int fadeFrames) => Shaped(0, frames, fadeFrames, kept => kept);

    /// <summary>The error energy of a fade-out, including the click of a quick one.</summary>
    public Energy LossInFade(int fadeFrames)
    {
        int frames = Meter.Frames.Count;
        var meter = new EnergyMeter(weighting, order, component.Component.CornerHz);
        foreach (OrderSample[] hop in Shaped(frames - fadeFrames, frames, fadeFrames, kept => 1 - kept)
            .Chunk(EnergyMeter.Hop))
        {
            meter.Add(hop);
        }

        return Energy.Sum(meter.Frames);
    }

    /// <summary>From 1 to 0 as x goes from 0 to 1, with no step in value, slope or curvature.</summary>
    public static double Fade(double x) => x <= 0 ? 1 : 1 - x + (double.SinPi(2 * x) / Math.Tau);

    private OrderSample[] Shaped(int fromFrame, int endFrame, int fadeFrames, Func<double, double> gainOf)
    {
        int from = fromFrame * EnergyMeter.Hop, end = endFrame * EnergyMeter.Hop, fade = fadeFrames * EnergyMeter.Hop;
        OrderSample[] shaped = CollectionsMarshal.AsSpan(samples)[from..end].ToArray();
        for (int i = Math.Max(from, end - fade); i < end; i++)
        {
            shaped[i - from] = (OrderSample)(gainOf(Fade(1 + ((i + 0.5 - end) / fade))) * samples[i].ToComplex());
        }

        return shaped;
    }
}
