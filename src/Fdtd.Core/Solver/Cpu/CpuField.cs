using System.Runtime.CompilerServices;
using Fdtd.Core.Simd;

namespace Fdtd.Core.Solver.Cpu;

/// <summary>Steps a problem in float32 with time tiling: many steps for each pass over memory.</summary>
/// <remarks>
/// A sweep climbs the grid in strips of a few rows. At each height it takes all its steps, each on a strip one row
/// lower than the step before, or two for the fitted scheme, which is just what the stencil allows:
/// <code>
/// rows ↑      ▓▓
///             ▓▓ ▓▓
///             ░░ ▓▓ ▓▓        ▓ this height, ░ done before
///             ░░ ░░ ▓▓
///      step   0  1  2
/// </code>
/// One thread runs a whole sweep. Another starts the next sweep as soon as the first has moved far enough up. No row
/// belongs to a thread, so there are no seams and no barriers.
/// </remarks>
internal sealed unsafe class CpuField<T> : IField
    where T : unmanaged, ILanes<T>
{
    private readonly PinnedPool pool = new();
    private readonly DiscreteProblem problem;
    private readonly Tiling tiling;
    private readonly FieldMemory memory;
    private readonly IStencil stencil;
    private readonly SourceWriter sources;
    private readonly ImpedanceStepper? impedances;
    private readonly RingStepper<T> ring;
    private readonly ReceiverReader receivers;
    private readonly SweepQueue queue;
    private readonly WorkerTeam team;
    private readonly nint[] partialSums;
    private readonly int sourcesPerStep;

    /// <summary>For each injection of a step, how many patches or frames it may name.</summary>
    private readonly uint[] patchCounts;
    private Job job;

    public CpuField(DiscreteProblem problem, Tiling tiling)
    {
        this.problem = problem;
        this.tiling = tiling;
        sourcesPerStep = problem.SourcesPerStep;
        patchCounts =
        [
            .. Enumerable.Repeat((uint)problem.Sources.Length, sourcesPerStep),
            .. problem.Zones.SelectMany(zone => Enumerable.Repeat((uint)zone.Frames.Length, zone.Blends)),
        ];
        var plan = new RowPlan(problem, T.Count);
        memory = new FieldMemory(problem, plan, T.Count, pool);
        stencil = (problem.Fitted, IsLossy: problem.Viscosity != 0 || problem.Air.Keep != 1) switch
        {
            (null, false) => new Stencil<T, Without>(problem, plan, memory, pool),
            (null, true) => new Stencil<T, With>(problem, plan, memory, pool),
            (_, false) => new FittedStencil<T, Without>(problem, plan, memory, tiling, pool),
            (_, true) => new FittedStencil<T, With>(problem, plan, memory, tiling, pool),
        };
        sources = new SourceWriter(problem, memory);
        impedances = problem.ImpedanceCells.Length == 0 ? null : new ImpedanceStepper(problem, memory, pool);
        ring = new RingStepper<T>(problem, memory.Stride, pool);
        receivers = new ReceiverReader(problem, memory, pool);
        partialSums = new nint[tiling.Threads];
        for (int worker = 0; worker < tiling.Threads; worker++)
        {
            partialSums[worker] = (nint)pool.Allocate<float>(tiling.StepsPerSweep * receivers.SumsPerStep);
        }

        queue = new SweepQueue(tiling.Threads, pool);
        team = new WorkerTeam(tiling.Threads, Work);
    }

    public void Advance(int steps, ReadOnlySpan<SourceInjection> injections, Span<float> readings)
    {
        for (int i = 0; i < steps * patchCounts.Length;)
        {
            foreach (uint count in patchCounts)
            {
                ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)injections[i++].Patch, count);
            }
        }

        sources.Begin(injections[..(steps * problem.InjectionsPerStep)]);
        ring.Begin(memory.Before);
        impedances?.Begin(memory.Before);
        fixed (SourceInjection* firstInjection = injections)
        fixed (float* firstReading = readings[..(steps * problem.Receivers.Length)])
        {
            job =
                new Job { FirstSweep = queue.End, Steps = steps, Injections = firstInjection, Readings = firstReading };
            queue.Enqueue((steps + tiling.StepsPerSweep - 1) / tiling.StepsPerSweep);
            team.Wake();
            Work(0);
            queue.Await(queue.End - 1, SweepQueue.Finished);
        }

        if (steps % 2 == 1)
        {
            memory.SwapPressures();
        }
    }

    public void Read(StatePart part, long start, Span<float> values)
    {
        memory.Read(part, start, values);
        GC.KeepAlive(pool);
    }

    public void Write(StatePart part, long start, ReadOnlySpan<float> values)
    {
        memory.Write(part, start, values);
        GC.KeepAlive(pool);
    }

    public void Dispose() => team.Dispose();

    private void Work(int worker)
    {
        while (queue.TryTake(out long sweep))
        {
            Sweep(sweep, worker);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(long sweep, int worker)
    {
        float* sums = (float*)partialSums[worker];
        int skew = problem.RowsReached;
        int firstStep = (int)(sweep - job.FirstSweep) * tiling.StepsPerSweep;
        int steps = Math.Min(tiling.StepsPerSweep, job.Steps - firstStep);
        int rows = tiling.RowsPerStrip;
        int topRow = problem.Ny - 1;
        int clearBelow = 0;
        for (int front = 1; front - (skew * (steps - 1)) < topRow; front += rows)
        {
            // The sweep ahead must have left the next strip too, or prefetching would steal its cache lines.
            int reach = front + (2 * rows) + skew;
            if (clearBelow <= reach && (clearBelow = queue.RowOf(sweep - 1)) <= reach)
            {
                // Waiting for extra rows keeps this thread out of the cache lines that the one ahead is still writing.
                queue.Await(sweep - 1, reach + 1 + (topRow / (4 * tiling.Threads)));
            }

            (int from, int to) = (Math.Min(front + rows + skew - 1, topRow), Math.Min(reach, topRow));
            var now = new RowPrefetch(memory.Now, memory.Stride, from, to, steps);
            var before = new RowPrefetch(memory.Before, memory.Stride, from, to, steps);
            var layers = new RowPrefetch(memory.ColumnMemories, memory.ColumnMemoriesPerRow, from, to, steps);
            int step = Math.Max(0, (front - topRow + skew) / skew);
            for (int row = front - (skew * step); step < steps && row + rows > 1; step++, row -= skew)
            {
                (int first, int end) = (Math.Max(row, 1), Math.Min(row + rows, topRow));
                StepStrip(firstStep + step, first, end, sums + (step * receivers.SumsPerStep), worker);
                now.Step();
                before.Step();
                layers.Step();
            }

            queue.Report(sweep, Math.Clamp(front + rows - (skew * (steps - 1)), 0, topRow));
        }

        receivers.Finish(sums, job.Readings + ((nint)firstStep * problem.Receivers.Length), steps);
        queue.Report(sweep, SweepQueue.Finished);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StepStrip(int step, int firstRow, int endRow, float* sums, int worker)
    {
        float* now = (step & 1) == 0 ? memory.Now : memory.Before;
        float* next = (step & 1) == 0 ? memory.Before : memory.Now;
        SourceInjection* injections = job.Injections + ((nint)step * problem.InjectionsPerStep);
        stencil.Step(now, next, firstRow, endRow, injections + sourcesPerStep, worker);
        sources.Add(injections, next, firstRow, endRow);
        impedances?.Step(now, next, firstRow, endRow);
        ring.Step(now, next, firstRow, endRow);
        receivers.Gather(sums, next, firstRow, endRow);
    }

    /// <summary>The arguments of one call to Advance. A worker reads them only while it runs a sweep.</summary>
    private struct Job
    {
        public long FirstSweep;
        public int Steps;
        public SourceInjection* Injections;
        public float* Readings;
    }
}
