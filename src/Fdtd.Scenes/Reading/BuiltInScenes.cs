using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Keys;
using Fdtd.Scenes.Reading.Tables;
using Fdtd.Scenes.Reading.Toml;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Reading;

/// <summary>The files of scenes/, which are embedded in the library.</summary>
internal static class BuiltInScenes
{
    /// <summary>The cabinet that a musician gets without asking for one.</summary>
    public const string BestCabinet = "leslie-145";

    private const string Prefix = "scenes/";
    private const string Suffix = ".toml";

    public static IReadOnlyList<string> Names =>
    [
        .. typeof(BuiltInScenes).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(name => name[Prefix.Length..^Suffix.Length])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The text of a scene, or null if none has that name.</summary>
    public static string? Text(string name) =>
        name.Length > SceneLimits.NameLength ? null : EmbeddedFile.Text(Prefix + name.ToLowerInvariant() + Suffix);

    /// <summary>What a list shows of a scene, without the cost of checking its geometry.</summary>
    public static (string Model, string Title) Summary(string name)
    {
        var diagnostics = new Diagnostics(name);
        Node root = TomlTree.Parse(Text(name)!, diagnostics);
        var top = new Section(SceneKeys.Root, root, "", diagnostics, SceneFile.FormatOf(root));
        return (top.Text("model"), top.Text("title"));
    }
}

/// <summary>A built-in scene as one version had it. Runs and batches keep it, in case it is rewritten.</summary>
internal sealed record BuiltInScene(string Name, string Text);
