using System.Text.Json.Nodes;
using Fdtd.Scenes.Running;
using static Fdtd.Plots.Analysis.ReportJson;

namespace Fdtd.Plots.Comparison;

/// <summary>comparison.json.</summary>
internal static class ComparisonJson
{
    public static JsonObject Of(ComparisonResults results) => new()
    {
        ["format"] = Format,
        ["version"] = RunRecord.ToolVersion,
        ["title"] = results.Request.Title,
        ["mic"] = results.Request.Pickup.Name,
        ["sample_rate"] = results.SampleRateHz,
        ["duration"] = Number(results.DurationSeconds, 6),
        ["loudness_lufs"] = Number(results.Lufs, 2),
        ["reference"] = results.Reference?.Name,
        ["warnings"] = ListOf(results.Warnings, warning => warning),
        ["entries"] = ListOf(results.Entries, entry => Of(entry, results.SampleRateHz)),
    };

    private static JsonObject Of(Entry entry, int sampleRateHz)
    {
        var json = new JsonObject
        {
            ["name"] = entry.Name,
            ["kind"] = entry.Kind.ToString().ToLowerInvariant(),
            ["file"] = entry.FileName,
            ["delay_seconds"] = Number((double)entry.DelayFrames / sampleRateHz, 6),
            ["gain_db"] = Number(entry.GainDb, 3),
            ["spectral_distance_db"] = Number(entry.SpectralDistanceDb, 3),
            ["real_time_multiple"] = Number(entry.RealTimeMultiple, 6),
            ["wall_seconds"] = Number(entry.Run?.WallSeconds, 3),
        };
        if (entry.WhyNoModulation is { } why)
        {
            json["remarks"] = new JsonArray(why);
        }

        return entry.Modulation is { } modulation ? json.WithModulation(modulation, 0) : json;
    }
}
