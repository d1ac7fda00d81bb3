using System.Numerics;
using Fdtd.Core.Signals;

namespace Fdtd.Core.Analysis;

/// <summary>The envelope and instantaneous frequency of one partial over time.</summary>
/// <param name="RateHz">Values per second.</param>
/// <param name="MixedHz">The frequency that was moved to 0 Hz.</param>
/// <param name="Analytic">The analytic signal after that move.</param>
/// <param name="FrequencyHz">The instantaneous frequency.</param>
internal sealed record PartialTrack(
    double StartSeconds, double RateHz, double MixedHz, Complex[] Analytic, double[] FrequencyHz)
{
    public int Count => Analytic.Length;

    public double Seconds => Count / RateHz;

    public double EndSeconds => StartSeconds + Seconds;

    public double TimeAt(double index) => StartSeconds + (index / RateHz);

    public double[] TimesSeconds() => [.. Enumerable.Range(0, Count).Select(i => TimeAt(i))];

    public double[] Envelope() => [.. Analytic.Select(z => z.Magnitude)];

    /// <summary>A sine of amplitude 1 is at 0 dB, and silence at −300 dB.</summary>
    public double[] LevelsDb() => [.. Analytic.Select(z => Decibels.FromAmplitude(z.Magnitude + 1e-15))];

    /// <summary>The 95th minus the 5th percentile of the level.</summary>
    public double AmDepthDb() => Series.Spread(LevelsDb());

    /// <summary>Half that spread of the frequency, against the band's centre.</summary>
    public double FmPercent() => 50 * Series.Spread(FrequencyHz) / MixedHz;

    /// <summary>
    /// The tone's offset from <see cref="MixedHz"/> in radians per second, from the phase that it gains in a period
    /// after which it repeats. The offset is known only to within whole turns in that period.
    /// </summary>
    public double OffsetOver(double periodSeconds)
    {
        int lag = (int)Math.Round(periodSeconds * RateHz);
        Complex sum = 0;
        for (int i = lag; i < Count; i++)
        {
            sum += Analytic[i] * Complex.Conjugate(Analytic[i - lag]);
        }

        return sum.Phase / periodSeconds;
    }

    public PartialTrack Between(double fromSeconds, double toSeconds)
    {
        int from = (int)Math.Clamp(Math.Round((fromSeconds - StartSeconds) * RateHz), 0, Count);
        int to = (int)Math.Clamp(Math.Round((toSeconds - StartSeconds) * RateHz), from, Count);
        return new PartialTrack(TimeAt(from), RateHz, MixedHz, Analytic[from..to], FrequencyHz[from..to]);
    }
}
