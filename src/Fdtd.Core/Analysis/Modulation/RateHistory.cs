namespace Fdtd.Core.Analysis.Modulation;

/// <summary>A time in which the rate holds.</summary>
internal sealed record RateSection(double FromSeconds, double ToSeconds, double RateHz)
{
    public double Seconds => ToSeconds - FromSeconds;
}

/// <summary>Looks for the period in parts of a track, to tell whether one rate holds for all of it.</summary>
internal static class RateHistory
{
    /// <summary>A rate that is found in this share of a track is the rate of all of it.</summary>
    public const double MostOfTheTime = 0.75;

    /// <summary>Rates within this ratio are one. It is more than wow, and than the error of a short window.</summary>
    private const double SteadyRatio = 1.02;

    /// <summary>A window has a rate of its own if it repeats this well, for this many turns.</summary>
    private const double MaxWindowMismatch = 0.08, MinTurns = 2.8;

    /// <summary>Each length of window is this share of the one before, down to the shortest.</summary>
    private const double WindowRatio = 0.7, ShortestSeconds = 0.45;

    /// <summary>Windows advance by a quarter of their length.</summary>
    private const int StepsPerWindow = 4;

    /// <summary>A window is passed over if more than this share of it already has a rate.</summary>
    private const double MaxKnownShare = 0.1;

    /// <summary>A track that repeats this well throughout can hold no more than a slow drift.</summary>
    private const double ExactMismatch = 0.03;

    /// <summary>
    /// A track whose mismatch is this many times that of its best window holds its rate only in part.
    /// </summary>
    private const double PartlySteadyFactor = 5;

    /// <summary>A ratio within this share of a whole number is that number.</summary>
    private const double MultipleTolerance = 0.01;

    /// <summary>
    /// The sections with a rate of their own, in order. None if the rate is steady, or nowhere found.
    /// </summary>
    public static IReadOnlyList<RateSection> Changes(PartialTrack track, RotationPeriodEstimate? overall)
    {
        List<(RateSection Section, double Mismatch)> found = [];
        foreach (double length in WindowLengths(track.Seconds, overall))
        {
            int steps = (int)Math.Ceiling(StepsPerWindow * (track.Seconds - length) / length);
            for (int step = 0; step <= steps; step++)
            {
                double from = track.StartSeconds + ((track.Seconds - length) * step / steps), to = from + length;
                double known = found.Sum(f =>
                    Math.Max(0, Math.Min(to, f.Section.ToSeconds) - Math.Max(from, f.Section.FromSeconds)));
                if (known < MaxKnownShare * length
                    && RotationPeriodEstimate.Of(track.Between(from, to)) is { Mismatch: < MaxWindowMismatch } turn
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
        bool holdsInPartOnly = overall is null
            || (overall.Mismatch > Math.Max(ExactMismatch, PartlySteadyFactor * found.Min(f => f.Mismatch))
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
        if (overall is { Mismatch: < ExactMismatch })
        {
            const double TurnsPerWindow = 4, MaxWindows = 6;
            double length = Math.Max(TurnsPerWindow / overall.RateHz, seconds / MaxWindows);
            return length < seconds / 2 ? [length] : [];
        }

        return Enumerable.InfiniteSequence(1, 1)
            .Select(n => seconds * Math.Pow(WindowRatio, n))
            .TakeWhile(length => length >= ShortestSeconds);
    }

    /// <summary>
    /// In a short window, noise, beats or a second rotor can pass a lobe, or several turns, off as one.
    /// </summary>
    private static bool IsMiscounted(RotationPeriodEstimate local, RotationPeriodEstimate? overall, PartialTrack window)
    {
        const int MaxTurns = 16;
        const double LagTolerance = 0.02;
        static double MismatchAt(MismatchCurve curve, double hz) =>
            curve.Near(MismatchCurve.RateHz / hz, LagTolerance * MismatchCurve.RateHz / hz).Mismatch;

        // A drum that gathers speed passes a half and two thirds of the horn's rate, and briefly repeats with it.
        var waveform = MismatchCurve.OfWaveform(window);
        double ofPart = Math.Min(MismatchAt(waveform, 2 * local.RateHz), MismatchAt(waveform, 3 * local.RateHz));
        return ofPart < RotationPeriodEstimate.MaxMixedMismatch
            || IsMultiple(local.RateHz / overall?.RateHz, RotationPeriodEstimate.MaxLikeLobes)
            || (IsMultiple(overall?.RateHz / local.RateHz, MaxTurns)
                && MismatchAt(MismatchCurve.Of(window), overall!.RateHz) < RotationPeriodEstimate.MaxMismatch);
    }

    private static bool IsMultiple(double? ratio, int max) =>
        ratio is { } value && Math.Abs((value / Math.Clamp(Math.Round(value), 2, max)) - 1) < MultipleTolerance;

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
