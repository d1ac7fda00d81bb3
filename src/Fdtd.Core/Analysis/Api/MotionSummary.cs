using Fdtd.Core.Analysis.Modulation;

namespace Fdtd.Core.Analysis;

/// <summary>The shape of the rotors' modulation and the tone of a cabinet, as means over partials.</summary>
public sealed class MotionSummary
{
    /// <summary>The lower edges of the bands in which a real cabinet's motion has been measured.</summary>
    private static readonly double[] EdgesHz = [0, 200, 400, 600, 1000, 2000, 4000, double.PositiveInfinity];

    /// <summary>Tone is taken against the mean of the third octaves in the drum's range, or in the horn's.</summary>
    private const double DrumFromHz = 80, DrumToHz = 500, CrossoverHz = 800, HornFromHz = 1000, HornToHz = 6300;

    private readonly TurnShape[] partials;
    private readonly bool isAgainstDry;

    internal MotionSummary(IEnumerable<TurnShape> partials, bool isAgainstDry)
    {
        (this.partials, this.isAgainstDry) = ([.. partials], isAgainstDry);
        Bands = [.. EdgesHz.Zip(EdgesHz.Skip(1), Between).OfType<MotionBand>()];
        Tone = isAgainstDry ? ToneOf(this.partials) : [];
    }

    /// <summary>The bands that hold a partial. Their edges are 200, 400, 600, 1000, 2000 and 4000 Hz.</summary>
    public IReadOnlyList<MotionBand> Bands { get; }

    /// <summary>The third octaves that hold a partial. Empty unless the dry input was given.</summary>
    public IReadOnlyList<ToneBand> Tone { get; }

    /// <summary>The partials of several recordings together. One note has too few for a steady mean.</summary>
    public static MotionSummary Pool(IEnumerable<MotionSummary> summaries)
    {
        MotionSummary[] all = [.. summaries];
        return new MotionSummary(all.SelectMany(one => one.partials), all.All(one => one.isAgainstDry));
    }

    /// <summary>The means over the partials from one frequency up to another; null if there are none.</summary>
    public MotionBand? Between(double lowHz, double highHz) => Within(partials, lowHz, highHz) is [_, ..] inside
        ? new MotionBand(lowHz, highHz, inside.Length, TurnShape.Mean(inside))
        : null;

    private static TurnShape[] Within(TurnShape[] partials, double lowHz, double highHz) =>
        [.. partials.Where(partial => partial.FrequencyHz >= lowHz && partial.FrequencyHz < highHz)];

    private static ToneBand[] ToneOf(TurnShape[] partials)
    {
        (double Hz, int Partials, double Db)[] thirds =
        [
            .. from band in FrequencyBand.All(thirds: 1)
               let inside = Within(partials, band.LowerHz, band.UpperHz)
               where inside.Length > 0
               select (band.NominalHz, inside.Length, inside.Average(partial => partial.LevelDb)),
        ];
        double? MeanDb(double fromHz, double toHz) =>
            thirds.Where(third => third.Hz >= fromHz && third.Hz <= toHz).Average(third => (double?)third.Db);
        (double? drumDb, double? hornDb) = (MeanDb(DrumFromHz, DrumToHz), MeanDb(HornFromHz, HornToHz));
        return [.. thirds.Select(third =>
            new ToneBand(third.Hz, third.Partials, third.Db, third.Db - (third.Hz < CrossoverHz ? drumDb : hornDb)))];
    }
}
