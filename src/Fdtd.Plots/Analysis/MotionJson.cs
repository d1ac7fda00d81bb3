using Fdtd.Core.Analysis;
using static Fdtd.Plots.Analysis.ReportJson;

namespace Fdtd.Plots.Analysis;

/// <summary>The shape of a turn by band, and the tone by third octave.</summary>
internal sealed record MotionJson(IEnumerable<MotionJson.MotionRow> Motion, IEnumerable<MotionJson.ToneRow> Tone)
{
    public static MotionJson Of(MotionSummary found) => new(
        found.Bands.Select(b => new MotionRow(
            b.LowHz, Round(b.HighHz, 0), b.Partials, Round(b.AmDepthDb, 2), Round(b.LobesPerTurn, 2),
            b.SharesPercent.Select(share => Round(share, 2)), Round(b.DopplerRadiusMetres, 4))),
        found.Tone.Select(b => new ToneRow(b.Hz, b.Partials, Round(b.GainDb, 2), Round(b.ToneDb, 2))));

    internal sealed record MotionRow(
        double LowHz, double? HighHz, int Partials, double? AmDepthDb, double? LobesPerTurn,
        IEnumerable<double?> SharesPercent, double? DopplerRadius);

    internal sealed record ToneRow(double Hz, int Partials, double? GainDb, double? ToneDb);
}
