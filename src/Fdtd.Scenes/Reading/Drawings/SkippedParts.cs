using Fdtd.Scenes.Reading.Checking;

namespace Fdtd.Scenes.Reading.Drawings;

/// <summary>Counts what a drawing holds that does not become a wall, or becomes a simpler one.</summary>
internal sealed class SkippedParts
{
    private readonly SortedDictionary<string, int> counts = new(StringComparer.Ordinal);

    /// <summary>One of a kind, named by a noun that takes an s in the plural.</summary>
    public void Add(string kind) => counts[kind] = counts.GetValueOrDefault(kind) + 1;

    /// <summary>Such as "2 texts and 1 image"; empty if nothing was skipped.</summary>
    public override string ToString() =>
        MessageFormatting.List(counts.Select(kind => $"{kind.Value} {kind.Key}{(kind.Value > 1 ? "s" : "")}"), "and");
}
