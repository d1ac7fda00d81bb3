using Dip = Fdtd.Core.Analysis.Modulation.MismatchCurve.Dip;

namespace Fdtd.Core.Analysis.Modulation;

/// <summary>
/// The turn of a rotor, found as the shortest time after which a partial repeats. The strongest line of the envelope
/// plays no part, for it is often a harmonic of the rate.
/// </summary>
/// <param name="RateHz">Turns per second.</param>
/// <param name="Mismatch">0 if each turn is just like the one before, and about 1 if they are unrelated.</param>
internal sealed record RotationPeriodEstimate(double RateHz, double Mismatch)
{
    public const double FastestHz = 25;

    /// <summary>Beyond this, nothing is taken to repeat.</summary>
    public const double WorstMismatch = 0.4;

    private const double LongestShare = 0.51;
    private const int MaxLobes = 8;
    private const int MultiplesChecked = 6;

    /// <summary>Null unless the track holds two turns that are alike.</summary>
    public static RotationPeriodEstimate? Of(PartialTrack track) => track.Seconds < 2 / FastestHz
        ? null
        : In(MismatchCurve.Of(track))
            ?? (In(MismatchCurve.OfWaveform(track)) is { Mismatch: < 0.1 } turn && turn.RateHz * track.Seconds > 4
                ? turn
                : null);

    private static RotationPeriodEstimate? In(MismatchCurve curve)
    {
        Dip[] dips = [.. curve.Dips().Where(dip => dip.Mismatch < WorstMismatch)];
        if (dips.Length == 0)
        {
            return null;
        }

        double nearBest = (1.5 * dips.Min(dip => dip.Mismatch)) + 0.12;
        Dip turn = dips.First(dip => dip.Mismatch <= nearBest && !dips.Any(whole => IsLobeOf(curve, dip, whole)));
        if (turn.Lag > LongestShare * curve.Steps)
        {
            // Too short for the period that two rotors share, it may still hold many turns of the stronger one.
            double shared = turn.Lag;
            turn = dips.Where(dip => 4.5 * dip.Lag < shared).OrderBy(dip => dip.Mismatch).FirstOrDefault(turn);
        }

        return turn.Lag < MismatchCurve.RateHz / FastestHz || turn.Lag > LongestShare * curve.Steps
            ? null
            : new RotationPeriodEstimate(MismatchCurve.RateHz / Refine(curve, turn), turn.Mismatch);
    }

    /// <summary>
    /// With lobes that are nearly alike, the lag of one lobe matches well, and that of a turn better, time after time.
    /// Hum, wow or another rotor also favour some multiple of a turn, but then they drift out of step with it.
    /// </summary>
    private static bool IsLobeOf(MismatchCurve curve, Dip lobe, Dip whole)
    {
        double reach = lobe.Lag / 8;
        bool MatchesBest(double lag) => new[] { lag - lobe.Lag, lag + lobe.Lag }
            .Where(beside => beside < curve.MaxLag)
            .All(beside => curve.Near(beside, reach).Mismatch > curve.Near(lag, reach).Mismatch);

        // Noise alone scatters the mismatch, and the more so the less of the track overlaps.
        double scatter = 1 + (4 / Math.Sqrt(0.06 * (curve.Steps - whole.Lag)));
        return whole.Lag > lobe.Lag
            && whole.Lag < (MaxLobes + 0.5) * lobe.Lag
            && lobe.Mismatch > (scatter * whole.Mismatch) + 0.003
            && Enumerable.Range(1, MultiplesChecked)
                .Select(multiple => multiple * whole.Lag)
                .Where(lag => lag < curve.MaxLag)
                .All(MatchesBest);
    }

    /// <summary>Many turns give the mean length of one more finely than a single turn does.</summary>
    private static double Refine(MismatchCurve curve, Dip turn)
    {
        double lag = turn.Lag;
        for (int turns = 2; (turns + 0.1) * lag < Math.Min(curve.MaxLag, 0.55 * curve.Steps); turns++)
        {
            Dip dip = curve.Near(turns * lag, lag / 16);
            if (dip.Mismatch > (2 * turn.Mismatch) + 0.1)
            {
                break;
            }

            lag = dip.Lag / turns;
        }

        return lag;
    }
}
