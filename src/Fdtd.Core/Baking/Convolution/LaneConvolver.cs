using System.Numerics;
using Fdtd.Core.Simd;

namespace Fdtd.Core.Baking.Convolution;

/// <summary>
/// Non-uniformly partitioned convolution. It gathers frames into ticks, short blocks of fixed length, and every stage
/// does a share of its work at each tick.
/// </summary>
internal sealed class LaneConvolver<T> : Convolver
    where T : unmanaged, ILanes<T>
{
    private const int FramesPerTask = 512;

    private readonly PinnedPool pool = new();
    private readonly ConvolverPorts ports;
    private readonly int workers;
    private readonly int longestBlock;
    private readonly InputHistory history;
    private readonly Modulator<T> modulator;
    private readonly Stage<T>[] stages;

    /// <summary>For each output, a ring buffer of what the stages have added so far.</summary>
    private readonly float[][] pending;
    private long frames;

    public LaneConvolver(IReadOnlyList<TurningPath> paths, ConvolverPorts ports, Partitioning partitioning, int threads)
    {
        PartitionRun[] runs = partitioning.Runs;
        OrderGroup[] groups = OrderGroup.Of(paths, T.Count);
        this.ports = ports;
        workers = Math.Clamp(groups.Length, 1, threads);
        LatencyFrames = partitioning.TickFrames;
        longestBlock = Math.Max(runs[^1].Block, LatencyFrames);

        // The history must reach the oldest frame that still sounds, and then the start of a longest block.
        int remembered = runs[^1].EndTap + (2 * (longestBlock + runs[^1].Block));
        history = new InputHistory(ports.Signals, ports.Rotors, remembered);

        // A later run reads its two blocks while a third comes in.
        modulator = new Modulator<T>(groups, (runs.Length > 1 ? 4 : 2) * longestBlock, pool);
        uint ahead = BitOperations.RoundUpToPowerOf2((uint)(runs[^1].FirstTap + longestBlock + LatencyFrames));
        pending = [.. Enumerable.Range(0, ports.Outputs).Select(_ => new float[ahead])];
        stages =
        [
            .. runs.Select((run, index) =>
                new Stage<T>(run, LatencyFrames, new(groups, modulator, pending, index == 0 ? workers : 1, pool))),
        ];
    }

    public override int LatencyFrames { get; }

    public override void Process(ReadOnlySpan<float> signals, ReadOnlySpan<double> angles, Span<float> outputs)
    {
        for (int done = 0, total = outputs.Length / ports.Outputs, count; done < total; done += count)
        {
            count = (int)Math.Min(total - done, LatencyFrames - (frames % LatencyFrames));
            history.Write(
                frames,
                signals.Slice(done * ports.Signals, count * ports.Signals),
                angles.Slice(done * ports.Rotors, count * ports.Rotors));
            Advance(count, outputs.Slice(done * ports.Outputs, count * ports.Outputs));
        }
    }

    // The spectra are hundreds of times the size of the input they came from, so the input is kept and played again.
    public override void Persist(StateArchive archive)
    {
        long end = frames;
        archive.Value(ref end);
        long first = history.Persist(archive, end);
        if (!archive.IsRestoring)
        {
            return;
        }

        modulator.Clear();
        Array.ForEach(stages, stage => stage.Clear());
        Array.ForEach(pending, Array.Clear);
        float[] unused = new float[LatencyFrames * ports.Outputs];
        frames = Math.Min(end, (first + longestBlock - 1) / longestBlock * longestBlock);
        while (frames < end)
        {
            Advance((int)Math.Min(LatencyFrames, end - frames), unused);
        }
    }

    /// <summary>Processes frames that are already in the history and lie within one tick.</summary>
    private void Advance(int count, Span<float> outputs)
    {
        for (int output = 0; output < ports.Outputs; output++)
        {
            float[] ring = pending[output];
            Span<float> due = ring.AsSpan((int)((frames - LatencyFrames) & (ring.Length - 1)), count);
            for (int i = 0; i < count; i++)
            {
                outputs[(i * ports.Outputs) + output] = due[i];
            }

            due.Clear();
        }

        frames += count;
        if (frames % LatencyFrames == 0)
        {
            Tick();
        }
    }

    private void Tick()
    {
        if (workers > 1)
        {
            StartInParallel();
        }
        else
        {
            modulator.Add(history, frames - LatencyFrames, LatencyFrames);
            stages[0].Tick(frames);
        }

        foreach (Stage<T> stage in stages.AsSpan(1))
        {
            stage.Tick(frames);
        }
    }

    private void StartInParallel()
    {
        int count = Math.Min(FramesPerTask, LatencyFrames);
        long first = frames - LatencyFrames;
        Workers.ForEach(
            LatencyFrames / count, workers, (task, _) => modulator.Add(history, first + (task * count), count));
        stages[0].TickInParallel(frames);
    }
}
