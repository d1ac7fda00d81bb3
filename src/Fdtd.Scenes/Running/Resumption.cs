using Fdtd.Core;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Reading.Keys;

namespace Fdtd.Scenes.Running;

/// <summary>
/// Lets a run go on with the scene that it began with, after a built-in has been rewritten or an override has changed
/// its meaning.
/// </summary>
internal static class Resumption
{
    /// <summary>The scene as the folder's run knew it; null where today's scene is the one to run.</summary>
    /// <param name="source">Today's scene. A file is never replaced, so its changes are noticed.</param>
    /// <param name="overrides">They apply to the earlier scene as they would to today's.</param>
    /// <param name="overwrite">Whether a run that differs starts over, which it does with today's scene.</param>
    public static LoadedScene? EarlierScene(SceneSource source, SceneOverrides overrides, string folder, bool overwrite)
    {
        if (UnlessRefused(() => RunRecord.Find(folder)) is not { } record)
        {
            return null;
        }

        string? text = !source.IsBuiltIn ? null
            : record.BuiltIn is null ? FirstRelease.SceneText(source.Name)
            : record.BuiltIn.Name == source.Name ? record.BuiltIn.Text
            : null;
        LoadedScene Load(SceneOverrides changes) => SceneFile.Load(source with { Text = text ?? source.Text }, changes);
        bool IsThatRun(LoadedScene? scene) => scene is not null
            && RunIdentity.Of(scene, record.Identity.InputChecksum).ChangesSince(record.Identity) is [];
        if (record.Identity.Scene.ContainsKey("midi") && !IsThatRun(UnlessRefused(() => Load(overrides)))
            && UnlessRefused(() => Load(overrides with { AddsMidiToSchedule = true })) is { } added && IsThatRun(added))
        {
            return added.WithWarning($"The work in {folder} began with the MIDI file added to the scene's speed "
                + "schedule, and keeps both. In another folder the file replaces the schedule.");
        }

        if (text is null || text == source.Text || IsThatRun(UnlessRefused(() => SceneFile.Load(source, overrides))))
        {
            return null;
        }

        // Where the run will be refused, the earlier scene keeps the message to what the user has changed.
        LoadedScene? earlier = UnlessRefused(() => Load(overrides));
        return !overwrite || IsThatRun(earlier) ? earlier?.WithWarning(Rewritten(source.Name, folder)) : null;
    }

    public static string Rewritten(string name, string folder) =>
        $"The built-in scene {name} has been rewritten since the work in {folder} began, which keeps the earlier "
        + "scene. Another folder gets the new one.";

    /// <summary>What is wrong here is reported later, by the run itself.</summary>
    public static T? UnlessRefused<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InputException)
        {
            return null;
        }
    }
}
