using System.Numerics;
using FftFlat;

namespace Fdtd.Core.Analysis;

/// <summary>The Fourier transform of a response, whose last quarter fades out, since a cut would splatter.</summary>
internal sealed class PulseSpectrum
{
    private PulseSpectrum(Complex[] bins, double binHz) => (Bins, BinHz) = (bins, binHz);

    /// <summary>Σ x[n] e^(−iωn), from 0 Hz up.</summary>
    public Complex[] Bins { get; }

    public double BinHz { get; }

    /// <param name="signal">The response.</param>
    /// <param name="sampleRateHz">Its rate.</param>
    /// <param name="minFrames">It is padded with silence to this length or more, which makes the bins finer.</param>
    /// <param name="maxHz">Higher bins are not kept.</param>
    public static PulseSpectrum Of(ReadOnlySpan<float> signal, int sampleRateHz, int minFrames, double maxHz)
    {
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(signal.Length, minFrames));
        double[] work = new double[size + 2];
        for (int n = 0; n < signal.Length; n++)
        {
            work[n] = signal[n] * Fade(n, signal.Length);
        }

        double binHz = (double)sampleRateHz / size;
        Span<Complex> bins = new RealFourierTransform(size).Forward(work);
        return new PulseSpectrum(bins[..(int)Math.Min(bins.Length, (maxHz / binHz) + 1)].ToArray(), binHz);
    }

    /// <summary>The weight of one frame of a response.</summary>
    public static double Fade(int frame, int frames) =>
        1 - ((double)frame / frames) is var left and < 0.25 ? Math.Pow(double.SinPi(2 * left), 2) : 1;

    /// <summary>The mean of |H|² over a band, or over as much of it as was kept.</summary>
    public double Power(FrequencyBand band) => Power(band, (1, this));

    /// <summary>The same for a weighted sum of spectra with equal bins.</summary>
    public static double Power(FrequencyBand band, params ReadOnlySpan<(double Weight, PulseSpectrum Spectrum)> terms)
    {
        // Each bin stands for the width round it, of which an edge of the band may take a part.
        PulseSpectrum first = terms[0].Spectrum;
        double from = (band.LowerHz / first.BinHz) + 0.5;
        double to = Math.Min((band.UpperHz / first.BinHz) + 0.5, first.Bins.Length);
        double power = 0;
        for (int bin = (int)from; bin < to; bin++)
        {
            Complex sum = 0;
            foreach ((double weight, PulseSpectrum spectrum) in terms)
            {
                sum += weight * spectrum.Bins[bin];
            }

            double width = Math.Min(bin + 1, to) - Math.Max(bin, from);
            power += width * ((sum.Real * sum.Real) + (sum.Imaginary * sum.Imaginary));
        }

        return power / (to - from);
    }
}
