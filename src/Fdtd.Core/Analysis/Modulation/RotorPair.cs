using System.Numerics;

namespace Fdtd.Core.Analysis.Modulation;

/// <summary>
/// Two steady rotors that carry the same partial, as horn and drum do in a mix. Their sum does not repeat, or repeats
/// only after many turns, but a <see cref="DoubleCombFilter"/> with their two periods cancels it.
/// </summary>
/// <param name="StrongerHz">The rate of the rotor that modulates the partial more.</param>
/// <param name="WeakerHz">The other's rate.</param>
/// <param name="WeakerShare">The other's share of the power of the modulation.</param>
internal sealed record RotorPair(double StrongerHz, double WeakerHz, double WeakerShare)
{
    private const double FastestHz = 12;

    /// <summary>The rotors of one cabinet differ by less. Rates further apart are harmonics of one rotor.</summary>
    private const double MaxRatio = 1.45;

    /// <summary>Rates closer than this are one rotor that wavers.</summary>
    private const double MinRatio = 1.04;

    /// <summary>
    /// A typical ratio of horn to drum, from which the search starts where the modulation is too weak to tell.
    /// </summary>
    private const double UsualRatio = 1.18;

    /// <summary>The track must be this many times as long as one turn of each.</summary>
    private const double MinLengthInPeriods = 1.4;

    /// <summary>
    /// The second comb must cut what the better single comb leaves to this share. Noise would double.
    /// </summary>
    private const double MaxResidual = 0.06;

    /// <summary>A second rotor below this share of the modulation cannot be told from rounding.</summary>
    private const double MinShare = 1e-6;

    private const double MinAudibleShare = 0.01;

    /// <summary>
    /// Both rotors must be heard in each of so many parts, or they are one rotor that changed its speed.
    /// </summary>
    private const int Parts = 3;

    /// <summary>
    /// Where a rotor is as strong as the other, its period leaves about half of the waveform unmatched.
    /// </summary>
    private const double MaxStartMismatch = 0.75;

    /// <summary>How many of the shortest periods at which the track nearly repeats are tried.</summary>
    private const int Starts = 4;

    /// <summary>How many sidebands the tone may lie from the centre of its band.</summary>
    private const int MaxOffsetOrder = 4;

    /// <summary>The mismatch below which a turn counts as repeating exactly.</summary>
    private const double ExactMismatch = 0.02;

    /// <summary>Whether the weaker rotor changes one turn of the stronger from the next by enough to matter.</summary>
    public bool IsWeakerAudible => WeakerShare > MinAudibleShare;

    /// <summary>Null if one rotor, with the period that was found if any, explains the track as well.</summary>
    public static RotorPair? Of(PartialTrack track, RotationPeriodEstimate? single) =>
        Fit(track, single) ?? (single is null ? null : SharedPeriod.Split(track, single));

    /// <summary>Whether two rates, or two periods, are as far apart as those of a horn and a drum.</summary>
    public static bool CanShareCabinet(double one, double other) =>
        Math.Max(one / other, other / one) is > MinRatio and < MaxRatio;

    private static RotorPair? Fit(PartialTrack track, RotationPeriodEstimate? single)
    {
        if (track.Seconds < 2 * MinLengthInPeriods / FastestHz)
        {
            return null;
        }

        (DoubleCombFilter filter, _) = Candidates(track)
            .Select(start => start.Refine(track))
            .Where(fit => IsPlausible(fit, track))
            .Select(fit => (Filter: fit, Residual: Residual(fit, track, single)))
            .Where(fit => fit.Residual < MaxResidual)
            .OrderBy(fit => fit.Residual)
            .FirstOrDefault();
        if (filter == default)
        {
            return null;
        }

        (double weaker, double stronger, _) = filter.Powers(track);
        if (weaker > stronger)
        {
            (filter, weaker, stronger) = (new(filter.Second, filter.First, filter.Offset), stronger, weaker);
        }

        var pair = new RotorPair(
            1 / Shortest(filter, track),
            1 / Shortest(new(filter.Second, filter.First, filter.Offset), track),
            weaker / (weaker + stronger));

        // Low multiples of a turn that repeats exactly are more likely its lobes.
        double lobes = Math.Min(pair.StrongerHz, pair.WeakerHz) / single?.RateHz ?? 0;
        bool areLobes = single is { Mismatch: < ExactMismatch } && lobes > MaxRatio
            && Math.Max(pair.StrongerHz, pair.WeakerHz) < (RotationPeriodEstimate.MaxLikeLobes + 0.5) * single.RateHz;
        return areLobes || pair.WeakerShare < MinShare ? null : pair;
    }

