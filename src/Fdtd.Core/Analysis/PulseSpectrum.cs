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
            double shareLeft = 1 - ((double)n / signal.Length);
            work[n] = shareLeft < 0.25 ? signal[n] * Math.Pow(double.SinPi(2 * shareLeft), 2) : signal[n];
        }

        double binHz = (double)sampleRateHz / size;
        Span<Complex> bins = new RealFourierTransform(size).Forward(work);
        return new PulseSpectrum(bins[..(int)Math.Min(bins.Length, (maxHz / binHz) + 1)].ToArray(), binHz);
    }

    /// <summary>The mean of |H|² over a band, or over as much of it as was kept.</summary>
    public double Power(FrequencyBand band) => Power(band, (1, this));

    /// <summary>The same for a weighted sum of spectra with equal bins.</summary>
    public static double Power(FrequencyBand band, params ReadOnlySpan<(double Weight, PulseSpectrum Spectrum)> terms)
    {
        (int from, int to) = (terms[0].Spectrum.BinAt(band.LowerHz), terms[0].Spectrum.BinAt(band.UpperHz));
        double power = 0;
        for (int bin = from; bin < to; bin++)
        {
            Complex sum = 0;
            foreach ((double weight, PulseSpectrum spectrum) in terms)
            {
                sum += weight * spectrum.Bins[bin];
            }

            power += (sum.Real * sum.Real) + (sum.Imaginary * sum.Imaginary);
        }

        return power / (to - from);
    }

    private int BinAt(double hz) => (int)Math.Min(Bins.Length, Math.Ceiling(hz / BinHz));
}
