using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Core.Empirical;
using Fdtd.Core.Solver;
using Fdtd.Core.Wave;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Responses;
using Fdtd.Scenes.Running;

namespace Fdtd.Scenes;

/// <summary>Makes any model of a scene by its name.</summary>
public static class Models
{
    internal const string Wave = "fdtd";
    internal const string Baked = "baked";

    /// <summary>The names that <c>--model</c> takes.</summary>
    public static IReadOnlyList<string> Names { get; } = [Wave, Baked, "penniman", "friesen", "wyld", "pecquais"];

    /// <summary>Makes a model with one output for each of the scene's mics. The caller disposes of it.</summary>
    /// <param name="scene">The scene.</param>
    /// <param name="name">One of <see cref="Names"/>.</param>
    /// <param name="backend">For <c>fdtd</c>, and for <c>baked</c> when its response is not in the cache.</param>
    /// <param name="sampleRateHz">The rate of input and output.</param>
    /// <exception cref="InputException">There is no such model, or it cannot run this scene.</exception>
    public static RotaryModel Create(Scene scene, string name, Backend backend, int sampleRateHz)
    {
        ArgumentNullException.ThrowIfNull(scene);
        ArgumentNullException.ThrowIfNull(backend);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(sampleRateHz);

        // Loading checked the scene for its own model, which may have no walls to stand in.
        if (name != scene.Model
            && SceneChecks.Run(scene with { Model = name }, isWellFormed: true).Find(f => f.IsError) is { } error)
        {
            throw new InputException($"{error.Key}: {error.Message}");
        }

        return Create(scene with { Model = name }, backend, sampleRateHz, new RunOptions(), CancellationToken.None);
    }

    /// <summary>Whether the model solves the wave equation, and so has a grid and its band.</summary>
    internal static bool UsesBackend(string name) => name is Wave or Baked;

    internal static RotaryModel Create(
        Scene scene, Backend? backend, int sampleRateHz, RunOptions options, CancellationToken cancellation) =>
        scene.Model switch
        {
            Wave => new WaveModel(scene, backend!, sampleRateHz),
            Baked => BakedModels.Create(scene, backend!, sampleRateHz, BakeOptionsOf(options), cancellation),
            _ when Names.Contains(scene.Model) => EmpiricalModels.Create(scene.Model, scene, sampleRateHz),
            _ => throw new InputException(
                $"There is no model '{scene.Model}'. Choose from {string.Join(", ", Names)}."),
        };

    /// <summary>A sentence on what the scene's model leaves out of it; null if nothing.</summary>
    internal static string? Ignored(Scene scene) =>
        UsesBackend(scene.Model) ? null : EmpiricalModels.Ignored(scene.Model, scene);

    /// <summary>About the size of a checkpoint where it holds fields. Without them it is a few megabytes.</summary>
    internal static long StateBytes(Scene scene) =>
        scene.Model == Wave || (scene.Model == Baked && scene.Snapshots.TimesSeconds.Length > 0)
            ? scene.Compartments.Select((_, compartment) => WaveCost.Of(scene, compartment).MemoryBytes).Sum()
            : 0;

    private static BakeOptions BakeOptionsOf(RunOptions options) => new()
    {
        Live = options.Live,
        CacheFolder = options.CacheFolder,
        Threads = options.Threads,
        Progress = options.Stage("Baking"),
        Warn = options.Warn,
        Note = options.Note,
    };
}
