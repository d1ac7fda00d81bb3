using System.Text.Json.Nodes;
using Fdtd.Core.Analysis.Modulation;
using static Fdtd.Plots.Analysis.ReportJson;

namespace Fdtd.Plots.Analysis;

/// <summary>The output of <c>analyze --json</c>.</summary>
internal static class AnalysisJson
{
    public static JsonObject Of(RecordingAnalysis analysis)
    {
        Excerpt excerpt = analysis.Excerpt;
        JsonObject json = new JsonObject
        {
            ["format"] = Format,
            ["file"] = excerpt.Path,
            ["channel"] = excerpt.Channel + 1,
            ["tone_hz"] = Number(analysis.Modulation.Main.FrequencyHz, 2),
        }.WithModulation(analysis.Modulation, excerpt.FromSeconds);
        json["sidebands"] = ListOf(analysis.SidebandLines, Line);
        json["harmonics"] = ListOf(analysis.Harmonics, Line);
        json["harmonics_percent"] = Number(analysis.HarmonicsPercent, 5);
        json["stereo_correlation"] = Number(analysis.Stereo?.Correlation, 4);
        json["envelope_correlation"] = Number(analysis.Stereo?.EnvelopeCorrelation, 4);
        return json;
    }

    private static JsonObject Line(SideLine line) => new()
    {
        ["order"] = line.Order,
        ["frequency_hz"] = Number(line.FrequencyHz, 2),
        ["level_db"] = Number(line.LevelDb, 2),
    };
}
