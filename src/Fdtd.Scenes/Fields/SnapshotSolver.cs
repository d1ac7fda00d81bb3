using Fdtd.Core;
using Fdtd.Core.Baking;
using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Solver;
using Fdtd.Core.Wave;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Fields;

/// <summary>
/// The direct solver beside a baked model, which has no field of its own. Sound older than the baked response has died
/// away, so the solver starts from silence that long before each snapshot and rests in between.
/// </summary>
internal sealed class SnapshotSolver : IDisposable
{
    /// <summary>Blocks are short, so that an interruption is noticed soon on a large grid.</summary>
    private const int BlockFrames = 64;

    /// <summary>The source fades in over the first tenth of the lead.</summary>
    private const double UnfadedShare = 0.9;

    private readonly Scene scene;
    private readonly Backend backend;
    private readonly FieldWatch watch;
    private readonly WaveModel solver;
    private readonly float[] ignoredOutput;
    private long framesWanted;

    /// <summary>Input that an interruption kept from the solver.</summary>
    private float[] backlog = [];

    public SnapshotSolver(Scene scene, Backend backend, BakedModel baked, FieldWatch watch)
    {
        // The response ends when the mics fall silent; the far corners of the domain do so a little later.
        double crossingSeconds =
            scene.Compartments.Max(compartment => compartment.SizeMetres.Length) / scene.Air.SpeedMetresPerSecond;
        double leadSeconds = (baked.ResponseSeconds + crossingSeconds) / UnfadedShare;
        (this.scene, this.backend, this.watch) = (scene, backend, watch with { LeadSeconds = leadSeconds });
        solver = new WaveModel(scene, backend, baked.SampleRateHz);
        solver.Watch(this.watch);
        ignoredOutput = new float[BlockFrames * solver.Outputs.Count];
        framesWanted = (long)(watch.TimesSeconds[^1] * baked.SampleRateHz) + solver.LatencyFrames + BlockFrames;
    }

    /// <summary>The length of sound that is stepped: the lead before each time, less where leads overlap.</summary>
    public static double SteppedSeconds(IReadOnlyList<double> timesSeconds, double leadSeconds) =>
        timesSeconds.Zip(timesSeconds.Prepend(0), (time, before) => Math.Min(time - before, leadSeconds)).Sum();

    public string DescribeCost()
    {
        double lead = watch.LeadSeconds!.Value;
        double steppedSeconds = SteppedSeconds(watch.TimesSeconds, lead);
        double wallSeconds = watch.Compartments.Sum(compartment =>
            (scene.Walls.Any(wall => wall.Compartment == compartment && wall.Rotor is not null)
                ? watch.TimesSeconds[^1]
                : steppedSeconds)
            * WaveCost.SecondsPerStep(scene, compartment, backend) / Grid.For(scene, compartment).TimeStepSeconds);
        return $"A baked model has no field, so the direct solver runs for up to {lead:0.###} s before each snapshot: "
            + $"{steppedSeconds:0.###} s of sound, which should take {HumanReadable.Time(wallSeconds)}.";
    }

    /// <summary>Returns early when cancelled, in a state that can be saved.</summary>
    public void Feed(ReadOnlySpan<float> input, CancellationToken cancellation)
    {
        ReadOnlySpan<float> rest = backlog is [] ? input : [.. backlog, .. input];
        rest = rest[..(int)Math.Min(rest.Length, framesWanted)];
        while (!rest.IsEmpty && !cancellation.IsCancellationRequested)
        {
            int frames = Math.Min(rest.Length, BlockFrames);
            solver.Process(rest[..frames], ignoredOutput);
            rest = rest[frames..];
            framesWanted -= frames;
        }

        backlog = rest.ToArray();
    }

    /// <summary>Feeds silence for as long as the solver's latency outlasts the baked model's.</summary>
    public void Finish(CancellationToken cancellation)
    {
        while (framesWanted > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            Feed(new float[BlockFrames], cancellation);
        }
    }

    public void Persist(StateArchive archive)
    {
        archive.Value(ref framesWanted);
        Array.Resize(ref backlog, archive.Count(backlog.Length, 1 << 26));
        archive.Values(backlog.AsSpan());
        solver.Persist(archive);
    }

    public void Dispose() => solver.Dispose();
}
