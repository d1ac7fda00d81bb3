using System.Numerics;
using Fdtd.Core.Signals;
using FftFlat;
using MathNet.Numerics;

namespace Fdtd.Core.Analysis.Modulation;

/// <summary>A sideband or harmonic of a partial.</summary>
internal sealed record SideLine(int Order, double FrequencyHz, double LevelDb);

/// <summary>The lines that a cabinet adds to a tone.</summary>
internal static class Sidebands
{
    public const double WeakestSidebandDb = -50;

    private const int MaxHarmonics = 10;

    /// <summary>A harmonic's own sidebands lie within this share of its frequency, and this margin.</summary>
    private const double ReachShare = 0.06, ReachMarginHz = 60;

    /// <summary>Keeps the level of a missing harmonic finite, at −200 dB.</summary>
    private const double MinPowerRatio = 1e-20;

    /// <summary>
    /// The lines at whole multiples of the rate from the tone, against the power of the whole partial.
    /// </summary>
    public static IReadOnlyList<SideLine> Of(PartialTrack track, double rotationHz)
    {
        // Over whole turns, a Hann window has its zeros on the neighbouring lines.
        int count = (int)Math.Round(Math.Floor(track.Seconds * rotationHz) / rotationHz * track.RateHz);
        var bins = new Complex[Series.PowerOfTwoFrom(2 * count)];
        double[] window = Window.HannPeriodic(count);
        for (int i = 0; i < count; i++)
        {
            bins[i] = window[i] * track.Analytic[i];
        }

        new FastFourierTransform(bins.Length).Forward(bins);
        double binHz = track.RateHz / bins.Length;
        (double Hz, double Power)[] spectrum =
            [.. bins.Select((bin, i) => (Math.IEEERemainder(i, bins.Length) * binHz, bin.MagnitudeSquared()))];

        // The tone may lie a little off the band's centre. The phase of the comb as a whole says how far.
        Complex comb = spectrum.Aggregate(
            Complex.Zero, (sum, bin) => sum + Complex.FromPolarCoordinates(bin.Power, Math.Tau * bin.Hz / rotationHz));
        double offsetHz = comb.Phase / Math.Tau * rotationHz, total = spectrum.Sum(bin => bin.Power);
        return
        [
            .. spectrum
                .GroupBy(bin => (int)Math.Round((bin.Hz - offsetHz) / rotationHz), bin => bin.Power)
                .Select(line => new SideLine(
                    line.Key,
                    track.MixedHz + offsetHz + (line.Key * rotationHz),
                    Decibels.FromPower(line.Sum() / total)))
                .Where(line => line.LevelDb > WeakestSidebandDb)
                .OrderBy(line => line.Order),
        ];
    }

    /// <summary>The harmonics from the second on, each with its sidebands, against the partial itself.</summary>
    public static IReadOnlyList<SideLine> Harmonics(float[] samples, int sampleRateHz, PartialModulation partial)
    {
        int from = (int)(partial.Track.StartSeconds * sampleRateHz);
        int to = Math.Min(samples.Length, (int)(partial.Track.EndSeconds * sampleRateHz));

        // Several windows, so that no one angle of the rotor counts for more than another.
        var spectrum = Spectrum.Of(samples.AsSpan(from..to), sampleRateHz, Math.Min(sampleRateHz, (to - from) / 2));
        double hz = partial.FrequencyHz;
        double PowerOf(int order)
        {
            double reachHz = Math.Min(hz / 2, (ReachShare * order * hz) + ReachMarginHz);
            return spectrum.PowerBetween((order * hz) - reachHz, (order * hz) + reachHz);
        }

        return
        [
            .. Enumerable.Range(2, MaxHarmonics - 1)
                .Where(order => order * hz < spectrum.TopHz)
                .Select(order => new SideLine(
                    order, order * hz, Decibels.FromPower((PowerOf(order) / PowerOf(1)) + MinPowerRatio))),
        ];
    }
}
