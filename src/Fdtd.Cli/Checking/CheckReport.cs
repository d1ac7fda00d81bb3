using System.Text.Json.Serialization;
using Fdtd.Cli.Shell;
using Fdtd.Core.Baking;
using Fdtd.Core.Description;
using Fdtd.Core.Registry;
using Fdtd.Core.Solver;
using Fdtd.Core.Wave;
using Fdtd.Plots.Maps;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Checkpoints;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Running;

namespace Fdtd.Cli.Checking;

/// <summary>What one model should need for a scene, or why it cannot run it.</summary>
internal sealed record Route(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? ExpectedSeconds,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] long? MemoryBytes,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Refusal = null);

/// <summary>
/// What <c>fdtd check</c> prints, and its JSON. Routes has the scene's own model first, and then the other way to the
/// same sound, if there is one. Of an input file, only the header is read.
/// </summary>
internal sealed record CheckReport(
    int Format,
    string Name,
    string Model,
    string? Backend,
    [property: JsonIgnore] string? Device,
    double Duration,
    int SampleRate,
    double ExpectedSeconds,
    long MemoryBytes,
    long DiskBytes,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] GridReport? Grid,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] GridReport[]? Grids,
    OrderedDictionary<string, Route> Routes,
    string[] Warnings)
{
    public static CheckReport Of(LoadedScene loaded, Func<Backend> open)
    {
        Scene scene = loaded.Scene;
        int rate = scene.Output.SampleRateHz;
        foreach (FileSignal file in SceneInput.FilesOf(scene))
        {
            // A file that is no audio is refused even where the duration does not depend on it.
            SceneInput.Open(file, rate).Dispose();
        }

        var length = RunLength.Of(scene);
        long frames = length.MinFrames;
        double seconds = (double)frames / rate;
        using var estimator = new CostEstimator(open);
        Route RouteOf(ModelKind model)
        {
            CostEstimate cost = estimator.Of(scene with { Model = model.Name }, seconds);
            return new Route(Math.Round(CostEstimator.StartUpSeconds(model) + cost.Seconds, 3), cost.MemoryBytes);
        }

        var kind = ModelKind.Of(scene);
        Route own = RouteOf(kind);
        OrderedDictionary<string, Route> routes = new() { [kind.Name] = own };
        GridReport[]? grids = null;
        if (kind.UsesBackend)
        {
            ModelKind other = kind.IsDirect ? ModelKind.Baked : ModelKind.Direct;
            routes[other.Name] = other.IsBaked && Bakeability.Check(scene).FirstOrDefault(f => f.IsError) is { } error
                ? new Route(null, null, FlagAdvice.AddTo(error.Message))
                : RouteOf(other);
            grids = [.. GridReport.Of(scene, seconds).Select((grid, compartment) =>
                grid with { DispersionPercent = WaveCost.Of(scene, compartment).DispersionPercent })];
        }

        using IRunObserver? pictures = RunPictures.For(scene, rate, frames);
        return new CheckReport(
            Format: 1, loaded.Name, kind.Name, estimator.Backend?.Name, estimator.Backend?.Device, seconds, rate,
            own.ExpectedSeconds!.Value, own.MemoryBytes!.Value, RunPlan.DiskBytesOf(scene, length.MaxFrames, pictures),
            grids?[0], grids, routes, [.. loaded.Warnings.Select(FlagAdvice.AddTo)]);
    }
}

[JsonSerializable(typeof(CheckReport))]
internal sealed partial class CheckJsonContext : JsonSerializerContext;
