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

    /// <summary>The built-in scenes as they were when the batch began. All its jobs use them, later ones too.</summary>
    public IReadOnlyList<BuiltInScene> BuiltIns { get; init; } = [];

    /// <summary>Null if the folder holds no batch.</summary>
    public static BatchPlan? Read(BatchFolder batch) =>
        VersionedJson.Read(batch.Plan, Format, "To replace the batch, turn on overwriting.", json => new BatchPlan(
            new SceneOverrides
            {
                Settings = json.Texts("settings"),
                DurationSeconds = (double?)json["duration"],
                Speed = (string?)json["speed"] is { } speed ? Enum.Parse<RotorSpeed>(speed, ignoreCase: true) : null,
                Model = (string?)json["model"],
            },
            [.. json.Need("jobs").AsArray().Select(BatchJob.From)])
            .WithBuiltIns(json["built_ins"]?.AsArray().Select(BuiltInScene.From) ?? [], FirstRelease.SceneText));

    /// <summary>The plan with those scenes, and with <paramref name="textOf"/> any other that its jobs name.</summary>
    public BatchPlan WithBuiltIns(IEnumerable<BuiltInScene> known, Func<string, string?> textOf)
    {
        IEnumerable<BuiltInScene> named = Jobs.Select(job => job.Scene).Distinct()
            .Select(name => textOf(name) is { } text ? new BuiltInScene(name, text) : null)
            .OfType<BuiltInScene>();
        return this with { BuiltIns = [.. known.UnionBy(named, scene => scene.Name)] };
    }

    public LoadedScene Load(BatchJob job) => SceneFile.Load(
        BuiltIns.FirstOrDefault(scene => scene.Name == job.Scene) is { } builtIn
            ? SceneSource.BuiltIn(builtIn.Name, builtIn.Text)
            : SceneSource.Find(job.Scene),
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
        ["built_ins"] = new JsonArray([.. BuiltIns.Select(scene => scene.ToJson())]),
    }));
}
