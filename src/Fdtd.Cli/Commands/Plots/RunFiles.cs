using System.Text.Json.Nodes;
using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Scenes.Fields;
using Fdtd.Scenes.Running;

namespace Fdtd.Cli.Commands.Plots;

/// <summary>A mic or a mix, and the file that holds it: as one channel among others, or whole.</summary>
internal sealed record RunAudio(string Name, string File, int? Channel = null);

/// <summary>Finds what there is to draw in a finished run.</summary>
internal static class RunFiles
{
    /// <summary>What pictures are named after: the folder, or the file without its extension.</summary>
    public static string NameOf(string path)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        full = Path.GetFileName(full) == FieldFile.Name ? Path.GetDirectoryName(full)! : full;
        return Directory.Exists(full) ? Path.GetFileName(full) : Path.GetFileNameWithoutExtension(full);
    }

    /// <summary>Opens a run's fields, given its folder or the file itself.</summary>
    public static FieldFile OpenFields(string path)
    {
        if (File.Exists(path))
        {
            return FieldFile.Open(path);
        }

        RefuseUnfinished(path);
        string file = Path.Combine(path, FieldFile.Name);
        return File.Exists(file)
            ? FieldFile.Open(file)
            : throw new InputException(
                $"{path} holds no {FieldFile.Name}. Run the scene with the fdtd or baked model and with snapshots, "
                + "as in --set snapshots.times=[0.01,0.02].");
    }

    /// <summary>The file itself; or of a run, the mics and mixes that are named, and else all its mics.</summary>
    public static IEnumerable<RunAudio> Audio(string path, string[] names)
    {
        if (!Directory.Exists(path))
        {
            return [new RunAudio(Path.GetFileNameWithoutExtension(path), path)];
        }

        RefuseUnfinished(path);
        JsonObject scene = RunRecord.Read(path, RunRecord.Finished)?.Identity.Scene
            ?? throw new InputException($"{path} holds no run. Name a run's folder, or audio files.");
        RunAudio InFile(string stem) => new(stem, Path.Combine(path, stem + ".wav"));
        RunAudio[] mics =
        [
            .. (scene["mics"] as JsonArray ?? []).Select((mic, i) => $"{scene["output"]?["multichannel"]}" == "true"
                ? InFile(Output.MultichannelStem) with { Name = $"{mic?["name"]}", Channel = i }
                : InFile($"{mic?["name"]}")),
        ];
        RunAudio[] all = [.. mics, .. (scene["mixes"] as JsonObject ?? []).Select(mix => InFile(mix.Key))];
        RunAudio Named(string name) =>
            all.FirstOrDefault(one => name.Equals(one.Name, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                $"{path} has no mic or mix '{name}'. Choose from {string.Join(", ", all.Select(one => one.Name))}.");
        return names is [] ? mics : names.Select(Named).Distinct();
    }

    private static void RefuseUnfinished(string path)
    {
        if (!Directory.Exists(path))
        {
            throw new InputException(
                $"{path}: there is no such folder or file. Name the folder that 'fdtd run' wrote.");
        }

        if (File.Exists(Path.Combine(path, RunRecord.Unfinished))
            && !File.Exists(Path.Combine(path, RunRecord.Finished)))
        {
            throw new InputException($"The run in {path} is not finished. Finish it with 'fdtd run ... --resume'.");
        }
    }
}
