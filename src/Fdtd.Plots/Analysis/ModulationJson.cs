using Fdtd.Core.Analysis.Modulation;
using static Fdtd.Plots.Analysis.ReportJson;

namespace Fdtd.Plots.Analysis;

/// <summary>The figures that the JSON of an analysis and of a comparison's entry have in common.</summary>
internal sealed record ModulationJson(
    double? RotationHz,
    double? AmDepthDb,
    double? FmPercent,
    double? SecondRotationHz,
    bool? Steady,
    IEnumerable<ModulationJson.Section> Sections,
    IEnumerable<ModulationJson.Band> Bands,
    IEnumerable<ModulationJson.Partial> Partials,
    IEnumerable<string> Remarks)
{
    /// <summary>Times count from the offset.</summary>
    public static ModulationJson Of(ModulationAnalysis found, double offsetSeconds)
    {
        double? Time(double seconds) => Round(offsetSeconds + seconds, 3);
        return new(
            Round(found.RotationHz, 5),
            Round(found.AmDepthDb, 3),
            Round(found.FmPercent, 5),
            Round(found.SecondRotationHz, 5),
            Steady: found.RotationHz is null ? null : found.Changes.Count == 0,
            found.Changes.Select(s => new Section(Time(s.FromSeconds), Time(s.ToSeconds), Round(s.RateHz, 5))),
            found.Bands().Select(b =>
                new Band(b.LowHz, b.HighHz, b.Partials, Round(b.AmDepthDb, 3), Round(b.FmPercent, 5))),
            found.Partials.Select(p => new Partial(
                Round(p.FrequencyHz, 2), Round(p.LevelDb, 2), Time(p.Track.StartSeconds), Time(p.Track.EndSeconds),
                Round(p.RotationHz, 5), Round(p.AmDepthDb, 3), Round(p.FmPercent, 5))),
            Analysis.Remarks.On(found, offsetSeconds));
    }

    internal sealed record Section(double? From, double? To, double? RotationHz);

    internal sealed record Band(double LowHz, double? HighHz, int Partials, double? AmDepthDb, double? FmPercent);

    internal sealed record Partial(
        double? FrequencyHz, double? LevelDb, double? From, double? To,
        double? RotationHz, double? AmDepthDb, double? FmPercent);
}
