using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Fdtd.Core.Simd;

namespace Fdtd.Core.Baking.Convolution;

/// <summary>
/// One group of orders in one run of partitions. For each path, Z[k] = Σ_lanes Σ_p H_p[k] · X_(block − p)[k], where H_p
/// is the spectrum of partition p and X that of the last two blocks of the modulated signal.
/// </summary>
internal sealed unsafe class GroupFilter<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>All paths process this many bins before moving on, so that X stays in the cache.</summary>
    private const int BinsPerTurn = 32;

    private readonly int bins;
    private readonly int depth;

    /// <summary>The number of blocks whose Z are kept at once.</summary>
    private readonly int batch;
    private readonly Path[] paths;

    /// <summary>Padded, so that the same bin of different spectra falls in different cache sets.</summary>
    private readonly long spectrumFloats;

    /// <summary>
    /// The frequency-domain delay line of X. Null if only one is needed, since scratch memory is more likely to be in
    /// the cache.
    /// </summary>
    private readonly float* spectra;

    public GroupFilter(
        int index, OrderGroup group, PartitionRun run, int batch, LaneFft<T> fft, float* scratch, PinnedPool pool)
    {
        this.batch = batch;
        Group = index;
        bins = fft.Length;
        spectrumFloats = (bins + 3L) * ComplexLanes<T>.Floats;
        depth = run.CountFor(group.Length);
        spectra = depth > 1 ? pool.Allocate<float>(depth * spectrumFloats) : null;
        List<Path> reached = [];
        foreach (TurningPath path in group.Paths.Where(path => run.CountFor(group.LengthOn(path)) > 0))
        {
            int partitions = run.CountFor(group.LengthOn(path));
            float* filter = pool.Allocate<float>((long)partitions * bins * ComplexLanes<T>.Floats);
            for (int p = 0; p < partitions; p++)
            {
                LayOut(group.OrdersOn(path), run.FirstTap + (p * run.Block), scratch);
                fft.Forward(new LaneFft<T>.Stored(scratch), scratch);
                Interleave(scratch, filter + (p * ComplexLanes<T>.Floats), partitions);
            }

            reached.Add(new Path(path.Output, partitions, filter, pool.Allocate<float>(2 * bins * batch)));
        }

        paths = [.. reached];
    }

    public int Group { get; }

    public ReadOnlySpan<Path> Paths => paths;

    /// <summary>The vectors that <see cref="Multiply"/> reads for each bin.</summary>
    public int ReadsPerBin => depth + paths.Sum(path => path.Partitions);

    /// <summary>Where the X of a block belongs.</summary>
    public float* SpectrumOf(long block, float* scratch) =>
        depth > 1 ? spectra + (block % depth * spectrumFloats) : scratch;

    /// <summary>Computes Z for a range of bins.</summary>
    public void Multiply(long block, int firstBin, int endBin, float* scratch)
    {
        float* newest = SpectrumOf(block, scratch);
        nint slot = (nint)(block % depth), product = (nint)(block % batch * 2 * bins);
        for (int bin = firstBin; bin < endBin; bin += BinsPerTurn)
        {
            foreach (Path path in paths)
            {
                MultiplyPath(path, newest, slot, product, bin, Math.Min(bin + BinsPerTurn, endBin));
            }
        }
    }

    public void Clear()
    {
        NativeMemory.Clear(spectra, depth > 1 ? (nuint)(depth * spectrumFloats * sizeof(float)) : 0);
        foreach (Path path in paths)
        {
            new Span<float>(path.Product, 2 * bins * batch).Clear();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyPath(Path path, float* newest, nint slot, nint product, nint firstBin, nint endBin)
    {
        nint stride = (nint)spectrumFloats, round = depth * stride, partitions = path.Partitions;
        float* h = path.Filter + (firstBin * partitions * ComplexLanes<T>.Floats);
        for (nint k = firstBin; k < endBin; k++)
        {
            T realReal = T.Broadcast(
                0), imaginaryImaginary = realReal, realImaginary = realReal, imaginaryReal = realReal;
            float* x = newest + (k * ComplexLanes<T>.Floats);
            for (nint p = 0; p < partitions; p++, h += ComplexLanes<T>.Floats)
            {
                ComplexLanes<T> filter = ComplexLanes<T>.Load(h), signal = ComplexLanes<T>.Load(x);
                realReal = T.MultiplyAdd(filter.Real, signal.Real, realReal);
                imaginaryImaginary = T.MultiplyAdd(filter.Imaginary, signal.Imaginary, imaginaryImaginary);
                realImaginary = T.MultiplyAdd(filter.Real, signal.Imaginary, realImaginary);
                imaginaryReal = T.MultiplyAdd(filter.Imaginary, signal.Real, imaginaryReal);
                x += p == slot ? round - stride : -stride;
            }

            T.StoreSums(path.Product + product + (2 * k), realReal - imaginaryImaginary, realImaginary + imaginaryReal);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Interleave(float* spectrum, float* filter, long partitions)
    {
        for (long at = 0; at < bins * ComplexLanes<T>.Floats; at += ComplexLanes<T>.Floats)
        {
            ComplexLanes<T>.Load(spectrum + at).Store(filter + (at * partitions));
        }
    }

    /// <summary>One partition of each order in its lane, followed by as many zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LayOut(IEnumerable<OrderSample[]> orders, int firstTap, float* target)
    {
        new Span<float>(target, bins * ComplexLanes<T>.Floats).Clear();
        OrderSample[][] lanes = [.. orders];
        for (int i = 0; i < bins / 2; i++, target += ComplexLanes<T>.Floats)
        {
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                if (firstTap + i < lanes[lane].Length)
                {
                    (target[lane], target[T.Count + lane]) = lanes[lane][firstTap + i];
                }
            }
        }
    }

    /// <summary>One path's H, ordered by bin and then by partition, and its Z as complex pairs.</summary>
    public readonly struct Path(int output, int partitions, float* filter, float* product)
    {
        public readonly int Output = output;
        public readonly int Partitions = partitions;
        public readonly float* Filter = filter;
        public readonly float* Product = product;
    }
}
