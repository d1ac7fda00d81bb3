using System.Numerics;
using MathNet.Numerics;

namespace Fdtd.Core.Analysis.Modulation;

/// <summary>
/// Two rotors whose rates are near a ratio such as 7 to 6 repeat together, and so pass for one slow rotor. But a slow
/// rotor fills the sidebands next to the tone, and they leave them empty.
/// </summary>
internal static class SharedPeriod
{
    private const double FastestHz = 3;
    private const int MinTurns = 3;
    private const int MaxTurns = 16;

    /// <summary>Up to here, whole multiples of the rate are more likely the lobes of one rotor.</summary>
    private const int MaxLobes = 4;

    /// <summary>The two rotors, or null if the turn is a rotor's own. One line gives the place of all teeth.</summary>
    public static RotorPair? Split(PartialTrack track, RotationPeriodEstimate turn, Line strongest)
    {
        if (turn.RateHz > FastestHz || track.Seconds * turn.RateHz < 1.9)
        {
            return null;
        }

        int reach = (int)Math.Min(track.RateHz / 3 / turn.RateHz, 250);
        double[] teeth = Teeth(track, turn.RateHz, Math.IEEERemainder(strongest.Hz, turn.RateHz), reach);
        double total = teeth.Sum();
        bool IsAlone(int tooth) => teeth[tooth] > 0.001 * total
            && teeth[(tooth - 2)..(tooth + 3)].Sum() - teeth[tooth]
                < Math.Min(0.002 * (total - teeth[tooth]), teeth[tooth] / 10);

        IEnumerable<int> turns = Enumerable.Range(MinTurns, MaxTurns - MinTurns + 1);
        return Enumerable.Range(2, teeth.Length - 4).Where(IsAlone)
            .SelectMany(tone => turns.SelectMany(strong => turns.Select(weak => Fit(teeth, tone, strong, weak))))
            .Where(fit => fit.StrongShare >= fit.WeakShare && fit.StrongShare + fit.WeakShare > 0.85)

            // Combs with more teeth explain as much by chance.
            .MaxBy(fit => fit.StrongShare + fit.WeakShare - (0.05 / fit.Strong) - (0.05 / fit.Weak))
            is { } best && (best.Strong > MaxLobes || (best.Weak > MaxLobes && best.WeakShare > 0.001))
            ? new RotorPair(best.Strong * turn.RateHz, best.Weak * turn.RateHz, best.WeakShare)
            : null;
    }

    /// <summary>
    /// The power at each multiple of a rate. Over whole turns, a Hann window has its zeros on the others.
    /// </summary>
    private static double[] Teeth(PartialTrack track, double rateHz, double offsetHz, int reach)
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

    private static Combs Fit(double[] teeth, int tone, int strong, int weak)
    {
        double all = 0, ofStrong = 0, ofWeak = 0;
        for (int tooth = 0; tooth < teeth.Length; tooth++)
        {
            double power = tooth == tone ? 0 : teeth[tooth];
            bool isStrong = (tooth - tone) % strong == 0;
            all += power;
            ofStrong += isStrong ? power : 0;
            ofWeak += !isStrong && (tooth - tone) % weak == 0 ? power : 0;
        }

        return new Combs(strong, weak, ofStrong / all, ofWeak / all);
    }

    /// <summary>The turns that each rotor makes in the shared period, and its share of the sidebands' power.</summary>
    private sealed record Combs(int Strong, int Weak, double StrongShare, double WeakShare);
}
