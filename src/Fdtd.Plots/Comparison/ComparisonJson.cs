using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Fdtd.Core;
using Fdtd.Plots.Analysis;
using Fdtd.Scenes.Running;
using Fdtd.Scenes.Storage;
using static Fdtd.Plots.Analysis.ReportJson;

namespace Fdtd.Plots.Comparison;

/// <summary>comparison.json.</summary>
[JsonSerializable(typeof(SummaryJson))]
[JsonSerializable(typeof(EntryJson))]
[JsonSerializable(typeof(UnmeasuredJson))]
internal sealed partial class ComparisonJson : JsonSerializerContext
{
    public static string Of(ComparisonResults results) => VersionedJson.Text(
        new SummaryJson(
            Format, RunRecord.ToolVersion, results.Request.Title, results.Request.Output.Name, results.SampleRateHz,
            Round(results.DurationSeconds, 6), Round(results.Lufs, 2), results.Reference?.Name, results.Warnings,
            results.Entries.Select(entry => Of(entry, results.SampleRateHz))),
        Default);

    /// <summary>The audio files that such a file names; none if it is missing or damaged.</summary>
    public static string[] FilesIn(string path)
    {
        try
        {
            return VersionedJson.Read<string[]>(path, Format, "", json =>
                [.. json.As<SummaryJson>(Default).Entries.Select(entry => entry?.As<EntryJson>(Default).File ?? "")])
                ?? [];
        }
        catch (InputException)
        {
            return [];
        }
    }

    private static JsonObject Of(Entry entry, int sampleRateHz)
    {
        var figures = new EntryJson(
            entry.Name, entry.Kind.ToString().ToLowerInvariant(), entry.FileName,
            Round((double)entry.DelayFrames / sampleRateHz, 6), Round(entry.GainDb, 3),
            Round(entry.SpectralDistanceDb, 3), Round(entry.RealTimeMultiple, 6), Round(entry.Run?.WallSeconds, 3));
        return Merge(
            VersionedJson.ToObject(figures, Default),
            entry.WhyNoModulation is { } why ? VersionedJson.ToObject(new UnmeasuredJson([why]), Default) : [],
            entry.Modulation is { } modulation ? AnalysisJson.Of(modulation, 0) : []);
    }
}

internal sealed record SummaryJson(
    int Format, string Version, string Title, string Mic, int SampleRate, double? Duration, double? LoudnessLufs,
    string? Reference, IEnumerable<string> Warnings, IEnumerable<JsonObject> Entries);

internal sealed record EntryJson(
    string Name, string Kind, string File, double? DelaySeconds, double? GainDb,
    double? SpectralDistanceDb, double? RealTimeMultiple, double? WallSeconds);

internal sealed record UnmeasuredJson(string[] Remarks);
