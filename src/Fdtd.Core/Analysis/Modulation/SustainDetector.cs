using Fdtd.Core.Signals;

namespace Fdtd.Core.Analysis.Modulation;

/// <summary>Finds the time in which a note is held, since its start and end would pass for modulation.</summary>
internal static class SustainDetector
{
    /// <summary>The time in which the cabinet's echoes build up. It is left out, up to this share of a note.</summary>
    private const double SettlingSeconds = 0.05, MaxSettlingShare = 0.04;

    /// <summary>A null of a turning rotor is over sooner than a pause.</summary>
    private const double ShortestPauseSeconds = 0.04;

    /// <summary>This percentile stands for a partial's top level, since the very top may be a click.</summary>
    private const double TopPercentile = 99;

    /// <summary>A partial pauses where it is this far below its top.</summary>
    private const double PauseDb = 45;

    /// <summary>The fewest values to which a trend can be fitted.</summary>
    private const int MinValues = 20;

    /// <summary>
    /// The onset and the ring-out lie this far below this percentile of the level in the middle of a note.
    /// </summary>
    private const double LowPercentile = 15, LowMarginDb = 0.1;

    /// <summary>
    /// A dry partial can be divided out where it has this share of its top amplitude, and this share of its local mean.
    /// </summary>
    private const double MinShareOfTop = 0.01, MinShareOfLocalMean = 0.25;

    /// <summary>The time over which that local mean is taken.</summary>
    private const double LocalSeconds = 0.25;

    /// <summary>The recording has ended where the cabinet's gain falls to this share of its usual one.</summary>
    private const double MinShareOfGain = 1 / 300.0;

    /// <summary>The longest stretch of a partial without a pause, less its onset and its ring-out.</summary>
    public static PartialTrack LongestStretch(PartialTrack wet)
    {
        if (wet.Count == 0)
        {
            return wet;
        }

        double[] levels = wet.LevelsDb();
        double quiet = Series.Percentile(levels, TopPercentile) - PauseDb;
        (int from, int to) = LongestRun([.. levels.Select(level => level > quiet)], ShortestPauseSeconds * wet.RateHz);
        if (to - from < MinValues)
        {
            return wet.Between(0, 0);
        }

        // The onset and the ring-out are the ends whose level lies below nearly all of the middle three fifths.
        int margin = (to - from) / 5;
        double[] swing = Series.Detrend(levels[from..to], margin);
        double low = Series.Percentile(swing[margin..^margin], LowPercentile) - LowMarginDb;
        int first = Array.FindIndex(swing, level => level >= low);
        int last = Array.FindLastIndex(swing, level => level >= low);
        return Settle(wet, from + first, from + last);
    }

    /// <summary>What the cabinet did to a partial, over the longest stretch in which the dry one is strong.</summary>
    public static PartialTrack Transfer(PartialTrack wet, PartialTrack dry)
    {
        if (dry.Count == 0)
        {
            return wet;
        }

        double[] envelope = dry.Envelope(), around = Series.MovingMean(envelope, LocalSeconds * dry.RateHz);
        double[] heard = Series.MovingMean(wet.Envelope(), ShortestPauseSeconds * wet.RateHz / 2);
        double top = Series.Percentile(envelope, TopPercentile);
        double minGain = MinShareOfGain * Series.Percentile(heard, TopPercentile) / top;

        // The recording may also end before the dry note does.
        bool IsUsable(double now, int i) =>
            now > Math.Max(MinShareOfTop * top, MinShareOfLocalMean * around[i]) && heard[i] > minGain * now;
        (int from, int to) = LongestRun([.. envelope.Select(IsUsable)], 0);
        PartialTrack transfer = wet with
        {
            Analytic = [.. wet.Analytic.Zip(dry.Analytic, (after, before) => after / before)],
            FrequencyHz = [.. wet.FrequencyHz.Zip(dry.FrequencyHz, (after, before) => wet.MixedHz + after - before)],
        };
        return Settle(transfer, from, to);
    }

    /// <summary>The longest note or chord of a dry phrase, in samples. Of two about as long, the later.</summary>
    public static Range LongestChord(float[] dry, int sampleRateHz)
    {
        const int ColumnsPerSecond = 30, WindowsPerSecond = 12, Reach = 5;
        const double SilenceDb = 50, TopHz = 5000, MinCosineSimilarity = 0.92, AboutAsLong = 0.9;
        int maxColumns = 1 + (int)((long)dry.Length * ColumnsPerSecond / sampleRateHz);
        var spectrogram = Spectrogram.Of(dry, sampleRateHz, sampleRateHz / WindowsPerSecond, maxColumns);
        double[][] columns = spectrogram.LevelsDb;
        double quietDb = columns.Max(column => column.Max()) - SilenceDb;
        int bins = (int)Math.Min(columns[0].Length, TopHz / spectrogram.BinHz);

        // A chord is held where the spectra before and after are alike. Taking each bin's maximum over some columns
        // hides beats and vibrato. The square root of the amplitude lets weak partials count, which differ even where
        // two chords share their strong ones.
        double[] Profile(int first)
        {
            int end = Math.Clamp(first + Reach, 1, columns.Length);
            double[][] some = columns[Math.Clamp(first, 0, end - 1)..end];
            return [.. Enumerable.Range(0, bins).Select(bin => Decibels.ToAmplitude(some.Max(db => db[bin]) / 2))];
        }

        bool[] held = [.. columns.Select((column, now) =>
        {
            (double[] before, double[] after) = (Profile(now - Reach - 1), Profile(now + 2));
            return column.Max() > quietDb
                && Dot(before, after) > MinCosineSimilarity * Math.Sqrt(Dot(before, before) * Dot(after, after));
        })];
        (int from, int to) = LongestRun(held, 0, preferLater: AboutAsLong);
        int step = (int)Math.Round(spectrogram.ColumnSeconds * sampleRateHz);
        return Math.Max(0, (from - 1) * step)..Math.Min(dry.Length, (to + 1) * step);
    }

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    private static PartialTrack Settle(PartialTrack track, int from, int to)
    {
        double margin = Math.Min(SettlingSeconds, MaxSettlingShare * (to - from) / track.RateHz);
        return track.Between(track.TimeAt(from) + margin, track.TimeAt(to) - margin);
    }

    private static (int From, int To) LongestRun(bool[] sounds, double longestGap, double preferLater = 1)
    {
        (int From, int To) best = (0, 0), run = (0, 0);
        for (int i = 0; i < sounds.Length; i++)
        {
            if (sounds[i])
            {
                run = (run.To > 0 && i - run.To <= longestGap ? run.From : i, i + 1);
                best = run.To - run.From >= preferLater * (best.To - best.From) ? run : best;
            }
        }

        return best;
    }
}
