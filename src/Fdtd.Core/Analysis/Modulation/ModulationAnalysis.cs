namespace Fdtd.Core.Analysis.Modulation;

/// <summary>The medians over the partials in a band. The last band has no top.</summary>
internal sealed record BandModulation(double LowHz, double? HighHz, int Partials, double AmDepthDb, double FmPercent);

/// <summary>The rate and depth of the modulation in a recording, from all of its partials or from one.</summary>
internal sealed class ModulationAnalysis
{
    /// <summary>Two turns of the slowest chorale, with some to spare.</summary>
    private const double SlowTurnsSeconds = 4;

    /// <summary>
    /// A tone stands still if, for at least this long, its level and its frequency vary by less than this.
    /// </summary>
    private const double MinStillSeconds = 0.3, MaxStillDepthDb = 0.5, MaxStillFmPercent = 0.05;

    private ModulationAnalysis(List<PartialModulation> partials, bool ofTone)
    {
        Partials = [.. partials.OrderBy(partial => partial.FrequencyHz)];
        PartialModulation[] winners = ofTone ? [partials[0]] : RateVote.Winners(partials);
        Main = winners.FirstOrDefault(partials[0]);

        PartialModulation clearest =
            winners.MaxBy(partial => RateVote.Weight(partial) * partial.Track.Seconds) ?? Main;
        IReadOnlyList<RateSection> sections =
            clearest.Pair is null ? RateHistory.Changes(clearest.Track, clearest.Period) : [];
        bool holdsThroughout =
            sections is [var only] && only.Seconds > RateHistory.MostOfTheTime * clearest.Track.Seconds;
        Changes = holdsThroughout ? [] : sections;
        RotationHz = sections.MaxBy(section => section.Seconds)?.RateHz ?? RateVote.MeanRate(winners);
        Mismatch = clearest.Pair is null ? clearest.Period?.Mismatch : null;
        SecondRotationHz = RotationHz is { } hz && Changes is [] ? RateVote.SecondRate(partials, hz) : null;

        PartialModulation[] followers = [.. partials.Where(partial =>
            partial.RotationHz is { } own && RotationHz is { } main && RateVote.AreRelated(own, main))];
        IEnumerable<PartialModulation> summed = ofTone ? winners : followers is [] ? partials : followers;
        AmDepthDb = Series.Median(summed.Select(partial => partial.AmDepthDb));
        FmPercent = Series.Median(summed.Select(partial => partial.FmPercent));
    }

    /// <summary>The lower edges of the bands in which real cabinets have been measured.</summary>
    public static IReadOnlyList<double> BandEdgesHz { get; } = [0, 200, 400, 800, 6000];

    /// <summary>The partials that were measured, by rising frequency.</summary>
    public IReadOnlyList<PartialModulation> Partials { get; }

    /// <summary>The tone, or else the strongest partial that follows the main rotor.</summary>
    public PartialModulation Main { get; }

    /// <summary>The main rotor's rate, or the one that it holds longest. Null if nothing repeats.</summary>
    public double? RotationHz { get; }

    /// <summary>The rate of another rotor, if one was heard.</summary>
    public double? SecondRotationHz { get; }

    /// <summary>The stretches that have a rate of their own. Empty if the rate is steady.</summary>
    public IReadOnlyList<RateSection> Changes { get; }

    /// <summary>How much one turn differs from the next, where there is one rotor to judge by.</summary>
    public double? Mismatch { get; }

    public double AmDepthDb { get; }

    public double FmPercent { get; }

    /// <summary>A recording that allows no measurement is refused, with a message that follows its name.</summary>
    /// <param name="toneHz">The partial to measure; null to find them.</param>
    /// <param name="dry">What went into the cabinet, if known: as long as the recording, and in time with it.</param>
    public static ModulationAnalysis Of(float[] wet, int sampleRateHz, double? toneHz = null, float[]? dry = null)
    {
        if (wet.Length < Modulation.Partials.ShortestSeconds * sampleRateHz)
        {
            throw TooShort($"it lasts only {(double)wet.Length / sampleRateHz:0.###} s");
        }

        if (wet.Min() == wet.Max())
        {
            throw new InputException("it is silent, so there is nothing to measure.");
        }

        if (toneHz >= sampleRateHz / 2.0)
        {
            throw new InputException($"at a sample rate of {sampleRateHz} Hz it cannot hold a tone at {toneHz} Hz.");
        }

        List<PartialModulation> partials = Modulation.Partials.Measure(wet, dry, sampleRateHz, toneHz);
        if (partials.Count == 0)
        {
            throw TooShort("no tone is held in it for long enough");
        }

        var analysis = new ModulationAnalysis(partials, ofTone: toneHz is not null);
        PartialTrack track = analysis.Main.Track;
        bool standsStill = track.Seconds > MinStillSeconds
            && track.AmDepthDb() < MaxStillDepthDb && track.FmPercent() < MaxStillFmPercent;
        return analysis.RotationHz is null && track.Seconds < SlowTurnsSeconds && !standsStill
            ? throw TooShort($"no turn repeats in the {track.Seconds:0.##} s for which its tone is held")
            : analysis;
    }

    /// <summary>The bands that hold at least one partial.</summary>
    public IEnumerable<BandModulation> Bands() => Partials
        .GroupBy(partial => BandEdgesHz.Count(edge => edge <= partial.FrequencyHz))
        .Select(band => new BandModulation(
            BandEdgesHz[band.Key - 1],
            band.Key < BandEdgesHz.Count ? BandEdgesHz[band.Key] : null,
            band.Count(),
            Series.Median(band.Select(partial => partial.AmDepthDb)),
            Series.Median(band.Select(partial => partial.FmPercent))));

    /// <summary>The shape of a turn for each partial. There are none unless a steady rate was found.</summary>
    public IEnumerable<TurnShape> Shapes() => RotationHz is { } mainHz && Changes is []
        ? Partials.Select(partial => partial.ShapeAt(RateOf(partial, mainHz))).OfType<TurnShape>()
        : [];

    /// <summary>A partial's own rate, unless it has none, or has counted lobes or pairs of turns as turns.</summary>
    private static double RateOf(PartialModulation partial, double mainHz) => partial.RotationHz switch
    {
        null => mainHz,
        { } own when !RateVote.AreRelated(own, mainHz) => own,
        { } own => own > mainHz ? own / Math.Round(own / mainHz) : own * Math.Round(mainHz / own),
    };

    private static InputException TooShort(string why) => new(
        $"it is too short to analyse: {why}. It takes over two turns at a steady speed, which is about 0.5 s at "
        + $"tremolo and {SlowTurnsSeconds} s at chorale.");
}
