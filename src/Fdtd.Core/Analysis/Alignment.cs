using System.Numerics;
using Fdtd.Core.Signals;
using FftFlat;

namespace Fdtd.Core.Analysis;

/// <summary>
/// The delay of a recording against its dry input, from their cross-correlation with the spectrum nearly whitened
/// (after Knapp and Carter's phase transform). Whitening lets the onsets decide, and not the held notes, which match
/// at any whole number of cycles.
/// </summary>
internal static class Alignment
{
    /// <summary>Each bin is divided by its magnitude to this power. At 1, empty bands would count in full.</summary>
    private const double Whitening = 0.85;

    /// <summary>A rotor spreads the direct sound over about this time.</summary>
    private const double SpreadSeconds = 0.001;

    /// <summary>How far the peak must stand above all that lies more than <see cref="AwaySeconds"/> from it.</summary>
    private const double MinMargin = 1.5;

    private const double AwaySeconds = 0.05;

    /// <summary>Bins below this share of the largest are not raised any further.</summary>
    private const double FloorShare = 1e-9;

    /// <summary>The end of each signal is faded over this time, and over at most a quarter of it.</summary>
    private const double FadeSeconds = 0.2;

    /// <summary>
    /// The delay in frames, positive if the recording is late. Null if no delay within the limit stands out.
    /// </summary>
    public static int? Delay(
        ReadOnlySpan<float> dry,
        ReadOnlySpan<float> wet,
        int sampleRateHz,
        double maxSeconds = double.PositiveInfinity)
    {
        var transform = new RealFourierTransform(Series.PowerOfTwoFrom(dry.Length + wet.Length));
        Span<Complex> product = Series.Transform(transform, FadedOut(wet, sampleRateHz));
        Span<Complex> reference = Series.Transform(transform, FadedOut(dry, sampleRateHz));
        double largest = 0;
        for (int i = 0; i < product.Length; i++)
        {
            product[i] *= Complex.Conjugate(reference[i]);
            largest = Math.Max(largest, product[i].Magnitude);
        }

        // The floor keeps bands that one of them lacks from filling with noise.
        foreach (ref Complex bin in product)
        {
            bin /= Math.Pow(bin.Magnitude + (FloorShare * largest) + double.Epsilon, Whitening);
        }

        Span<double> correlation = transform.Inverse(product);
        int max = (int)Math.Min(maxSeconds * sampleRateHz, int.MaxValue);
        int earliest = -Math.Min(max, dry.Length - 1), latest = Math.Min(max, wet.Length - 1);
        var energy = new double[latest - earliest + 1];
        for (int i = 0; i < energy.Length; i++)
        {
            energy[i] = Math.Pow(correlation[(earliest + i + transform.Length) % transform.Length], 2);
        }

        int spread = (int)(SpreadSeconds * sampleRateHz);
        double[] blurred = Series.MovingMean(energy, spread + 1);
        int peak = Array.IndexOf(blurred, blurred.Max());
        double rival = blurred.Where((_, i) => Math.Abs(i - peak) > AwaySeconds * sampleRateHz).DefaultIfEmpty().Max();
        int finest = Enumerable.Range(peak - spread, (2 * spread) + 1).MaxBy(energy.ElementAtOrDefault);

        int delay = earliest + finest, overlap = Math.Min(dry.Length, wet.Length - delay) - Math.Max(0, -delay);
        return blurred[peak] > MinMargin * rival && 2 * overlap > Math.Min(dry.Length, wet.Length) ? delay : null;
    }

    /// <summary>Where two files are cut off in mid-note, the clicks would match better than the sound.</summary>
    private static float[] FadedOut(ReadOnlySpan<float> samples, int sampleRateHz)
    {
        float[] faded = [.. samples];
        int length = Math.Min((int)(FadeSeconds * sampleRateHz), faded.Length / 4);
        for (int i = 1; i <= length; i++)
        {
            faded[^i] *= (float)Generators.Fade((double)i / length);
        }

        return faded;
    }
}
