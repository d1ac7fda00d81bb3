using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Core.Registry;
using Fdtd.Core.Solver;
using Fdtd.Core.Wave;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Responses;

namespace Fdtd.Scenes;

/// <summary>Makes any model of a scene by its name.</summary>
public static class Models
{
    /// <summary>The names that <c>--model</c> takes.</summary>
    public static IReadOnlyList<string> Names => ModelKind.Names;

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

        return Create(scene with { Model = name }, backend, sampleRateHz, new BakeOptions(), CancellationToken.None);
    }

    internal static RotaryModel Create(
        Scene scene, Backend? backend, int sampleRateHz, BakeOptions options, CancellationToken cancellation) =>
        ModelKind.Of(scene) switch
        {
            { IsDirect: true } => new WaveModel(scene, backend!, sampleRateHz),
            { IsBaked: true } => BakedModels.Create(scene, backend!, sampleRateHz, options, cancellation),
            var empirical => empirical.Create!(scene, sampleRateHz),
        };
}
