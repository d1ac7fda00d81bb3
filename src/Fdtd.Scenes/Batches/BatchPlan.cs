using System.Text.Json.Nodes;
using Fdtd.Core.Description;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Running;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Batches;

/// <summary>The jobs of a batch, as batch.json keeps them for Slurm's tasks and for the summary.</summary>
/// <param name="Common">What every job changes in its scene. A job's swept keys come after these settings.</param>
/// <param name="Jobs">In the order of the summary.</param>
internal sealed record BatchPlan(SceneOverrides Common, IReadOnlyList<BatchJob> Jobs)
{
    public const int Format = 1;
    public const int MaxJobs = 100_000;

    /// <summary>Null if the folder holds no batch.</summary>
    public static BatchPlan? Read(BatchFolder batch) =>
        VersionedJson.Read(batch.Plan, Format, "To replace the batch, add --force.", json => new BatchPlan(
            new SceneOverrides
            {
                Settings = json.Texts("settings"),
                DurationSeconds = (double?)json["duration"],
                Speed = (string?)json["speed"] is { } speed ? Enum.Parse<RotorSpeed>(speed, ignoreCase: true) : null,
                Model = (string?)json["model"],
            },
            [.. json.Need("jobs").AsArray().Select(BatchJob.From)]));

    public LoadedScene Load(BatchJob job) => SceneFile.Load(
        job.Scene,
        Common with
        {
            Settings = [.. Common.Settings, .. job.Swept.Select(pair => $"{pair.Key}={pair.Value}")],
            InputFile = job.Input,
        });

    public void Write(BatchFolder batch) => Disk.Real.Replace(batch.Plan, VersionedJson.Text(new JsonObject
    {
        ["format"] = Format,
        ["version"] = RunRecord.ToolVersion,
        ["settings"] = VersionedJson.ArrayOf(Common.Settings),
        ["duration"] = Common.DurationSeconds,
        ["speed"] = Common.Speed?.ToString().ToLowerInvariant(),
        ["model"] = Common.Model,
        ["jobs"] = new JsonArray([.. Jobs.Select(job => job.ToJson())]),
    }));
}
