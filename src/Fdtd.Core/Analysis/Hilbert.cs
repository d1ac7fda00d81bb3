using System.Numerics;
using FftFlat;

namespace Fdtd.Core.Analysis;

/// <summary>
/// The analytic signal z = x + i H{x} of any band of a recording: twice its positive frequencies in that band, moved
/// down to 0 Hz. The envelope is |z| and the instantaneous frequency Im(z' / z) / 2π, with z' taken exactly, in the
/// frequency domain.
/// </summary>
internal sealed class Hilbert
{
    private const double MinTrackRateHz = 2000;

    private readonly Complex[] bins;
    private readonly double binHz;
    private readonly double seconds;

    public Hilbert(ReadOnlySpan<float> samples, double sampleRateHz)
    {
        // The padding keeps the end from ringing into the start.
        var transform = new RealFourierTransform(Series.PowerOfTwoFrom(samples.Length + (sampleRateHz / 4)));
        bins = Series.Transform(transform, samples).ToArray();
        binHz = sampleRateHz / transform.Length;
        seconds = samples.Length / sampleRateHz;
    }

    /// <summary>The track of one tone that has no neighbours, less the ends where the filter rings.</summary>
    public static PartialTrack OfTone(ReadOnlySpan<float> samples, double sampleRateHz, double toneHz) =>
        new Hilbert(samples, sampleRateHz).Track(PartialBand.Around(toneHz, double.PositiveInfinity, sampleRateHz));

    /// <summary>The track of a band, less the ends where its filter rings.</summary>
    public PartialTrack Track(PartialBand band)
    {
        int length = Series.PowerOfTwoFrom(Math.Max(MinTrackRateHz, 3 * band.StopHz) / binHz);
        int center = (int)Math.Round(band.CenterHz / binHz), reach = (int)(band.StopHz / binHz);
        double scale = (double)length / (bins.Length - 1);
        var signal = new Complex[length];
        var slope = new Complex[length];
        for (int k = Math.Max(-reach, 1 - center); k <= Math.Min(reach, bins.Length - 2 - center); k++)
        {
            int index = (k + length) % length;
            signal[index] = scale * band.GainAt(k * binHz) * bins[center + k];
            slope[index] = k * binHz * signal[index];
        }

        var transform = new FastFourierTransform(length);
        transform.Inverse(signal);
        transform.Inverse(slope);

        double rateHz = length * binHz, mixedHz = center * binHz;
        int count = (int)(seconds * rateHz);
        var frequencyHz = new double[count];
        for (int i = 0; i < count; i++)
        {
            frequencyHz[i] = mixedHz + (signal[i] == Complex.Zero ? 0 : (slope[i] / signal[i]).Real);
        }

        return new PartialTrack(0, rateHz, mixedHz, signal[..count], frequencyHz)
            .Between(band.RingSeconds, seconds - band.RingSeconds);
    }
}
