using System.Text.Json.Nodes;
using Fdtd.Core.Description;
using Fdtd.Scenes.Reading.Keys;
using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Reading;

/// <summary>A scene that has been read and checked.</summary>
public sealed class LoadedScene
{
    internal LoadedScene(
        Scene scene, SceneSource source, SceneOverrides overrides, IReadOnlyList<string> warnings, Node root) =>
        (Scene, Source, Overrides, Warnings, Root) = (scene, source, overrides, warnings, root);

    /// <summary>The scene, ready for a model.</summary>
    public Scene Scene { get; }

    /// <summary>The built-in scene's name, or the file's without its extension.</summary>
    public string Name => Source.Name;

    /// <summary>What is doubtful but does not stop a run, each as "file:line: message".</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The full path of the scene file; null for a built-in scene or for text.</summary>
    internal string? FilePath => Source.FilePath;

    internal SceneSource Source { get; }

    internal SceneOverrides Overrides { get; }

    /// <summary>The tree as the readers left it, with its defaults filled in.</summary>
    internal Node Root { get; }

    /// <summary>The table of keys that it was read with.</summary>
    internal TableSchema Keys { get; init; } = SceneKeys.Root;

    /// <summary>Whether an override has put a recording in place of the scene's own input.</summary>
    internal bool HasOtherRecording => Root.Child("input")?.Child("file") is { Origin.IsCommandLine: true };

    /// <summary>The first move of the switch after the start, unless an override has had a say in the speed.</summary>
    internal SpeedChange? OwnFirstSpeedChange =>
        new[] { Root.Child("speed"), Root.Child("midi") }.OfType<Node>().Any(SceneOverrides.IsChanged)
            ? null
            : Scene.SpeedChanges.FirstOrDefault(change => change.AtSeconds > 0);

    internal LoadedScene WithWarning(string warning) => new(Scene, Source, Overrides, [.. Warnings, warning], Root);

    /// <summary>Every effective key in a fixed order, with defaults, overrides and full paths filled in.</summary>
    internal JsonObject Resolved()
    {
        var json = (JsonObject)ResolvedJson.Of(Root, Keys);
        if (json.ContainsKey("midi"))
        {
            // The moves themselves, so that a MIDI file that has changed shows as a changed scene.
            json["speed"] = new JsonArray([.. Scene.SpeedChanges.Select(ResolvedJson.Of)]);
        }

        return json;
    }
}
