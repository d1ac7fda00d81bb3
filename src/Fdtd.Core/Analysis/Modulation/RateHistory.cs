namespace Fdtd.Core.Analysis.Modulation;

/// <summary>A time in which the rate holds.</summary>
internal sealed record RateSection(double FromSeconds, double ToSeconds, double RateHz)
{
    public double Seconds => ToSeconds - FromSeconds;
}

/// <summary>Looks for the turn in parts of a track, to tell whether one rate holds for all of it.</summary>
internal static class RateHistory
{
    /// <summary>A rate that is found in this share of a track is the rate of all of it.</summary>
    public const double MostOfTheTime = 0.75;

    /// <summary>More than wow, and than the error of a few turns.</summary>
    private const double SteadyRatio = 1.02;

    private const double SureMismatch = 0.08;
    private const double MinTurns = 2.8;
    private const double ShortestSeconds = 0.45;

    /// <summary>
    /// The sections with a rate of their own, in order. None if the rate is steady, or nowhere found.
    /// </summary>
    public static IReadOnlyList<RateSection> Changes(PartialTrack track, RotationPeriodEstimate? overall)
    {
        List<(RateSection Section, double Mismatch)> found = [];
        foreach (double length in WindowLengths(track.Seconds, overall))
        {
            int steps = (int)Math.Ceiling(4 * (track.Seconds - length) / length);
            for (int step = 0; step <= steps; step++)
            {
                double from = track.StartSeconds + ((track.Seconds - length) * step / steps), to = from + length;
                double known = found.Sum(f =>
                    Math.Max(0, Math.Min(to, f.Section.ToSeconds) - Math.Max(from, f.Section.FromSeconds)));
                if (known < 0.1 * length
                    && RotationPeriodEstimate.Of(track.Between(from, to)) is { Mismatch: < SureMismatch } turn
                    && turn.RateHz * length >= MinTurns && !IsMiscounted(turn, overall, track.Between(from, to)))
                {
                    found.Add((new RateSection(from, to, turn.RateHz), turn.Mismatch));
                }
            }
        }

        if (found.Count == 0)
        {
            return [];
        }

        double[] rates = [.. found.Select(f => f.Section.RateHz)];
        if (found is [var only] && overall is not null && IsMultiple(only.Section.RateHz / overall.RateHz, 5, 8, 0.03))
        {
            // What repeats overall is the period that this rotor shares with another.
            return [only.Section with { FromSeconds = track.StartSeconds, ToSeconds = track.EndSeconds }];
        }

        bool holdsInPartOnly = overall is null
            || (overall.Mismatch > Math.Max(0.03, 5 * found.Min(f => f.Mismatch))
                && found.Sum(f => f.Section.Seconds) < MostOfTheTime * track.Seconds);
        return holdsInPartOnly || rates.Append(overall!.RateHz).Max() > SteadyRatio * rates.Append(overall.RateHz).Min()
            ? Join(found.Select(f => f.Section))
            : [];
    }

    /// <summary>
    /// Where the turns are alike throughout, only a slow drift is left to look for, and one length does.
    /// </summary>
    private static IEnumerable<double> WindowLengths(double seconds, RotationPeriodEstimate? overall)
    {
        if (overall is { Mismatch: < 0.03 })
        {
            double length = Math.Max(4 / overall.RateHz, seconds / 6);
            return length < seconds / 2 ? [length] : [];
        }

        return Enumerable.Range(1, 20)
            .Select(n => seconds * Math.Pow(0.7, n))
            .Where(length => length >= ShortestSeconds);
    }

    /// <summary>In a short window, noise or beats can pass a lobe, or several turns, off as one turn.</summary>
    private static bool IsMiscounted(RotationPeriodEstimate turn, RotationPeriodEstimate? overall, PartialTrack window)
    {
        if (overall is null)
        {
            return false;
        }

        double lag = MismatchCurve.RateHz / overall.RateHz;
        return IsMultiple(turn.RateHz / overall.RateHz, 2, 4, 0.01)
            || (IsMultiple(overall.RateHz / turn.RateHz, 2, 16, 0.01)
                && MismatchCurve.Of(window).Near(lag, lag / 50).Mismatch < RotationPeriodEstimate.WorstMismatch);
    }

    private static bool IsMultiple(double ratio, int min, int max, double tolerance) =>
        Math.Abs((ratio / Math.Clamp(Math.Round(ratio), min, max)) - 1) < tolerance;

    private static List<RateSection> Join(IEnumerable<RateSection> sections)
    {
        List<RateSection> joined = [];
        foreach (RateSection next in sections.OrderBy(section => section.FromSeconds))
        {
            if (joined is [.., RateSection last] && Math.Abs((next.RateHz / last.RateHz) - 1) < (SteadyRatio - 1) / 2)
            {
                double rateHz = double.Lerp(last.RateHz, next.RateHz, next.Seconds / (last.Seconds + next.Seconds));
                joined[^1] = new RateSection(last.FromSeconds, next.ToSeconds, rateHz);
            }
            else
            {
                joined.Add(next);
            }
        }

        return joined;
    }
}
