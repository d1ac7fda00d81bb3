namespace Fdtd.Core.Analysis.Modulation;

/// <summary>The partials vote on the rate, each with a weight that grows with how exactly it repeats.</summary>
internal static class RateVote
{
    /// <summary>Rates that differ by less than this share are the same.</summary>
    private const double Tolerance = 0.02;

    /// <summary>Added to every mismatch, so that one very exact partial cannot outvote all others.</summary>
    private const double MismatchFloor = 0.05;

    /// <summary>Where less than this share of the partials repeats at all, a rate needs several of them.</summary>
    private const double UsualRepeatingShare = 0.25;

    private const int MinVotersAmongFew = 3;

    /// <summary>Partials that repeat only every 2 to so many turns back the faster rate.</summary>
    private const int MaxTurnsOfBeat = 4;

    /// <summary>Such backing counts for at most this many times a rate's own votes.</summary>
    private const double MaxBacking = 3;

    /// <summary>The highest multiple of a rate that counts as the same rotor.</summary>
    private const int MaxMultiple = 8;

    /// <summary>The weights of fair and of clear evidence for a second rotor. It needs as much as one clear.</summary>
    private const int Fair = 1, Clear = 2;

    private const double MaxFairMismatch = 0.1, MaxClearMismatch = 0.03;

    /// <summary>A partial this near the strongest is clear evidence even if it repeats only fairly.</summary>
    private const double StrongDb = -6;

    /// <summary>Those that agree on the rate with the most votes, in their order. None if no rate is common.</summary>
    public static PartialModulation[] Winners(IReadOnlyList<PartialModulation> partials)
    {
        PartialModulation[] VotersFor(double? hz, int turns) =>
            [.. partials.Where(partial => IsSame(turns * partial.RotationHz, hz))];

        // The beats within a note can make a partial repeat only every few turns.
        double Votes(PartialModulation[] voters) => voters.Sum(Weight) + Math.Min(
            MaxBacking * voters.Sum(Weight),
            Enumerable.Range(2, MaxTurnsOfBeat - 1)
                .SelectMany(turns => VotersFor(voters[0].RotationHz, turns))
                .Sum(Weight));

        // A rotor moves many partials. One or two that repeat on their own are the beats of a string.
        int repeating = partials.Count(partial => partial.RotationHz is not null);
        int minVoters = repeating >= UsualRepeatingShare * partials.Count ? 1 : MinVotersAmongFew;
        return partials.Select(partial => VotersFor(partial.RotationHz, 1))
            .Where(voters => voters.Length >= minVoters)
            .MaxBy(Votes) ?? [];
    }

    /// <summary>The rate of another rotor: shown clearly by one partial, or fairly by two.</summary>
    public static double? SecondRate(IReadOnlyList<PartialModulation> partials, double firstHz)
    {
        (double Hz, int Weight)[] evidence =
            [.. partials.SelectMany(Evidence).Where(sign => !AreRelated(sign.Hz, firstHz))];
        (double Hz, int Weight)[]? best = evidence
            .Select(sign => evidence.Where(other => IsSame(other.Hz, sign.Hz)).ToArray())
            .Where(alike => alike.Sum(sign => sign.Weight) >= Math.Min(Clear, partials.Count))
            .MaxBy(alike => alike.Sum(sign => sign.Weight));
        return best is null
            ? null
            : Series.Median(best.SelectMany(sign => Enumerable.Repeat(sign.Hz, sign.Weight)));
    }

    public static double? MeanRate(PartialModulation[] voters) => voters is [{ RotationHz: not null }, ..]
        ? voters.Sum(partial => Weight(partial) * partial.RotationHz) / voters.Sum(Weight)
        : null;

    public static double Weight(PartialModulation partial) =>
        1 / (MismatchFloor + (partial.Pair is null ? partial.Period?.Mismatch ?? 1 : MismatchFloor));

    /// <summary>A whole multiple or part of a rate is the same rotor, miscounted.</summary>
    public static bool AreRelated(double a, double b)
    {
        const double MultipleTolerance = 1.5 * Tolerance;
        double ratio = Math.Max(a / b, b / a), multiple = Math.Round(ratio);
        return multiple <= MaxMultiple && Math.Abs((ratio / multiple) - 1) < MultipleTolerance;
    }

    private static bool IsSame(double? a, double? b) => Math.Abs((a / b ?? 0) - 1) < Tolerance;

    private static (double Hz, int Weight)[] Evidence(PartialModulation partial) => partial switch
    {
        { Pair: { IsWeakerAudible: true } pair } => [(pair.StrongerHz, Clear), (pair.WeakerHz, Fair)],
        { Pair: { } pair } => [(pair.StrongerHz, Clear)],
        { Period: { Mismatch: < MaxFairMismatch } period } =>
            [(period.RateHz, period.Mismatch < MaxClearMismatch || partial.LevelDb > StrongDb ? Clear : Fair)],
        _ => [],
    };
}
