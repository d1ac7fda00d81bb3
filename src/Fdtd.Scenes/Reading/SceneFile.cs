using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Keys;
using Fdtd.Scenes.Reading.Tables;
using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Reading;

/// <summary>Reads and checks scenes.</summary>
/// <remarks>
/// Text becomes a tree that knows its lines; settings edit the tree; the table of keys checks every name, type and
/// range; the readers of the tables build the scene; and the scene is checked as a whole.
/// </remarks>
public static class SceneFile
{
    /// <summary>Reads a scene file, or a built-in scene such as <c>leslie-122</c>.</summary>
    /// <param name="fileOrBuiltIn">A path, or the name of a built-in scene.</param>
    /// <param name="settings">Changes such as <c>rotors.0.rpm=400</c>, applied in order.</param>
    /// <exception cref="InputException">The scene has errors. The message lists them, each with its line.</exception>
    public static LoadedScene Load(string fileOrBuiltIn, IEnumerable<string>? settings = null) =>
        Load(fileOrBuiltIn, new SceneOverrides { Settings = [.. settings ?? []] });

    /// <summary>Reads a scene from TOML text.</summary>
    /// <param name="text">What a scene file would hold.</param>
    /// <param name="settings">Changes such as <c>rotors.0.rpm=400</c>, applied in order.</param>
    /// <param name="folder">Where relative paths start; the current folder if null.</param>
    /// <exception cref="InputException">The scene has errors. The message lists them, each with its line.</exception>
    public static LoadedScene Parse(string text, IEnumerable<string>? settings = null, string? folder = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        var source = new SceneSource("scene", "scene", text, Path.GetFullPath(folder ?? "."));
        return Load(source, new SceneOverrides { Settings = [.. settings ?? []] });
    }

    internal static LoadedScene Load(string fileOrBuiltIn, SceneOverrides overrides)
    {
        ArgumentNullException.ThrowIfNull(fileOrBuiltIn);
        return Load(SceneSource.Find(fileOrBuiltIn), overrides);
    }

    internal static LoadedScene Load(SceneSource source, SceneOverrides overrides)
    {
        var diagnostics = new Diagnostics(source.Label);
        return Read(ReadTree(source, overrides, diagnostics), source, overrides, diagnostics);
    }

    /// <summary>Reads a tree that was made in code.</summary>
    internal static LoadedScene Load(SceneSource source, Node root)
    {
        var diagnostics = new Diagnostics(source.Label);
        CheckKeys(root, source, diagnostics);
        return Read(root, source, new SceneOverrides(), diagnostics);
    }

    /// <summary>The tree of a scene with its overrides, and every key's name, type and range checked.</summary>
    internal static Node ReadTree(SceneSource source, SceneOverrides overrides, Diagnostics diagnostics)
    {
        Node root = TomlTree.Parse(source.Text, diagnostics);
        if (source.CodePageLine > 0)
        {
            // Another code page may be the cause of the syntax errors, so then it is listed among them.
            Action<Origin, string> tell = diagnostics.ErrorCount > 0 ? diagnostics.Error : diagnostics.Warn;
            tell(new Origin(source.CodePageLine), "this is not UTF-8, and was read as Windows-1252. Save it as UTF-8.");
        }

        diagnostics.ThrowIfErrors();
        overrides.ApplyTo(root, diagnostics);
        CheckKeys(root, source, diagnostics);
        return root;
    }

    /// <summary>The scene with another model, whose checks it must pass: an empirical one has no walls.</summary>
    internal static LoadedScene ForModel(LoadedScene loaded, string model)
    {
        if (loaded.Scene.Model == model)
        {
            return loaded;
        }

        Scene scene = loaded.Scene with { Model = model };
        var diagnostics = new Diagnostics(loaded.Source.Label);
        new KeyLocator(loaded.Root, scene.Compartments[0].Name)
            .Add(SceneChecks.Run(scene, isWellFormed: true), diagnostics);
        diagnostics.ThrowIfErrors();
        return new LoadedScene(
            scene, loaded.Source, loaded.Overrides, [.. loaded.Warnings.Union(diagnostics.Warnings)], loaded.Root);
    }

    internal static int FormatOf(Node root) =>
        root.Child("format") is { Value: double format, State: not NodeState.Refused } ? (int)format : 1;

    private static LoadedScene Read(Node root, SceneSource source, SceneOverrides overrides, Diagnostics diagnostics)
    {
        var top = new Section(SceneKeys.Root, root, "", diagnostics, FormatOf(root));
        Scene scene = SceneReader.Read(top, source.Folder, forcedSpeed: overrides.Speed is not null);
        top.WarnOfUnreadKeys();

        var locator = new KeyLocator(root, scene.Compartments[0].Name);
        locator.Add(SceneChecks.Run(scene, isWellFormed: diagnostics.ErrorCount == 0), diagnostics);
        diagnostics.ThrowIfErrors();
        return new LoadedScene(scene, source, overrides, diagnostics.Warnings, root);
    }

    private static void CheckKeys(Node root, SceneSource source, Diagnostics diagnostics)
    {
        // A newer file's other keys would only give misleading errors.
        if (root.Child("format") is { Value: double format and > SceneKeys.Format } node)
        {
            throw new InputException(new Diagnostics(source.Label).Format(
                node.Origin,
                $"the scene has format {format.Show()}, and this version reads up to {SceneKeys.Format}. "
                + "Update fdtd."));
        }

        SceneKeys.Root.Check(root, "", diagnostics);
    }
}
