using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Core.Registry;
using Fdtd.Core.Solver;
using Fdtd.Scenes.Reading;

namespace Fdtd.Scenes.Measuring;

/// <summary>Estimates how far a scene's result lies from the true solution of the wave equation.</summary>
public static class Convergence
{
    /// <summary>Compares short runs of the direct solver on a few grids, for each mic and octave.</summary>
    /// <param name="scene">The scene. Its input and model play no part.</param>
    /// <param name="options">
    /// Null for the defaults. A response is followed for 1 s at most, or the scene's duration.
    /// </param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">The solver cannot run the scene, or no grid to compare it with.</exception>
    public static ConvergenceReport Estimate(
        LoadedScene scene, ConvergenceOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(scene);
        Scene direct = SceneFile.ForModel(scene, ModelKind.Direct.Name).Scene;
        return Estimate(direct, scene.Name, options ?? new(), cancellation);
    }

    internal static ConvergenceReport Estimate(
        Scene scene, string name, ConvergenceOptions options, CancellationToken cancellation)
    {
        using Backend? own = options.Backend is null ? new CpuBackend() : null;
        options = options with { Backend = options.Backend ?? own };
        Dictionary<string, MicErrors> errors = [];
        List<LevelConvergence> levels = [];
        List<string> warnings = [];
        foreach (int compartment in scene.Mics.Select(mic => mic.Compartment).Distinct().Order())
        {
            var ladder = new GridLadder(scene, compartment, options, cancellation);
            var study = new LevelStudy(ladder);
            foreach (MicErrors mic in study.Mics())
            {
                errors[mic.Name] = mic;
            }

            levels.AddRange(ladder.HasSources ? [study.Summary(options.TargetDb, options.Backend!)] : []);
            string prefix = scene.Compartments.Length > 1 ? $"Level '{scene.Compartments[compartment].Name}': " : "";
            warnings.AddRange(study.Warnings().Select(warning => prefix + warning));
        }

        return new ConvergenceReport(
            name, options.TargetDb, [.. scene.Mics.Select(mic => errors[mic.Name])], [.. levels], [.. warnings]);
    }
}
