using Fdtd.Scenes.Reading.Keys;
using Fdtd.Scenes.Reading.Tables;
using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Reading;

/// <summary>The files of scenes/, which are embedded in the library.</summary>
internal static class BuiltInScenes
{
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
    public static string? Text(string name)
    {
        if (name.Length > SceneLimits.NameLength)
        {
            return null;
        }

        string resource = Prefix + name.ToLowerInvariant() + Suffix;
        using Stream? stream = typeof(BuiltInScenes).Assembly.GetManifestResourceStream(resource);
        if (stream is null)
        {
            return null;
        }

        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }

    /// <summary>What a list shows of a scene, without the cost of checking its geometry.</summary>
    public static (string Model, string Title) Summary(string name)
    {
        var diagnostics = new Diagnostics(name);
        var top = new Section(SceneKeys.Root, TomlTree.Parse(Text(name)!, diagnostics), "", diagnostics);
        return (top.Text("model"), top.Text("title"));
    }
}
