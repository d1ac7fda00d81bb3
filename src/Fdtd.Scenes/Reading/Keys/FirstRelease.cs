using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Reading.Keys;

/// <summary>
/// The keys and the built-in scenes of version 1.0.0. Its runs and batches do not say which keys it knew or what its
/// built-in scenes held, so both are kept in the folder Released, whose files never change.
/// </summary>
internal static class FirstRelease
{
    /// <summary>
    /// The dotted path of every key, without indices and the user's own names, as in <c>rotors.eq.q</c>. The value is
    /// the key's default as JSON, or null.
    /// </summary>
    public static IReadOnlyDictionary<string, string?> Keys => field ??= EmbeddedFile.Text("released/keys.txt")!
        .Split('\n', StringSplitOptions.RemoveEmptyEntries)
        .Select(line => line.Split(" = "))
        .ToDictionary(sides => sides[0], sides => sides.ElementAtOrDefault(1));

    /// <summary>The text of a built-in scene; null if that version had none of the name.</summary>
    public static string? SceneText(string name) => EmbeddedFile.Text($"released/{name}.toml");
}
