namespace Fdtd.Core.Analysis.Modulation;

/// <summary>What the rotors did to one partial.</summary>
internal sealed class PartialModulation
{
    /// <summary>
    /// Turns that differ by more than this cannot be compared with each other to find the decay and the ends.
    /// </summary>
    private const double MaxMismatchOfLikeTurns = 0.2;

    /// <summary>The level is smoothed over this time before one turn is compared with the next.</summary>
    private const double BlurSeconds = 0.02;

    /// <summary>
    /// An end is dropped where it differs from the next turn by this many times the median, and at least this much.
    /// </summary>
    private const double MisfitOverMedian = 8, MinMisfitDb = 0.5;

    /// <summary>The most that is dropped from each end.</summary>
    private const double MaxTrimSeconds = 0.3;

    private readonly PartialTrack measured;
    private readonly bool isTransfer;

    /// <param name="band">The filter that took it out.</param>
    /// <param name="levelDb">Its level against the strongest partial.</param>
    /// <param name="track">The stretch in which it is held.</param>
    /// <param name="isTransfer">Whether the dry partial is divided out, and with it the note's own decay.</param>
    public PartialModulation(PartialBand band, double levelDb, PartialTrack track, bool isTransfer)
    {
        (Band, LevelDb, Track, this.isTransfer) = (band, levelDb, track, isTransfer);
        Period = RotationPeriodEstimate.Of(track);
        Pair = RotorPair.Of(track, Period);

        measured = track;
        double[] levels = track.LevelsDb();
        if (Period is { Mismatch: < MaxMismatchOfLikeTurns } && Pair is not { IsWeakerAudible: true })
        {
            double turnSteps = track.RateHz / Period.RateHz;
            measured = WholeTurns(track, levels, turnSteps);
            levels = isTransfer ? measured.LevelsDb() : WithoutDecay(measured.LevelsDb(), turnSteps);
        }
        else if (!isTransfer)
        {
            levels = Series.Detrend(levels);
        }

        AmDepthDb = Series.Spread(levels);
        FmPercent = measured.FmPercent();
    }

    public PartialBand Band { get; }

    public double FrequencyHz => Band.CenterHz;

    public double LevelDb { get; }

    public PartialTrack Track { get; }

    public RotationPeriodEstimate? Period { get; }

    public RotorPair? Pair { get; }

    /// <summary>The rate of the rotor that moves it most; null if it does not repeat.</summary>
    public double? RotationHz => Pair?.StrongerHz ?? Period?.RateHz;

    /// <summary>The 95th minus the 5th percentile of the level.</summary>
    public double AmDepthDb { get; }

    /// <summary>Half that spread of the frequency.</summary>
    public double FmPercent { get; }

    /// <summary>Null if the partial is held for less than a turn.</summary>
    public TurnShape? ShapeAt(double rotationHz) => TurnShape.Of(
        measured.Seconds * rotationHz >= 1 ? measured : Track, rotationHz, isTransfer);

    /// <summary>
    /// Drops the ends as far as they differ from the turn beside them, as a ring-out does, and then any part of a
    /// turn, which would count twice in the percentiles.
    /// </summary>
    private static PartialTrack WholeTurns(PartialTrack track, double[] levels, double turnSteps)
    {
        double[] blurred = Series.MovingMean(levels, BlurSeconds * track.RateHz);
        double[] change =
            [.. blurred.SkipLast((int)turnSteps + 1).Select((now, i) => Series.At(blurred, i + turnSteps) - now)];
        double usual = Series.Median(change);
        double[] misfit = [.. change.Select(value => Math.Abs(value - usual))];
        double tolerance = Math.Max(MinMisfitDb, MisfitOverMedian * Series.Median(misfit));
        int zone = (int)Math.Min(MaxTrimSeconds * track.RateHz, misfit.Length / 3);
        int from = Array.FindLastIndex(misfit[..zone], value => value > tolerance) + 1;
        int spoilt = Array.FindIndex(misfit[^zone..], value => value > tolerance);
        int to = track.Count - (spoilt < 0 ? 0 : zone - spoilt);

        double spare = (to - from) % turnSteps;
        return track.Between(track.TimeAt(from + (spare / 2)), track.TimeAt(to - (spare / 2)));
    }

    private static double[] WithoutDecay(double[] levels, double turnSteps) =>
        [.. levels.Zip(Series.Trend(levels, turnSteps), (level, trend) => level - trend)];
}
