using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Fdtd.Core.Analysis.Modulation;
using static Fdtd.Plots.Analysis.ReportJson;
using static Fdtd.Scenes.Storage.VersionedJson;

namespace Fdtd.Plots.Analysis;

/// <summary>An analysis as JSON: what was measured, its modulation, and the lines beside its main partial.</summary>
[JsonSerializable(typeof(SubjectJson))]
[JsonSerializable(typeof(ModulationJson))]
[JsonSerializable(typeof(MainPartialJson))]
[JsonSerializable(typeof(MotionJson))]
internal sealed partial class AnalysisJson : JsonSerializerContext
{
    public static string Of(RecordingAnalysis analysis)
    {
        (Excerpt excerpt, ModulationAnalysis found) = (analysis.Excerpt, analysis.Modulation);
        static LineJson LineOf(SideLine line) => new(line.Order, Round(line.FrequencyHz, 2), Round(line.LevelDb, 2));
        var subject = new SubjectJson(Format, excerpt.Path, excerpt.Channel + 1, Round(found.Main.FrequencyHz, 2));
        var main = new MainPartialJson(
            analysis.SidebandLines.Select(LineOf),
            analysis.Harmonics.Select(LineOf),
            Round(analysis.HarmonicsPercent, 5),
            Round(analysis.Stereo?.Correlation, 4),
            Round(analysis.Stereo?.EnvelopeCorrelation, 4));
        return Text(Merge(
            ToObject(subject, Default),
            Of(found, excerpt.FromSeconds),
            ToObject(main, Default),
            ToObject(Analysis.MotionJson.Of(analysis.Motion), Default)));
    }

    public static JsonObject Of(ModulationAnalysis found, double offsetSeconds) =>
        ToObject(Analysis.ModulationJson.Of(found, offsetSeconds), Default);
}

internal sealed record SubjectJson(int Format, string File, int Channel, double? ToneHz);

internal sealed record LineJson(int Order, double? FrequencyHz, double? LevelDb);

internal sealed record MainPartialJson(
    IEnumerable<LineJson> Sidebands, IEnumerable<LineJson> Harmonics, double? HarmonicsPercent,
    double? StereoCorrelation, double? EnvelopeCorrelation);
