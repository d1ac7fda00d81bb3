namespace Fdtd.Core.Analysis.Modulation;

/// <summary>
/// Two rotors that carry the same partial, as horn and drum do near the crossover. Their sum never quite repeats, but
/// its spectrum is two combs of sidebands that share the tone as one tooth.
/// </summary>
/// <param name="StrongerHz">The rate of the rotor with more power in its sidebands.</param>
/// <param name="WeakerHz">The other's rate.</param>
/// <param name="WeakerShare">The other's share of the sidebands' power.</param>
internal sealed record RotorPair(double StrongerHz, double WeakerHz, double WeakerShare)
{
    private const double LongestSeconds = 8;
    private const double FastestHz = 12;

    /// <summary>The rotors of one cabinet differ by less; combs further apart are harmonics of one rotor.</summary>
    private const double WidestRatio = 1.45;

    /// <summary>Null if one rotor, with the turn that was found if any, explains the track as well.</summary>
    public static RotorPair? Of(PartialTrack track, RotationPeriodEstimate? single)
    {
        track = track.Between(track.EndSeconds - LongestSeconds, track.EndSeconds);
        if (track.Seconds < 0.5)
        {
            return null;
        }

        Line[] lines = Line.AllOf(track);
        IEnumerable<Line> tones = lines.Take(3).Union(lines.OrderBy(line => Math.Abs(line.Hz)).Take(8));
        (RotorPair? pair, _) = tones
            .SelectMany(tone =>
                Pairs([.. lines.Where(l => l != tone).Select(l => l with { Hz = l.Hz - tone.Hz })], track.Seconds))
            .OrderByDescending(candidate => candidate.Score)
            .FirstOrDefault();
        return single is null || lines.Length == 0 || pair?.Outranks(single) == true
            ? pair
            : SharedPeriod.Split(track, single, lines[0]);
    }

    private bool Outranks(RotationPeriodEstimate single)
    {
        double slower = Math.Min(StrongerHz, WeakerHz) / single.RateHz;
        double faster = Math.Max(StrongerHz, WeakerHz) / single.RateHz;
        bool isOneOfThem = Math.Abs(slower - 1) < 0.02 || Math.Abs(faster - 1) < 0.02;
        bool areItsLobes = single.Mismatch < 0.02 && faster < 4.5;
        return isOneOfThem || (slower > 1.4 && !areItsLobes) || single.Mismatch > 0.1;
    }

    private static IEnumerable<(RotorPair Pair, double Score)> Pairs(Line[] sidebands, double seconds)
    {
        double total = sidebands.Sum(line => line.Power);
        Comb[] combs =
        [
            .. sidebands.OrderBy(line => Math.Abs(line.Hz)).Take(10)
                .SelectMany(line => new[] { Math.Abs(line.Hz), Math.Abs(line.Hz) / 2 })
                .Where(hz => hz * seconds > 5 && hz < FastestHz)
                .Select(hz => Comb.Fit(sidebands, hz, seconds)),
        ];
        foreach ((Comb strong, Comb weak) in combs.SelectMany(a => combs.Select(b => (a, b))))
        {
            Line[] own = [.. weak.Teeth.Except(strong.Teeth)];
            double share = own.Sum(line => line.Power) / total, rest = 1 - share - (strong.Power / total);
            double ratio = Math.Max(strong.Hz / weak.Hz, weak.Hz / strong.Hz);
            if (strong.Power >= weak.Power && own.Length >= 2 && ratio < WidestRatio
                && Math.Abs(strong.Hz - weak.Hz) * seconds > 1.5 && share > 0.002 && rest < Math.Min(0.08, share / 2))
            {
                // Combs with more teeth explain as much by chance.
                yield return (new RotorPair(strong.Hz, weak.Hz, share), (0.002 * Math.Log(strong.Hz * weak.Hz)) - rest);
            }
        }
    }

    private sealed record Comb(double Hz, List<Line> Teeth)
    {
        public double Power { get; } = Teeth.Sum(line => line.Power);

        /// <summary>
        /// Goes outward from the tone, and refines the spacing by least squares with each tooth it finds.
        /// </summary>
        public static Comb Fit(Line[] sidebands, double hz, double seconds)
        {
            List<Line> teeth = [];
            double moment = 0, weight = 0;
            foreach (Line line in sidebands.OrderBy(line => Math.Abs(line.Hz)))
            {
                double order = Math.Round(line.Hz / hz);
                if (order != 0 && Math.Abs(line.Hz - (order * hz)) < (0.4 / seconds) + (0.002 * Math.Abs(line.Hz)))
                {
                    teeth.Add(line);
                    moment += line.Power * order * line.Hz;
                    weight += line.Power * order * order;
                    hz = moment / weight;
                }
            }

            return new Comb(hz, teeth);
        }
    }
}
