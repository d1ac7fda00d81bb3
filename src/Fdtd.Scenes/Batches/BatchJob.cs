namespace Fdtd.Scenes.Batches;

/// <summary>One run of a batch.</summary>
/// <param name="Scene">The full path of a scene file, or the name of a built-in scene.</param>
/// <param name="Input">The full path of a recording that takes the place of the scene's input.</param>
/// <param name="Swept">The value of each swept key.</param>
internal sealed record BatchJob(string Scene, string? Input, IReadOnlyList<KeyValuePair<string, string>> Swept)
{
    /// <summary>The name of its folder within the batch's.</summary>
    public string Name { get; init; } = "";

    /// <summary>The checksum of the scene and input as they were when the batch was planned.</summary>
    public string Checksum { get; init; } = "";

    /// <summary>The Slurm array task that runs it; null if none does.</summary>
    public int? Task { get; init; }

    public static BatchJob From(JobJson job) => JobNames.IsSafe(job.Name) && !job.Swept.ContainsValue(null!)
        ? new(job.Scene, job.Input, [.. job.Swept]) { Name = job.Name, Checksum = job.Checksum, Task = job.Task }
        : throw new FormatException();

    public JobJson ToJson() => new(Name, Scene, Input, new(Swept), Checksum, Task);
}

/// <summary>A job in batch.json.</summary>
internal sealed record JobJson(
    string Name, string Scene, string? Input, OrderedDictionary<string, string> Swept, string Checksum, int? Task);
