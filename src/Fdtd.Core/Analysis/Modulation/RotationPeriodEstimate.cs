using Dip = Fdtd.Core.Analysis.Modulation.MismatchCurve.Dip;

namespace Fdtd.Core.Analysis.Modulation;

/// <summary>
/// The period of a rotor, found as the shortest time after which a partial repeats. The strongest line of the envelope
/// plays no part, for it is often a harmonic of the rate.
/// </summary>
/// <param name="Mismatch">0 if each turn is just like the one before, and about 1 if they are unrelated.</param>
internal sealed record RotationPeriodEstimate(double RateHz, double Mismatch)
{
    public const double FastestHz = 25;

    /// <summary>Beyond this, nothing is taken to repeat.</summary>
    public const double MaxMismatch = 0.4;

    /// <summary>
    /// The waveform's mismatch after a turn of one rotor, where another carries about half the power.
    /// </summary>
    public const double MaxMixedMismatch = 0.6;

    /// <summary>
    /// Up to this multiple of a rate that repeats exactly, a line is more likely a lobe than a rotor.
    /// </summary>
    public const int MaxLikeLobes = 4;

    /// <summary>A period must fit into the track twice, or very nearly.</summary>
    private const double MaxShareOfTrack = 0.51;

    /// <summary>The most lobes in a turn, and the most turns in a period that two rotors share.</summary>
    private const int MaxParts = 8;

    private const int MultiplesChecked = 6;

    /// <summary>The waveform alone is believed only if it repeats this well, and for this many turns.</summary>
    private const double MaxWaveformMismatch = 0.1, MinWaveformTurns = 4;

    /// <summary>The earliest dip wins if its mismatch is within this factor and margin of the deepest one's.</summary>
    private const double NearBestFactor = 1.5, NearBestMargin = 0.12;

    /// <summary>
    /// The Doppler shift goes through one cycle a turn, so a waveform with it cannot repeat this well sooner.
    /// </summary>
    private const double MaxDopplerMismatch = 0.15;

    /// <summary>A whole turn matches better than one of its lobes by more than this factor.</summary>
    private const double MinGainOverLobe = 2.5;

    /// <summary>The share of a lag within which its dip is looked for, when the lag is well known.</summary>
    private const double LagTolerance = 0.01;

    /// <summary>Null unless the track holds two turns that are alike.</summary>
    public static RotationPeriodEstimate? Of(PartialTrack track)
    {
        if (track.Seconds < 2 / FastestHz)
        {
            return null;
        }

        MismatchCurve curve = MismatchCurve.Of(track), waveform = MismatchCurve.OfWaveform(track);
        RotationPeriodEstimate? found = In(curve) ?? In(waveform) switch
        {
            { Mismatch: < MaxWaveformMismatch } sure when sure.RateHz * track.Seconds > MinWaveformTurns => sure,
            _ => null,
        };
        return found?.DividedIntoTurns(waveform, curve.HasDoppler);
    }

    private static RotationPeriodEstimate? In(MismatchCurve curve)
    {
        Dip[] dips = [.. curve.Dips().Where(dip => dip.Mismatch < MaxMismatch)];
        if (dips.Length == 0)
        {
            return null;
        }

        double nearBest = (NearBestFactor * dips.Min(dip => dip.Mismatch)) + NearBestMargin;
        Dip turn = dips.First(dip => dip.Mismatch <= nearBest && !dips.Any(whole => IsLobeOf(curve, dip, whole)));
        if (turn.Lag > MaxShareOfTrack * curve.Steps)
        {
            // A track that is too short for the period which two rotors share may still hold many turns of one.
            const double MinTurnsInSharedPeriod = 4.5;
            double longest = turn.Lag / MinTurnsInSharedPeriod;
            turn = dips.Where(dip => dip.Lag < longest).OrderBy(dip => dip.Mismatch).FirstOrDefault(turn);
        }

        return turn.Lag < MismatchCurve.RateHz / FastestHz || turn.Lag > MaxShareOfTrack * curve.Steps
            ? null
            : new RotationPeriodEstimate(MismatchCurve.RateHz / Refine(curve, turn), turn.Mismatch);
    }

    /// <summary>
    /// With lobes that are nearly alike, the lag of one lobe matches well, and that of a turn better, time after time.
    /// Hum, wow or another rotor also favour some multiple of a turn, but then they drift out of step with it.
    /// </summary>
    private static bool IsLobeOf(MismatchCurve curve, Dip lobe, Dip whole)
    {
        const double StandardDeviations = 4, IndependentValuesPerStep = 0.06, MinDifference = 0.003;
        double reach = lobe.Lag / MaxParts;
        bool MatchesBest(double lag) => new[] { lag - lobe.Lag, lag + lobe.Lag }
            .Where(beside => beside < curve.MaxLag)
            .All(beside => curve.Near(beside, reach).Mismatch > curve.Near(lag, reach).Mismatch);

        // Noise alone scatters the mismatch, and the more so the less of the track overlaps.
        double scatter = 1 + (StandardDeviations / Math.Sqrt(IndependentValuesPerStep * (curve.Steps - whole.Lag)));
        return whole.Lag > lobe.Lag
            && whole.Lag < (MaxParts + 0.5) * lobe.Lag
            && lobe.Mismatch > (scatter * whole.Mismatch) + MinDifference
            && Multiples(whole.Lag, curve).All(MatchesBest);
    }

    private static IEnumerable<double> Multiples(double lag, MismatchCurve curve) =>
        Enumerable.Range(1, MultiplesChecked).Select(count => count * lag).Where(multiple => multiple < curve.MaxLag);

    /// <summary>Many turns give the mean length of one more finely than a single turn does.</summary>
    private static double Refine(MismatchCurve curve, Dip turn)
    {
        const double LongestShare = 0.55, Reach = 1 / 16.0, SpareTurns = 0.1, LostFactor = 2, LostMargin = 0.1;
        double lag = turn.Lag;
        for (int turns = 2; (turns + SpareTurns) * lag < Math.Min(curve.MaxLag, LongestShare * curve.Steps); turns++)
        {
            Dip dip = curve.Near(turns * lag, Reach * lag);
            if (dip.Mismatch > (LostFactor * turn.Mismatch) + LostMargin)
            {
                break;
            }

            lag = dip.Lag / turns;
        }

        return lag;
    }

    /// <summary>
    /// A weak second rotor upsets the level and frequency in every null, so they repeat best after the few turns that
    /// bring it back in step. In the waveform it counts only by its power, and there the single turn shows.
    /// </summary>
    private RotationPeriodEstimate DividedIntoTurns(MismatchCurve waveform, bool hasDoppler)
    {
        double MismatchAt(double lag) => waveform.Near(lag, LagTolerance * lag).Mismatch;
        double whole = MismatchCurve.RateHz / RateHz;
        double ofWhole = Multiples(whole, waveform).Select(MismatchAt).DefaultIfEmpty().Max();
        for (int turns = (int)Math.Min(MaxParts, FastestHz / RateHz); turns > 1; turns--)
        {
            double ofOne = MismatchAt(whole / turns);
            if (ofOne < Math.Min(MaxMixedMismatch, MinGainOverLobe * ofWhole)
                || (hasDoppler && ofOne < MaxDopplerMismatch))
            {
                return new RotationPeriodEstimate(turns * RateHz, Math.Max(Mismatch, ofOne));
            }
        }

        return this;
    }
}
