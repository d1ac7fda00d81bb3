using Fdtd.Core;
using Fdtd.Scenes.Reading;

namespace Fdtd.Scenes.Batches;

/// <summary>A batch as requested: every combination of its scenes, inputs and swept values.</summary>
/// <param name="Scenes">Files, folders of them, and built-in names.</param>
/// <param name="Inputs">Recordings, and folders of them; none for each scene's own input.</param>
/// <param name="Sweeps">The keys that vary, the last one fastest.</param>
/// <param name="Common">What every job changes in its scene.</param>
internal sealed record BatchRequest(
    IReadOnlyList<string> Scenes, IReadOnlyList<string> Inputs, IReadOnlyList<Sweep> Sweeps, SceneOverrides Common)
{
    private static readonly string[] AudioExtensions =
        [".wav", ".wave", ".rf64", ".bwf", ".w64", ".aif", ".aiff", ".aifc", ".flac", ".ogg", ".oga", ".mp3", ".mp2"];

    /// <summary>What each job measures; null if the jobs are runs.</summary>
    public ResponseJobs? Responses { get; init; }

    /// <summary>Lists and names the jobs. Their scenes are not checked yet.</summary>
    public BatchPlan Expand(Action<string> warn)
    {
        RefuseConflictingKeys();
        string[] scenes = [.. Scenes.SelectMany(ScenesOf).Distinct()];
        string?[] inputs = Inputs.Count == 0 ? [null] : [.. Inputs.SelectMany(path => InputsOf(path, warn)).Distinct()];
        double count = Sweeps.Aggregate((double)scenes.Length * inputs.Length, (n, sweep) => n * sweep.Values.Count);
        if (count > BatchPlan.MaxJobs)
        {
            throw new InputException(
                $"That makes {count:0} jobs, and a batch has at most {BatchPlan.MaxJobs}. Sweep fewer values.");
        }

        IEnumerable<BatchJob> jobs = scenes.SelectMany(scene => inputs.Select(input => new BatchJob(scene, input, [])));
        foreach (Sweep sweep in Sweeps)
        {
            jobs = jobs.SelectMany(job =>
                sweep.Values.Select(value => job with { Swept = [.. job.Swept, new(sweep.Key, value)] }));
        }

        return new BatchPlan(Common, JobNames.Assign([.. jobs])) { Responses = Responses };
    }

    private static IEnumerable<string> ScenesOf(string argument)
    {
        // A folder that an earlier run happened to leave does not hide the built-in scene of its name.
        string[] files = Directory.Exists(argument) ? [.. FilesIn(argument).Where(file => Has(file, ".toml"))] : [];
        if (files.Length > 0)
        {
            return files;
        }

        if (Directory.Exists(argument) && BuiltInScenes.Text(argument) is null)
        {
            throw new InputException($"{argument} holds no scene file (*.toml). Subfolders are not searched.");
        }

        SceneSource source = SceneSource.Find(argument);
        return [source.FilePath ?? source.Name];
    }

    private static IEnumerable<string> InputsOf(string path, Action<string> warn)
    {
        if (!Directory.Exists(path))
        {
            return File.Exists(path)
                ? [Path.GetFullPath(path)]
                : throw new InputException($"The batch's input {path}: there is no such file or folder.");
        }

        ILookup<bool, string> isAudio = FilesIn(path).ToLookup(file => Has(file, AudioExtensions));
        if (isAudio[false].Select(Path.GetFileName).ToArray() is [_, ..] others)
        {
            warn($"The batch's input {path}: left out, for want of an audio extension: "
                + string.Join(", ", others.Take(5))
                + (others.Length > 5 ? $" and {others.Length - 5} more." : "."));
        }

        return isAudio[true].Any()
            ? isAudio[true]
            : throw new InputException($"The batch's input {path} holds no audio file.");
    }

    /// <summary>Without the hidden ones, such as the "._" twins that macOS leaves on other disks.</summary>
    private static IEnumerable<string> FilesIn(string folder) => Directory.EnumerateFiles(Path.GetFullPath(folder))
        .Where(file => !Path.GetFileName(file).StartsWith('.'))
        .Order(StringComparer.Ordinal);

    private static bool Has(string file, params string[] extensions) =>
        extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase);

    /// <summary>A swept key that something else also sets would make jobs that differ only in name.</summary>
    private void RefuseConflictingKeys()
    {
        List<(string Key, string? Flag)> taken =
        [
            ("duration", Common.DurationSeconds is null ? null : "the batch's given duration"),
            ("model", Common.Model is null ? null : "the batch's given model"),
            ("speed", Common.Speed is null ? null : "the batch's given speed"),
            ("midi", Common.Speed is null ? null : "the batch's given speed"),
            ("input.file", Inputs.Count == 0 ? null : "the batch's given input"),
        ];
        foreach (Sweep sweep in Sweeps)
        {
            string? rival = taken
                .Where(other => $"{sweep.Key}.".StartsWith($"{other.Key}.", StringComparison.OrdinalIgnoreCase))
                .Select(other => other.Flag)
                .FirstOrDefault(flag => flag is not null);
            taken.Add(rival is null
                ? (sweep.Key, "an earlier sweep")
                : throw new InputException($"{sweep.Key} is swept, and also set by {rival}. Leave one of them out."));
        }
    }
}
