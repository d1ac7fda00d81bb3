using System.CommandLine;
using Fdtd.Scenes.Reading;

namespace Fdtd.Cli.Shell;

/// <summary>Adds the SCENE argument and the options that change a scene to a command, and loads the scene.</summary>
internal sealed class SceneOptions
{
    private readonly Argument<string> scene = new("SCENE")
    {
        Description = "A scene file, or the name of a built-in scene (see 'fdtd scenes').",
    };

    private readonly OverrideOptions overrides;

    /// <param name="defaultScene">If given, the argument may be left out.</param>
    public SceneOptions(Command command, SceneFlags flags = SceneFlags.All, string? defaultScene = null)
    {
        if (defaultScene is not null)
        {
            scene.DefaultValueFactory = _ => defaultScene;
        }

        command.Add(scene);
        overrides = new OverrideOptions(command, flags);
    }

    /// <summary>A scene's schedule was written for its own input, so it can surprise whoever plays another.</summary>
    /// <param name="loaded">The scene.</param>
    /// <param name="isLive">Whether the input comes from outside the scene in any case.</param>
    public static void NoteSpeedSchedule(LoadedScene loaded, bool isLive = false)
    {
        if ((isLive || loaded.HasOtherRecording) && loaded.OwnFirstSpeedChange is { } change)
        {
            string to = change.Rpm is { } rpm ? $"{rpm:0.#} rpm" : change.To.ToString().ToLowerInvariant();
            Messages.Note($"The speed schedule of {loaded.Name} applies, and switches to {to} at "
                + $"{change.AtSeconds:0.###} s. Change that with --speed stop|slow|fast or --midi FILE.");
        }
    }

    /// <summary>The scene and the changes to it, before either is checked.</summary>
    public (SceneSource Source, SceneOverrides Overrides) Find(ParseResult parsed) =>
        (SceneSource.Find(parsed.GetRequiredValue(scene)), overrides.Read(parsed));

    /// <summary>Loads the scene and shows its warnings.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="model">Takes the place of the scene's model and of <c>--model</c>.</param>
    public LoadedScene Load(ParseResult parsed, string? model = null)
    {
        (SceneSource source, SceneOverrides changes) = Find(parsed);
        LoadedScene loaded = SceneFile.Load(source, changes with { Model = model ?? changes.Model });
        foreach (string warning in loaded.Warnings)
        {
            Messages.Warn(warning);
        }

        return loaded;
    }
}
