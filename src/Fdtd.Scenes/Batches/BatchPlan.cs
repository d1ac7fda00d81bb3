using System.Text.Json.Serialization;
using Fdtd.Core.Description;
using Fdtd.Core.Registry;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Reading.Keys;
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

    /// <summary>What each job measures; null if the jobs are runs.</summary>
    public ResponseJobs? Responses { get; init; }

    /// <summary>Null if the folder holds no batch.</summary>
    public static BatchPlan? Read(BatchFolder batch) =>
        VersionedJson.Read(batch.Plan, Format, "To replace the batch, turn on overwriting.", json =>
        {
            BatchJson plan = json.As<BatchJson>(BatchJsonContext.Default);
            var common = new SceneOverrides
            {
                Settings = [.. plan.Settings.NoNulls()],
                DurationSeconds = plan.Duration,
                Speed = plan.Speed is null ? null : Enum.Parse<RotorSpeed>(plan.Speed, ignoreCase: true),
                Model = plan.Model,
            };
            BatchJob[] jobs = [.. plan.Jobs.NoNulls().Select(BatchJob.From)];
            return new BatchPlan(common, jobs) { Responses = plan.Response?.Checked() }
                .WithBuiltIns(plan.BuiltIns?.NoNulls() ?? [], FirstRelease.SceneText);
        });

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
            Model = Responses is null ? Common.Model : ModelKind.Direct.Name,
        });

    public void Write(BatchFolder batch)
    {
        var json = new BatchJson(
            Format, RunRecord.ToolVersion, Common.Settings, Common.DurationSeconds,
            Common.Speed?.ToString().ToLowerInvariant(), Common.Model, [.. Jobs.Select(job => job.ToJson())], BuiltIns,
            Responses);
        Disk.Real.Replace(batch.Plan, VersionedJson.Text(json, BatchJsonContext.Default));
    }
}

/// <summary>The keys of batch.json. Those with a default came after version 1.0.0.</summary>
internal sealed record BatchJson(
    int Format, string Version, IReadOnlyList<string> Settings, double? Duration, string? Speed, string? Model,
    IReadOnlyList<JobJson> Jobs, IReadOnlyList<BuiltInScene>? BuiltIns = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] ResponseJobs? Response = null);

[JsonSerializable(typeof(BatchJson))]
internal sealed partial class BatchJsonContext : JsonSerializerContext;
