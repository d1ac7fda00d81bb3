namespace Fdtd.Core.Analysis.Modulation;

/// <summary>What the rotors did to one partial.</summary>
internal sealed class PartialModulation
{
    /// <param name="band">The filter that took it out.</param>
    /// <param name="levelDb">Against the strongest partial.</param>
    /// <param name="track">The stretch in which it is held.</param>
    /// <param name="isTransfer">Whether the dry partial is divided out, and with it the note's own decay.</param>
    public PartialModulation(PartialBand band, double levelDb, PartialTrack track, bool isTransfer)
    {
        (Band, LevelDb, Track) = (band, levelDb, track);
        Turn = RotationPeriodEstimate.Of(track);
        Pair = RotorPair.Of(track, Turn);

        PartialTrack measured = track;
        double[] levels = track.LevelsDb();
        if (Turn is { Mismatch: < 0.2 } && Pair is not { WeakerShare: > 0.01 })
        {
            double turnSteps = track.RateHz / Turn.RateHz;
            measured = WholeTurns(track, levels, turnSteps);
            levels = isTransfer ? measured.LevelsDb() : LessTrend(measured.LevelsDb(), turnSteps);
        }
        else if (!isTransfer)
        {
            levels = Series.LessLine(levels);
        }

        AmDepthDb = Series.Spread(levels);
        FmPercent = measured.FmPercent();
    }

    public PartialBand Band { get; }

    public double FrequencyHz => Band.CenterHz;

    public double LevelDb { get; }

    public PartialTrack Track { get; }

    public RotationPeriodEstimate? Turn { get; }

    public RotorPair? Pair { get; }

    /// <summary>The rate of the rotor that moves it most; null if it does not repeat.</summary>
    public double? RotationHz => Pair?.StrongerHz ?? Turn?.RateHz;

    /// <summary>The 95th minus the 5th percentile of the level.</summary>
    public double AmDepthDb { get; }

    /// <summary>Half that spread of the frequency.</summary>
    public double FmPercent { get; }

    /// <summary>
    /// Drops the ends as far as they differ from the turn beside them, as a ring-out does, and then any part of a
    /// turn, which would count twice in the percentiles.
    /// </summary>
    private static PartialTrack WholeTurns(PartialTrack track, double[] levels, double turnSteps)
    {
        double[] blurred = Series.MovingMean(levels, 0.02 * track.RateHz);
        double[] change =
            [.. blurred.SkipLast((int)turnSteps + 1).Select((now, i) => Series.At(blurred, i + turnSteps) - now)];
        double usual = Series.Percentile(change, 50);
        double[] misfit = [.. change.Select(value => Math.Abs(value - usual))];
        double tolerance = Math.Max(0.5, 8 * Series.Percentile(misfit, 50));
        int zone = (int)Math.Min(0.3 * track.RateHz, misfit.Length / 3);
        int from = Array.FindLastIndex(misfit[..zone], value => value > tolerance) + 1;
        int spoilt = Array.FindIndex(misfit[^zone..], value => value > tolerance);
        int to = track.Count - (spoilt < 0 ? 0 : zone - spoilt);

        double spare = (to - from) % turnSteps;
        return track.Between(track.TimeAt(from + (spare / 2)), track.TimeAt(to - (spare / 2)));
    }

    /// <summary>The mean over exactly one turn holds no modulation at all, only the note's own decay.</summary>
    private static double[] LessTrend(double[] levels, double turnSteps)
    {
        double[] trend = Series.MovingMean(levels, turnSteps);
        double first = turnSteps / 2, last = levels.Length - 1 - first, run = Math.Min(turnSteps, last - first);
        if (run < turnSteps / 2)
        {
            return levels;
        }

        // Within half a turn of each end it goes on straight.
        double Beyond(double end, double inward, int i) =>
            double.Lerp(Series.At(trend, end), Series.At(trend, end + inward), (i - end) / inward);
        return
        [
            .. levels.Select((level, i) =>
                level - (i < first ? Beyond(first, run, i) : i > last ? Beyond(last, -run, i) : trend[i])),
        ];
    }
}
