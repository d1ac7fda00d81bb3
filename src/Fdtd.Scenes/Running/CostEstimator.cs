using Fdtd.Core.Baking;
using Fdtd.Core.Baking.Recording;
using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Registry;
using Fdtd.Core.Solver;
using Fdtd.Core.Wave;
using Fdtd.Scenes.Fields;

namespace Fdtd.Scenes.Running;

/// <summary>What a run should need.</summary>
/// <param name="Seconds">The wall-clock time on the back end that it was estimated for.</param>
/// <param name="MemoryBytes">The memory beyond the runtime's own.</param>
internal readonly record struct CostEstimate(double Seconds, long MemoryBytes);

/// <summary>Estimates runs, for a check or a batch. A sweep's grids are mostly alike, so each is timed once.</summary>
/// <param name="open">Opens the back end to time, if one is needed.</param>
/// <param name="isBaked">Tells whether a scene's responses will be in the cache; null to count every bake.</param>
internal sealed class CostEstimator(Func<Backend> open, Predicate<Scene>? isBaked = null) : IDisposable
{
    /// <summary>Reading the scene, building the model, and waiting for the disk.</summary>
    private const double SetUpSeconds = 0.05;

    /// <summary>For each second of audio, an empirical model with its files takes no more than this.</summary>
    private const double EmpiricalSeconds = 0.015;

    private const double PictureSeconds = 0.3;
    private const long BufferBytes = 16_000_000;

    private readonly Dictionary<(int, int, Boundary, int, int, int), double> secondsPerStep = [];

    /// <summary>The back end that was timed; null until a scene needs one.</summary>
    public Backend? Backend { get; private set; }

    /// <summary>The time to start a process and compile a model's code, which the jobs of a batch share.</summary>
    public static double StartUpSeconds(ModelKind kind) => kind.IsBaked ? 1.05 : kind.IsDirect ? 0.55 : 0.3;

    /// <summary>About the size of a checkpoint that holds fields. Without them it is a few megabytes.</summary>
    public static long CheckpointBytes(Scene scene) => ModelKind.Of(scene) is var kind
        && (kind.IsDirect || (kind.IsBaked && scene.Snapshots.TimesSeconds.Length > 0)) ? FieldBytes(scene)
        : kind.IsBaked ? SteppedBytes(scene) : 0;

    public CostEstimate Of(Scene scene, double audioSeconds)
    {
        var kind = ModelKind.Of(scene);
        double[] snapshots = [.. scene.Snapshots.TimesSeconds.Where(time => time <= audioSeconds)];
        (double seconds, long bytes) = kind.IsDirect ? (DirectSeconds(scene) * audioSeconds, FieldBytes(scene))
            : kind.IsBaked ? Baked(scene, audioSeconds, snapshots)
            : (EmpiricalSeconds * audioSeconds, 0L);
        int pictures = kind.UsesBackend && scene.Snapshots.Draw ? snapshots.Length * scene.Compartments.Length : 0;
        return new CostEstimate(SetUpSeconds + seconds + (PictureSeconds * pictures), BufferBytes + bytes);
    }

    public void Dispose() => Backend?.Dispose();

    private static long FieldBytes(Scene scene) =>
        scene.Compartments.Select((_, compartment) => WaveCost.Of(scene, compartment).MemoryBytes).Sum();

    private static long SteppedBytes(Scene scene) =>
        SteppedCompartments.Of(scene).Sum(compartment => WaveCost.Of(scene, compartment).MemoryBytes);

    /// <summary>The direct solver runs for a response's length before each snapshot.</summary>
    private (double Seconds, long Bytes) Baked(Scene scene, double audioSeconds, double[] snapshots)
    {
        var cost = BakeCost.Of(scene, compartment => DirectSeconds(scene, compartment));
        double spared = isBaked?.Invoke(scene) == true ? cost.BakeSeconds : 0;
        double stepped = SnapshotSolver.SteppedSeconds(snapshots, cost.ResponseSeconds);
        double turning = (audioSeconds + snapshots.LastOrDefault() - stepped)
            * SteppedCompartments.Of(scene).Sum(compartment => SecondsOnCpu(scene, compartment));
        return (
            cost.Seconds(audioSeconds) - spared + (stepped * DirectSeconds(scene)) + turning,
            cost.MemoryBytes + SteppedBytes(scene));
    }

    /// <summary>A baked model steps turning walls on the CPU, wherever it bakes.</summary>
    private double SecondsOnCpu(Scene scene, int compartment)
    {
        if ((Backend ??= open()) is CpuBackend)
        {
            return DirectSeconds(scene, compartment);
        }

        using var cpu = new CpuBackend();
        return WaveCost.SecondsPerStep(scene, compartment, cpu) / Grid.For(scene, compartment).TimeStepSeconds;
    }

    private double DirectSeconds(Scene scene) =>
        scene.Compartments.Select((_, compartment) => DirectSeconds(scene, compartment)).Sum();

    /// <summary>The direct solver's time for one second of sound.</summary>
    private double DirectSeconds(Scene scene, int compartment)
    {
        var grid = Grid.For(scene, compartment);
        Boundary boundary = scene.Compartments[compartment].Boundary;
        var kind = (grid.Nx, grid.Ny, boundary, scene.Walls.Length, scene.Rotors.Length, scene.Mics.Length);
        if (!secondsPerStep.TryGetValue(kind, out double seconds))
        {
            secondsPerStep[kind] = seconds = WaveCost.SecondsPerStep(scene, compartment, Backend ??= open());
        }

        return seconds / grid.TimeStepSeconds;
    }
}
