using Fdtd.Cli.Shell;
using Fdtd.Core.Baking;
using Fdtd.Core.Description;
using Fdtd.Core.Solver;
using Fdtd.Core.Wave;
using Fdtd.Plots.Maps;
using Fdtd.Scenes;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Batches;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Running;

namespace Fdtd.Cli.Checking;

/// <summary>What one model should need for a scene, or why it cannot run it.</summary>
internal sealed record Route(string Model, JobCost Cost, string? Refusal = null);

/// <summary>What a run of a scene should need. Of an input file, only the header is read.</summary>
internal sealed record CostEstimate
{
    public required LoadedScene Loaded { get; init; }

    public Scene Scene => Loaded.Scene;

    public required double DurationSeconds { get; init; }

    /// <summary>One for each compartment; none for a model with no grid.</summary>
    public required IReadOnlyList<WaveCost> Grids { get; init; }

    /// <summary>The scene's own model first, and then the other way to the same sound, if there is one.</summary>
    public required IReadOnlyList<Route> Routes { get; init; }

    /// <summary>The back end that was timed; null for a model that needs none.</summary>
    public required (string Name, string Device)? Backend { get; init; }

    /// <summary>The most that the run's folder holds at any time.</summary>
    public required long DiskBytes { get; init; }

    public static CostEstimate Of(LoadedScene loaded, Func<Backend> open)
    {
        Scene scene = loaded.Scene;
        int rate = scene.Output.SampleRateHz;
        if (scene.Input.Signal is FileSignal)
        {
            // A file that is no audio is refused even where the duration does not depend on it.
            SceneInput.Open(scene, rate).Dispose();
        }

        long frames = RunPlan.FramesOf(scene);
        double seconds = (double)frames / rate;
        (string, string)? timed = null;
        using var estimator = new CostEstimator(() =>
        {
            Backend backend = open();
            timed = (backend.Name, backend.Device);
            return backend;
        });

        bool usesGrid = Models.UsesBackend(scene.Model);
        List<Route> routes = [RouteOf(scene, estimator, seconds)];
        if (usesGrid)
        {
            routes.Add(OtherRoute(scene, estimator, seconds));
        }

        List<WaveCost> grids = [];
        for (int compartment = 0; usesGrid && compartment < scene.Compartments.Length; compartment++)
        {
            grids.Add(WaveCost.Of(scene, compartment));
        }

        using IRunObserver? pictures = RunPictures.For(scene, rate, frames);
        return new CostEstimate
        {
            Loaded = loaded,
            DurationSeconds = seconds,
            Grids = grids,
            Routes = routes,
            Backend = timed,
            DiskBytes = RunPlan.DiskBytesOf(scene, frames, pictures),
        };
    }

    public long StepsOf(int compartment) =>
        (long)Math.Ceiling(DurationSeconds / Grids[compartment].Grid.TimeStepSeconds);

    private static Route OtherRoute(Scene own, CostEstimator estimator, double seconds)
    {
        Scene scene = own with { Model = own.Model == Models.Wave ? Models.Baked : Models.Wave };
        foreach (Finding finding in scene.Model == Models.Baked ? Bakeability.Check(scene) : [])
        {
            if (finding.IsError)
            {
                return new Route(scene.Model, default, FlagAdvice.AddTo(finding.Message));
            }
        }

        return RouteOf(scene, estimator, seconds);
    }

    private static Route RouteOf(Scene scene, CostEstimator estimator, double seconds)
    {
        JobCost cost = estimator.Of(scene, seconds);

        // Starting the tool and compiling the model's code, which the jobs of a batch would share.
        double startUpSeconds = scene.Model switch { Models.Baked => 1.05, Models.Wave => 0.55, _ => 0.3 };
        return new Route(scene.Model, cost with { Seconds = startUpSeconds + cost.Seconds });
    }
}
