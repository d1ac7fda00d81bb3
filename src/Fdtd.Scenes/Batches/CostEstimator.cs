using Fdtd.Core.Baking;
using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Solver;
using Fdtd.Core.Wave;

namespace Fdtd.Scenes.Batches;

/// <summary>
/// Estimates jobs one after another. A sweep's grids are mostly alike, so each kind is timed only once.
/// </summary>
/// <param name="open">Opens the back end to time, if one is needed.</param>
/// <param name="bakes">Null to count every bake, as if the cache were empty.</param>
internal sealed class CostEstimator(Func<Backend> open, SharedBakes? bakes = null) : IDisposable
{
    /// <summary>Reading the scene, building the model, and waiting for the disk.</summary>
    private const double SetUpSeconds = 0.05;

    /// <summary>For each second of audio, an empirical model with its files takes no more than this.</summary>
    private const double EmpiricalSeconds = 0.015;

    private const double PictureSeconds = 0.3;
    private const long BufferBytes = 16_000_000;

    private readonly Dictionary<(int, int, Boundary, int, int, int), double> secondsPerStep = [];
    private Backend? backend;

    private Backend Backend => backend ??= open();

    public JobCost Of(Scene scene, double audioSeconds)
    {
        IEnumerable<int> compartments = Enumerable.Range(0, scene.Compartments.Length);
        (double seconds, long bytes) = scene.Model switch
        {
            Models.Wave => (
                compartments.Sum(compartment => DirectSeconds(scene, compartment)) * audioSeconds,
                compartments.Sum(compartment => WaveCost.Of(scene, compartment).MemoryBytes)),
            Models.Baked => Baked(scene, audioSeconds),
            _ => (EmpiricalSeconds * audioSeconds, 0L),
        };
        int pictures = Models.UsesBackend(scene.Model) && scene.Snapshots.Draw
            ? scene.Snapshots.TimesSeconds.Count(time => time <= audioSeconds) * scene.Compartments.Length
            : 0;
        return new JobCost(SetUpSeconds + seconds + (PictureSeconds * pictures), BufferBytes + bytes);
    }

    public void Dispose() => backend?.Dispose();

    /// <summary>The direct solver runs for a response's length before each snapshot.</summary>
    private (double Seconds, long Bytes) Baked(Scene scene, double audioSeconds)
    {
        var cost = BakeCost.Of(scene, compartment => DirectSeconds(scene, compartment));
        double spared = bakes?.Spares(scene) == true ? cost.BakeSeconds : 0;
        double stepped = 0, before = 0;
        foreach (double time in scene.Snapshots.TimesSeconds.Where(time => time <= audioSeconds))
        {
            (stepped, before) = (stepped + Math.Min(time - before, cost.ResponseSeconds), time);
        }

        double snapshots =
            stepped > 0
                ? stepped * scene.Compartments.Select((_, compartment) => DirectSeconds(scene, compartment)).Sum()
                : 0;
        return (cost.Seconds(audioSeconds) - spared + snapshots, cost.MemoryBytes);
    }

    /// <summary>For one second of sound.</summary>
    private double DirectSeconds(Scene scene, int compartment)
    {
        var grid = Grid.For(scene, compartment);
        Boundary boundary = scene.Compartments[compartment].Boundary;
        var kind = (grid.Nx, grid.Ny, boundary, scene.Walls.Length, scene.Rotors.Length, scene.Mics.Length);
        if (!secondsPerStep.TryGetValue(kind, out double seconds))
        {
            secondsPerStep[kind] = seconds = WaveCost.SecondsPerStep(scene, compartment, Backend);
        }

        return seconds / grid.TimeStepSeconds;
    }
}
