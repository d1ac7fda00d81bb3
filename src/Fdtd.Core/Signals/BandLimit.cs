using System.Numerics;
using FftFlat;

namespace Fdtd.Core.Signals;

/// <summary>The last filter before a rotor. It removes the frequencies that the grid cannot resolve.</summary>
internal static class BandLimit
{
    /// <summary>From this multiple of a compartment's highest frequency, the feed is 100 dB down.</summary>
    public const double StopRatio = 1.3;

    private const double AttenuationDb = 108;

    /// <summary>The share of the sample rate that stays flat when the band reaches past half of it.</summary>
    private const double WidestPassband = 0.455;

    /// <summary>Extra length for the half-derivative's correction, which widens the low-pass.</summary>
    private const int SpareFrames = 2;

    /// <summary>
    /// An odd number of taps, with a delay of half their length. With a half-derivative ahead of them, the two together
    /// give √(iω) in the passband, ω in radians a frame.
    /// </summary>
    public static double[] Design(double maxFrequencyHz, int rateHz, HalfDerivative? ahead)
    {
        double passEdge = maxFrequencyHz / rateHz;
        if (ahead is null && StopRatio * passEdge >= 0.5)
        {
            return [1];
        }

        var kernel = new KaiserLowPass(
            Math.Min(passEdge, WidestPassband), Math.Min(StopRatio * passEdge, 0.5), AttenuationDb);
        int half = (int)kernel.HalfLength + (ahead is null ? 0 : SpareFrames);
        double[] taps = [.. Enumerable.Range(-half, (2 * half) + 1).Select(k => kernel.At(k))];
        return ahead is null ? taps : Correct(taps, ahead);
    }

    private static double[] Correct(double[] taps, HalfDerivative ahead)
    {
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)(4 * taps.Length));
        Complex[] spectrum = [.. taps.Select(tap => (Complex)tap), .. new Complex[size - taps.Length]];
        var transform = new FastFourierTransform(size);
        transform.Forward(spectrum);
        for (int bin = 1; bin < size; bin++)
        {
            double omega = Math.Tau * (bin <= size / 2 ? bin : bin - size) / size;
            spectrum[bin] *= Complex.Sqrt(new Complex(0, omega)) / ahead.ResponseAt(omega);
        }

        transform.Inverse(spectrum);
        return [.. spectrum.Take(taps.Length).Select(value => value.Real)];
    }
}
