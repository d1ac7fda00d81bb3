using Fdtd.Core.Simd;

namespace Fdtd.Core.Baking.Convolution;

/// <summary>Overlap-save convolution with one run of equal partitions.</summary>
internal sealed unsafe class Stage<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The most vectors that one step of a product reads, so that steps can be dealt out evenly.</summary>
    private const int ReadsPerStep = 4096;

    // The cost of a bin, in reads of one vector from memory.
    private const int TransformCost = 3;
    private const int OutputCost = 2;

    private readonly PartitionRun run;

    /// <summary>The blocks in one tick, or 1 if they are longer.</summary>
    private readonly int batch;
    private readonly Modulator<T> modulator;
    private readonly LaneFft<T> fft;
    private readonly nint[] scratches;
    private readonly GroupFilter<T>[] filters;
    private readonly OutputSum[] sums;

    /// <summary>What is done at each of the ticks that one block lasts.</summary>
    private readonly Step[][] schedule;

    public Stage(PartitionRun run, int tickFrames, Shared shared)
    {
        this.run = run;
        batch = Math.Max(1, tickFrames / run.Block);
        modulator = shared.Modulator;
        fft = new LaneFft<T>(2 * run.Block, shared.Pool);
        scratches = new nint[shared.Workers];
        for (int worker = 0; worker < scratches.Length; worker++)
        {
            scratches[worker] = (nint)shared.Pool.Allocate<float>(fft.Length * ComplexLanes<T>.Floats);
        }

        filters =
        [
            .. shared.Groups.Index().Where(group => run.CountFor(group.Item.Length) > 0).Select(group =>
                new GroupFilter<T>(group.Index, group.Item, run, batch, fft, (float*)scratches[0], shared.Pool))
                .OrderByDescending(filter => filter.ReadsPerBin),
        ];
        int[] places = [.. Enumerable.Range(0, fft.Length).Select(fft.BitReversed)];
        sums =
        [
            .. filters.SelectMany(filter => filter.Paths.ToArray()).GroupBy(path => path.Output).Select(paths =>
                new OutputSum([.. paths.Select(path => (nint)path.Product)], places, shared.Pending[paths.Key])),
        ];
        schedule = run.Block > tickFrames
            ? Spread([.. filters.Index().SelectMany(SmallSteps), .. OutputSteps()], run.Block / tickFrames)
            : [[.. filters.Select((_, index) => new Step(Work.Filter, index)), .. OutputSteps()]];
    }

    private enum Work
    {
        /// <summary>A transform and a whole product, for each block of the tick.</summary>
        Filter,
        Transform,
        Multiply,
        Output,
    }

    /// <summary>Does the work that is scheduled for the tick that ends at this frame count.</summary>
    public void Tick(long frames)
    {
        float* scratch = (float*)scratches[0];
        foreach (Step step in schedule[frames % run.Block * schedule.Length / run.Block])
        {
            switch (step.Work)
            {
                case Work.Filter:
                    Filter(step.Index, frames, scratch);
                    break;
                case Work.Transform:
                    Transform(filters[step.Index], frames / run.Block, scratch);
                    break;
                case Work.Multiply:
                    filters[step.Index].Multiply(frames / run.Block, step.FirstBin, step.EndBin, scratch);
                    break;
                default:
                    Output(step.Index, frames);
                    break;
            }
        }
    }

    /// <summary>The same on several threads, for a stage whose block is no longer than a tick.</summary>
    public void TickInParallel(long frames)
    {
        Workers.ForEach(filters.Length, scratches.Length, (i, worker) => Filter(i, frames, (float*)scratches[worker]));
        Workers.ForEach(sums.Length, scratches.Length, (i, _) => Output(i, frames));
    }

    public void Clear()
    {
        new Span<float>((float*)scratches[0], fft.Length * ComplexLanes<T>.Floats).Clear();
        Array.ForEach(filters, filter => filter.Clear());
    }

    private static Step[][] Spread(Step[] steps, int ticks)
    {
        List<Step>[] shares = [.. Enumerable.Range(0, ticks).Select(_ => new List<Step>())];
        double total = steps.Sum(step => (double)step.Cost), done = 0;
        foreach (Step step in steps)
        {
            shares[(int)((done + (step.Cost / 2.0)) / total * ticks)].Add(step);
            done += step.Cost;
        }

        return [.. shares.Select(share => share.ToArray())];
    }

    private IEnumerable<Step> SmallSteps((int Index, GroupFilter<T> Item) filter)
    {
        yield return new Step(Work.Transform, filter.Index, TransformCost * fft.Length);
        int reads = filter.Item.ReadsPerBin, width = Math.Max(1, ReadsPerStep / reads);
        for (int bin = 0; bin < fft.Length; bin += width)
        {
            int end = Math.Min(bin + width, fft.Length);
            yield return new Step(Work.Multiply, filter.Index, reads * (end - bin), bin, end);
        }
    }

    private IEnumerable<Step> OutputSteps() =>
        sums.Select((_, index) => new Step(Work.Output, index, OutputCost * fft.Length));

    private void Filter(int index, long frames, float* scratch)
    {
        for (long last = frames / run.Block, block = last - batch + 1; block <= last; block++)
        {
            Transform(filters[index], block, scratch);
            filters[index].Multiply(block, 0, fft.Length, scratch);
        }
    }

    private void Transform(GroupFilter<T> filter, long block, float* scratch) =>
        fft.Forward(modulator.From(filter.Group, (block - 2) * run.Block), filter.SpectrumOf(block, scratch));

    private void Output(int index, long frames)
    {
        for (long last = frames / run.Block, block = last - batch + 1; block <= last; block++)
        {
            sums[index].AddAt(((block - 1) * run.Block) + run.FirstTap, (int)(block % batch));
        }
    }

    /// <summary>What all stages of a convolver have in common. Pending holds each output's ring of samples.</summary>
    public sealed record Shared(
        OrderGroup[] Groups, Modulator<T> Modulator, float[][] Pending, int Workers, PinnedPool Pool);

    private readonly record struct Step(Work Work, int Index, int Cost = 0, int FirstBin = 0, int EndBin = 0);
}