    private static bool IsPlausible(DoubleCombFilter filter, PartialTrack track) =>
        Math.Min(filter.First, filter.Second) > 1 / FastestHz
        && CanShareCabinet(filter.First, filter.Second)
        && track.Seconds > MinLengthInPeriods * (filter.First + filter.Second);

    /// <summary>
    /// What both combs leave, against what the best single comb does, in the worst part of the track.
    /// </summary>
    private static double Residual(DoubleCombFilter filter, PartialTrack track, RotationPeriodEstimate? single)
    {
        // A decay or a drift of one rotor also passes one comb and not two, but then two at its own period do as well.
        double period = 1 / single?.RateHz ?? filter.First;
        period = period < MaxRatio * filter.First ? period : filter.First;
        double oneRotor = new DoubleCombFilter(period, period, track.OffsetOver(period)).Powers(track).AfterBoth;
        return Enumerable.Range(0, Parts)
            .Select(part => filter.Powers(track, part, Parts))
            .Select(power => power.AfterBoth / Math.Min(power.AfterFirst, power.AfterSecond))
            .Append(filter.Powers(track).AfterBoth / oneRotor)
            .Max();
    }

    /// <summary>
    /// A comb of several turns cancels a rotor too. This gives the first period's shortest part that does.
    /// </summary>
    private static double Shortest(DoubleCombFilter filter, PartialTrack track)
    {
        const int MaxTurns = 8;
        bool Cancels(double period) => (filter with { First = period }).Powers(track) is var power
            && power.AfterBoth < MaxResidual * power.AfterSecond && period > 1 / RotationPeriodEstimate.FastestHz;
        return Enumerable.Range(2, MaxTurns - 1)
            .Select(turns => filter.First / turns)
            .LastOrDefault(Cancels, filter.First);
    }

    /// <summary>Each period at which the track nearly repeats, with those at which the rest does.</summary>
    private static IEnumerable<DoubleCombFilter> Candidates(PartialTrack track)
    {
        double longest = track.Seconds / MinLengthInPeriods / (1 + (1 / MaxRatio));
        IEnumerable<double> firsts = Periods(track, 1 / FastestHz, longest).Order().Take(Starts);
        foreach (double first in firsts)
        {
            double offset = track.OffsetOver(first);
            IEnumerable<double> seconds = Periods(Difference(track, first, offset), first / MaxRatio, first * MaxRatio)
                .Where(second => CanShareCabinet(first, second))
                .Take(2);
            (double, double)[] pairs =
            [
                .. seconds.Select(second => (first, second)),
                (first, first * UsualRatio), (first, first / UsualRatio),
                (first / Math.Sqrt(UsualRatio), first * Math.Sqrt(UsualRatio)),
            ];
            foreach ((double a, double b) in pairs.Where(pair => pair.Item1 + pair.Item2 < track.Seconds))
            {
                // The phase after one period gives the offset only to within whole sidebands.
                DoubleCombFilter best = Enumerable.Range(-MaxOffsetOrder, (2 * MaxOffsetOrder) + 1)
                    .Select(order => new DoubleCombFilter(a, b, offset + (order * Math.Tau / first)))
                    .MinBy(filter => filter.Powers(track).AfterBoth);
                foreach (DoubleCombFilter start in new[] { best, best with { Offset = offset } }.Distinct())
                {
                    yield return start;
                }
            }
        }
    }

    /// <summary>The times within a range after which a waveform nearly repeats, the best first.</summary>
    private static IEnumerable<double> Periods(PartialTrack track, double shortest, double longest) =>
        MismatchCurve.OfWaveform(track).Dips()
            .Where(dip => dip.Mismatch < MaxStartMismatch)
            .OrderBy(dip => dip.Mismatch)
            .Select(dip => dip.Lag / MismatchCurve.RateHz)
            .Where(period => period > shortest && period < longest);

    /// <summary>What passes one comb.</summary>
    private static PartialTrack Difference(PartialTrack track, double period, double offset)
    {
        int lag = (int)(period * track.RateHz);
        double fraction = (period * track.RateHz) - lag;
        Complex phasor = Complex.FromPolarCoordinates(1, -offset * period);
        Complex[] z = track.Analytic;
        return track with
        {
            Analytic = [.. Enumerable.Range(0, z.Length - lag - 1)
                .Select(i => (phasor * (z[i + lag] + (fraction * (z[i + lag + 1] - z[i + lag])))) - z[i])],
        };
    }
}
