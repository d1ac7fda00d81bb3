using System.Text.Json.Nodes;
using Fdtd.Core.Analysis.Modulation;

namespace Fdtd.Plots.Analysis;

/// <summary>What the JSON of <c>analyze</c> and of <c>compare</c> have in common.</summary>
internal static class ReportJson
{
    public const int Format = 1;

    /// <summary>JSON has no infinity, so a value that is not finite is null. Adding 0 turns −0 into 0.</summary>
    public static JsonNode? Number(double? value, int decimals) =>
        value is { } number && double.IsFinite(number) ? Math.Round(number, decimals) + 0.0 : null;

    public static JsonArray ListOf<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => [.. items.Select(convert)];

    /// <summary>Adds the figures of a modulation analysis, whose times count from an offset.</summary>
    public static JsonObject WithModulation(this JsonObject json, ModulationAnalysis analysis, double offsetSeconds)
    {
        json["rotation_hz"] = Number(analysis.RotationHz, 5);
        json["am_depth_db"] = Number(analysis.AmDepthDb, 3);
        json["fm_percent"] = Number(analysis.FmPercent, 5);
        json["second_rotation_hz"] = Number(analysis.SecondRotationHz, 5);
        json["steady"] = analysis.RotationHz is null ? null : analysis.Changes.Count == 0;
        json["sections"] = ListOf(analysis.Changes, section => new JsonObject
        {
            ["from"] = Number(offsetSeconds + section.FromSeconds, 3),
            ["to"] = Number(offsetSeconds + section.ToSeconds, 3),
            ["rotation_hz"] = Number(section.RateHz, 5),
        });
        json["bands"] = ListOf(analysis.Bands(), band => new JsonObject
        {
            ["low_hz"] = band.LowHz,
            ["high_hz"] = band.HighHz,
            ["partials"] = band.Partials,
            ["am_depth_db"] = Number(band.AmDepthDb, 3),
            ["fm_percent"] = Number(band.FmPercent, 5),
        });
        json["partials"] = ListOf(analysis.Partials, partial => new JsonObject
        {
            ["frequency_hz"] = Number(partial.FrequencyHz, 2),
            ["level_db"] = Number(partial.LevelDb, 2),
            ["from"] = Number(offsetSeconds + partial.Track.StartSeconds, 3),
            ["to"] = Number(offsetSeconds + partial.Track.EndSeconds, 3),
            ["rotation_hz"] = Number(partial.RotationHz, 5),
            ["am_depth_db"] = Number(partial.AmDepthDb, 3),
            ["fm_percent"] = Number(partial.FmPercent, 5),
        });
        json["remarks"] = ListOf(Remarks.On(analysis, offsetSeconds), remark => remark);
        return json;
    }
}
