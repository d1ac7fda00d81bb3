using System.Numerics;
using Fdtd.Core.Signals;
using MathNet.Numerics;

namespace Fdtd.Core.Analysis.Modulation;

/// <summary>
/// Two rotors whose rates are near a ratio such as 7 to 6 repeat together, and so pass for one slow rotor. But a slow
/// rotor fills the sidebands next to the tone, and they leave them empty. This test of the spectrum bears a note
/// that decays and drifts, which a <see cref="DoubleCombFilter"/> does not.
/// </summary>
internal static class SharedPeriod
{
    /// <summary>A period that is shorter than this rate gives is no shared one.</summary>
    private const double FastestHz = 3;

    /// <summary>The turns that each rotor may make in the shared period.</summary>
    private const int MinTurns = 3, MaxTurns = 16;

    /// <summary>The track must hold the shared period about twice.</summary>
    private const double MinPeriods = 1.9;

    /// <summary>The most sidebands that are looked at on each side.</summary>
    private const int MaxOrder = 250;

    /// <summary>The tone, and a second rotor, each hold at least this share of the power.</summary>
    private const double MinShare = 0.001;

    /// <summary>
    /// The tone's four nearest sidebands are empty if they hold less than this share of all the others, and this share
    /// of the tone.
    /// </summary>
    private const double EmptyShareOfOthers = 0.002, EmptyShareOfTone = 0.1;

    /// <summary>The strongest line has a neighbour if that holds this share of all the others.</summary>
    private const double MinFlankShare = 0.005;

    /// <summary>The two rotors together must explain this share of the sidebands' power.</summary>
    private const double MinExplained = 0.85;

    /// <summary>
    /// A slower rotor has more sidebands, and explains about this share by chance, divided by its turns.
    /// </summary>
    private const double ChanceShare = 0.05;

    /// <summary>The two rotors, or null if the period is one rotor's own.</summary>
    public static RotorPair? Split(PartialTrack track, RotationPeriodEstimate turn)
    {
        if (turn.RateHz > FastestHz || track.Seconds * turn.RateHz < MinPeriods)
        {
            return null;
        }

        track = WithoutDrift(track, track.RateHz / turn.RateHz);
        int reach = (int)Math.Min(track.RateHz / 3 / turn.RateHz, MaxOrder);
        double[] lines = LinePowers(track, turn.RateHz, track.OffsetOver(1 / turn.RateHz) / Math.Tau, reach);
        double total = lines.Sum();
        bool IsAlone(int line) => lines[line] > MinShare * total
            && lines[(line - 2)..(line + 3)].Sum() - lines[line]
                < Math.Min(EmptyShareOfOthers * (total - lines[line]), EmptyShareOfTone * lines[line]);

        // Two rotors never give lines on both sides of a third, and a slow rotor with many lobes does.
        int top = Math.Clamp(Array.IndexOf(lines, lines.Max()), 1, lines.Length - 2);
        if (Math.Min(lines[top - 1], lines[top + 1]) > MinFlankShare * (total - lines[top]))
        {
            return null;
        }

        IEnumerable<int> turns = Enumerable.Range(MinTurns, MaxTurns - MinTurns + 1);
        Combs? best = Enumerable.Range(2, lines.Length - 4).Where(IsAlone)
            .SelectMany(tone => turns.SelectMany(strong => turns.Select(weak => Fit(lines, tone, strong, weak))))
            .Where(fit => fit.StrongShare >= fit.WeakShare && fit.StrongShare + fit.WeakShare > MinExplained)
            .MaxBy(fit => fit.StrongShare + fit.WeakShare - (ChanceShare / fit.Strong) - (ChanceShare / fit.Weak));
        if (best is null)
        {
            return null;
        }

        bool hasWeaker = best.WeakShare > MinShare && RotorPair.CanShareCabinet(best.Strong, best.Weak);
        return Math.Max(best.Strong, hasWeaker ? best.Weak : 0) > RotationPeriodEstimate.MaxLikeLobes
            ? new RotorPair(best.Strong * turn.RateHz, best.Weak * turn.RateHz, hasWeaker ? best.WeakShare : 0)
            : null;
    }

    /// <summary>
    /// The power at each multiple of a rate. Over whole turns, a Hann window has its zeros on the others.
    /// </summary>
    private static double[] LinePowers(PartialTrack track, double rateHz, double offsetHz, int reach)
    {
        double turns = Math.Max(2, Math.Floor(track.Seconds * rateHz));
        double[] window = Window.HannPeriodic(Math.Min(track.Count, (int)(turns / rateHz * track.RateHz)));
        return [.. Enumerable.Range(-reach, (2 * reach) + 1).Select(order =>
        {
            Complex step = Complex.FromPolarCoordinates(1, -Math.Tau * (offsetHz + (order * rateHz)) / track.RateHz);
            Complex phase = 1, sum = 0;
            for (int i = 0; i < window.Length; i++, phase *= step)
            {
                sum += window[i] * track.Analytic[i] * phase;
            }

            return sum.MagnitudeSquared();
        })];
    }

    /// <summary>
    /// A note's own decay and glide would widen each line into the gaps beside it. They are what is left of the level
    /// and the frequency in a mean over exactly one period.
    /// </summary>
    private static PartialTrack WithoutDrift(PartialTrack track, double periodSteps)
    {
        double[] decayDb = Series.Trend(track.LevelsDb(), periodSteps);
        double[] glideHz = Series.Trend(track.FrequencyHz, periodSteps);
        double[] glide = Series.RunningSums(
            [.. glideHz.Select(hz => Math.Tau * (hz - track.MixedHz) / track.RateHz)]);
        return track with
        {
            Analytic = [.. track.Analytic.Select((z, i) =>
                z * Complex.FromPolarCoordinates(Decibels.ToAmplitude(-decayDb[i]), -glide[i]))],
        };
    }

    private static Combs Fit(double[] lines, int tone, int strong, int weak)
    {
        double all = 0, ofStrong = 0, ofWeak = 0;
        for (int line = 0; line < lines.Length; line++)
        {
            double power = line == tone ? 0 : lines[line];
            bool isStrong = (line - tone) % strong == 0;
            all += power;
            ofStrong += isStrong ? power : 0;
            ofWeak += !isStrong && (line - tone) % weak == 0 ? power : 0;
        }

        return new Combs(strong, weak, ofStrong / all, ofWeak / all);
    }

    /// <summary>The turns that each rotor makes in the shared period, and its share of the sidebands' power.</summary>
    private sealed record Combs(int Strong, int Weak, double StrongShare, double WeakShare);
}
