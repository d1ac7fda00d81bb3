using Fdtd.Core.Signals;

namespace Fdtd.Core.Analysis.Modulation;

/// <summary>Finds the time in which a note is held, since its start and end would pass for modulation.</summary>
internal static class SustainDetector
{
    /// <summary>For the cabinet's echoes to build up.</summary>
    private const double SettlingSeconds = 0.05;

    /// <summary>A null of a turning rotor is over sooner than a pause.</summary>
    private const double ShortestPauseSeconds = 0.04;

    /// <summary>The longest stretch of a partial without a pause, less its onset and its ring-out.</summary>
    public static PartialTrack LongestStretch(PartialTrack wet)
    {
        if (wet.Count == 0)
        {
            return wet;
        }

        double[] levels = wet.LevelsDb();
        double quiet = Series.Percentile(levels, 99) - 45;
        (int from, int to) = LongestRun([.. levels.Select(level => level > quiet)], ShortestPauseSeconds * wet.RateHz);
        if (to - from < 20)
        {
            return wet.Between(0, 0);
        }

        // An end that lies below nearly all of the middle is no part of a turn.
        int margin = (to - from) / 5;
        double[] swing = Series.LessLine(levels[from..to], margin);
        double low = Series.Percentile(swing[margin..^margin], 15) - 0.1;
        int first = Array.FindIndex(swing, level => level >= low);
        int last = Array.FindLastIndex(swing, level => level >= low);
        return Settle(wet, from + first, from + last);
    }

    /// <summary>What the cabinet did to a partial, over the longest stretch in which the dry one is sure.</summary>
    public static PartialTrack Transfer(PartialTrack wet, PartialTrack dry)
    {
        if (dry.Count == 0)
        {
            return wet;
        }

        double[] envelope = dry.Envelope(), around = Series.MovingMean(envelope, dry.RateHz / 4);
        double[] heard = Series.MovingMean(wet.Envelope(), ShortestPauseSeconds * wet.RateHz / 2);
        double top = Series.Percentile(envelope, 99), minGain = Series.Percentile(heard, 99) / top / 300;

        // The recording may also end before the dry note does.
        bool IsSure(double now, int i) => now > Math.Max(top / 100, around[i] / 4) && heard[i] > minGain * now;
        (int from, int to) = LongestRun([.. envelope.Select(IsSure)], 0);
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
        const int ColumnsPerSecond = 30, Reach = 5;
        int maxColumns = 1 + (int)((long)dry.Length * ColumnsPerSecond / sampleRateHz);
        var picture = Spectrogram.Of(dry, sampleRateHz, sampleRateHz / 12, maxColumns);
        double[][] columns = picture.LevelsDb;
        double quietDb = columns.Max(column => column.Max()) - 50;
        int bins = (int)Math.Min(columns[0].Length, 5000 / picture.BinHz);

        // The highest levels over some columns ride out beats and vibrato. The square root of the amplitude gives a
        // say to the weak partials, which differ even where two chords share their strong ones.
        double[] Outline(int first)
        {
            int end = Math.Clamp(first + Reach, 1, columns.Length);
            double[][] some = columns[Math.Clamp(first, 0, end - 1)..end];
            return [.. Enumerable.Range(0, bins).Select(bin => Decibels.ToAmplitude(some.Max(db => db[bin]) / 2))];
        }

        bool[] held = [.. columns.Select((column, now) =>
        {
            (double[] before, double[] after) = (Outline(now - Reach - 1), Outline(now + 2));
            return column.Max() > quietDb
                && Dot(before, after) > 0.92 * Math.Sqrt(Dot(before, before) * Dot(after, after));
        })];
        (int from, int to) = LongestRun(held, 0, preferLater: 0.9);
        int step = (int)Math.Round(picture.ColumnSeconds * sampleRateHz);
        return Math.Max(0, (from - 1) * step)..Math.Min(dry.Length, (to + 1) * step);
    }

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    private static PartialTrack Settle(PartialTrack track, int from, int to)
    {
        double margin = Math.Min(SettlingSeconds, 0.04 * (to - from) / track.RateHz);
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
