using System.Numerics;
using Fdtd.Core.Baking.Convolution;
using Fdtd.Core.Description;
using Fdtd.Core.Signals;

namespace Fdtd.Core.Baking;

/// <summary>
/// A scene's impulse responses with all rotors held at one angle. They include the band limit, spectrum, crossover, EQ
/// and rotor gains, but not the input gain or the drive.
/// </summary>
internal sealed class ImpulseResponses
{
    /// <summary>The linear-phase filters ring for some 17 periods of the lowest band's top before time zero.</summary>
    private const double LeadPeriods = 20;

    /// <summary>Extra lead for the filters whose length is a fixed number of frames.</summary>
    private const int LeadSpareFrames = 192;

    /// <summary>After the response, the wake and the crossover's ringing are faded out for this long.</summary>
    private const double FadeSeconds = 0.3;

    private readonly Scene scene;
    private readonly IReadOnlyList<MicResponse> responses;

    public ImpulseResponses(Scene scene, IReadOnlyList<MicResponse> responses)
    {
        this.scene = scene with { Input = scene.Input with { Gain = 1 }, Chain = scene.Chain with { Drive = 0 } };
        this.responses = responses;
        double lowestHz = scene.Compartments.Min(compartment => compartment.MaxFrequencyHz);
        LeadFrames = LeadSpareFrames + (int)Math.Ceiling(LeadPeriods * RateHz / lowestHz);
        double seconds = SteppedCompartments.Of(scene)
            .Select(index => Math.Min(RingingTime.Seconds(scene, index), scene.Bake.MaxLengthSeconds))
            .Concat(responses.Select(response => response.LengthSeconds)).Max();
        Frames = LeadFrames + (int)((seconds + scene.LongestDelaySeconds + FadeSeconds) * RateHz);
    }

    /// <summary>The frame at which the impulse is given. It is the same for every angle and mic.</summary>
    public int LeadFrames { get; }

    public int Frames { get; }

    private int RateHz => scene.Output.SampleRateHz;

    /// <summary>All the mics, interleaved.</summary>
    public float[] At(double angleRadians)
    {
        MicResponse[] held =
        [
            .. responses.Select(response => response with
            {
                Components = [.. response.Components.Select(part => part with { Orders = [Sum(part, angleRadians)] })],
            }),
        ];

        // With order 0 alone, the rotors' motion has no effect on what is baked.
        int[] stepped = SteppedCompartments.Of(scene);
        Scene posed = scene.HeldAt((rotor, _) =>
            rotor.Free is not null ? 0 : stepped.Contains(rotor.Compartment) ? angleRadians : null);
        using var model = new BakedModel(posed, held, RateHz, isLive: false, threads: 1);
        int mics = model.Outputs.Count;
        float[] impulse = new float[Frames + model.LatencyFrames], output = new float[impulse.Length * mics];
        impulse[LeadFrames] = 1;
        model.Process(impulse, output);

        float[] frames = output[(model.LatencyFrames * mics)..];
        for (int i = 0; i < frames.Length; i++)
        {
            frames[i] *= (float)Generators.Fade((Frames - 1 - (i / mics)) / (FadeSeconds * RateHz));
        }

        return frames;
    }

    /// <summary>Re Σₘ gₘ e^(imθ).</summary>
    private static OrderSample[] Sum(ComponentResponse response, double angleRadians)
    {
        double[] sum = new double[response.Orders.Select(order => order.Length).Append(0).Max()];
        foreach ((int m, OrderSample[] order) in response.Orders.Index())
        {
            var turn = Complex.FromPolarCoordinates(1, m * angleRadians);
            for (int i = 0; i < order.Length; i++)
            {
                sum[i] += (turn * order[i].ToComplex()).Real;
            }
        }

        return Array.ConvertAll(sum, value => new OrderSample((float)value, 0));
    }
}
