using Fdtd.Core;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Toml;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Reading;

/// <summary>The text of a scene and where it came from.</summary>
/// <param name="Label">What messages call it: the path as the user gave it, or the built-in name.</param>
/// <param name="Name">The file's name without its extension, or the built-in name.</param>
/// <param name="Folder">Where its relative paths start.</param>
internal sealed record SceneSource(string Label, string Name, string Text, string Folder)
{
    /// <summary>The full path, for a scene that is a file.</summary>
    public string? FilePath { get; private init; }

    /// <summary>The first line that was not Unicode, so that its code page had to be assumed; 0 if none.</summary>
    public int CodePageLine { get; private init; }

    public bool IsBuiltIn { get; private init; }

    public static SceneSource BuiltIn(string name, string text) =>
        new(name, name, text, Directory.GetCurrentDirectory()) { IsBuiltIn = true };

    /// <summary>A built-in scene that is known to exist, even where a file has the same name.</summary>
    public static SceneSource BuiltIn(string name) => BuiltIn(name, BuiltInScenes.Text(name)!);

    /// <summary>Finds a file, else a built-in scene, else the file with ".toml" added.</summary>
    public static SceneSource Find(string fileOrBuiltIn)
    {
        if (File.Exists(fileOrBuiltIn))
        {
            return Read(fileOrBuiltIn);
        }

        if (BuiltInScenes.Text(fileOrBuiltIn) is string text)
        {
            return BuiltIn(fileOrBuiltIn.ToLowerInvariant(), text);
        }

        foreach (string spelling in new[] { fileOrBuiltIn + ".toml", fileOrBuiltIn.Replace('\\', '/') })
        {
            if (File.Exists(spelling))
            {
                return Read(spelling);
            }
        }

        if (Directory.Exists(fileOrBuiltIn))
        {
            throw new InputException(
                $"{fileOrBuiltIn} is a folder. Name one scene file, or run the folder as a batch.");
        }

        string? nearest = MessageFormatting.Nearest(
            Path.GetFileNameWithoutExtension(fileOrBuiltIn), BuiltInScenes.Names);
        throw new InputException(
            $"There is no scene file or built-in scene \"{fileOrBuiltIn}\". "
            + (nearest is null ? "" : $"Did you mean \"{nearest}\"? ")
            + "See the list of built-in scenes.");
    }

    private static SceneSource Read(string path)
    {
        byte[] bytes = SmallFile.Read(path, SceneLimits.FileBytes, "a scene file");
        string text = SceneText.Decode(bytes, path, out int codePageLine);
        string full = Path.GetFullPath(path);
        return new SceneSource(path, Path.GetFileNameWithoutExtension(full), text, Path.GetDirectoryName(full)!)
        {
            FilePath = full,
            CodePageLine = codePageLine,
        };
    }
}
