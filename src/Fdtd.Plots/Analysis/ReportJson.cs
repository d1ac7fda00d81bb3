using System.Text.Json.Nodes;

namespace Fdtd.Plots.Analysis;

/// <summary>How the reports write their records as JSON.</summary>
internal static class ReportJson
{
    public const int Format = 1;

    /// <summary>JSON has no infinity, so a value that is not finite is null. Adding 0 turns −0 into 0.</summary>
    public static double? Round(double? value, int decimals) =>
        value is { } number && double.IsFinite(number) ? Math.Round(number, decimals) + 0.0 : null;

    /// <summary>One object with the members of several, in their order.</summary>
    public static JsonObject Merge(params JsonObject[] parts) => new(
        parts.SelectMany(part => part).Select(member => KeyValuePair.Create(member.Key, member.Value?.DeepClone())));
}
