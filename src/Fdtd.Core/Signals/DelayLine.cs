using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Fdtd.Core.Signals;

/// <summary>
/// A delay line with any number of moving read points, a block at a time. It interpolates with the Lagrange
/// polynomial through eight frames, whose weights fill one vector.
/// </summary>
internal sealed class DelayLine
{
    /// <summary>Added to every delay, since interpolation needs frames on both sides.</summary>
    public const int LatencyFrames = 3;

    private const int Block = Glide.BlockFrames;
    private const int Points = 8;

    /// <summary>Entry p holds each weight's coefficient of the fraction to the power p.</summary>
    private static readonly Vector256<float>[] Polynomials = ExpandWeights();

    // The first frames are repeated past the end, so that a read never has to wrap.
    private readonly float[] ring;
    private readonly float[] fractions = new float[Block];
    private readonly int[] firsts = new int[Block];
    private readonly int mask;
    private int blockStart;

    // An explicit static constructor builds the tables with the first instance, and not on the audio thread.
    static DelayLine()
    {
    }

    public DelayLine(double longestFrames)
    {
        mask = (int)BitOperations.RoundUpToPowerOf2((uint)(longestFrames + (2 * Block))) - 1;
        ring = new float[mask + 1 + Block];
    }

    /// <summary>Takes the next block. Reads then count back from its frames.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ReadOnlySpan<float> block)
    {
        blockStart = (blockStart + Block) & mask;
        block[..Block].CopyTo(ring.AsSpan(blockStart));
        if (blockStart == 0)
        {
            block[..Block].CopyTo(ring.AsSpan(mask + 1));
        }
    }

    /// <summary>The block as it was a whole number of frames ago, with no latency added.</summary>
    public ReadOnlySpan<float> Delayed(int frames) => ring.AsSpan((blockStart - frames) & mask, Block);

    /// <summary>The block at a moving delay in frames. A delay below zero counts as zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(in Glide delayFrames, Span<float> output)
    {
        Locate(delayFrames);
        ref float samples = ref MemoryMarshal.GetArrayDataReference(ring);
        Vector256<float>[] c = Polynomials;
        (Vector256<float> c7, Vector256<float> c6, Vector256<float> c5, Vector256<float> c4) = (c[7], c[6], c[5], c[4]);
        (Vector256<float> c3, Vector256<float> c2, Vector256<float> c1, Vector256<float> c0) = (c[3], c[2], c[1], c[0]);
        ReadOnlySpan<float> fraction = fractions.AsSpan(0, Block);
        ReadOnlySpan<int> first = firsts.AsSpan(0, Block);
        output = output[..Block];
        for (int i = 0; i < Block; i++)
        {
            var x = Vector256.Create(fraction[i]);
            Vector256<float> weights = Horner(Horner(Horner(c7, x, c6), x, c5), x, c4);
            weights = Horner(Horner(Horner(Horner(weights, x, c3), x, c2), x, c1), x, c0);
            Vector256<float> products = weights * Vector256.LoadUnsafe(ref samples, (uint)first[i]);
            output[i] = Vector128.Sum(products.GetLower() + products.GetUpper());
        }
    }

    public void Persist(StateArchive archive)
    {
        blockStart = Block * archive.Count(blockStart / Block, mask / Block);
        archive.Values<float>(ring);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Horner(Vector256<float> higher, Vector256<float> x, Vector256<float> term) =>
        Vector256.MultiplyAddEstimate(higher, x, term);

    /// <summary>Finds each frame's first interpolation point in the ring buffer, and its fractional delay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Locate(in Glide delayFrames)
    {
        // The integer part is split off, so that a float keeps the fraction of a long delay.
        int whole = (int)delayFrames.Start;
        delayFrames.Fill(fractions, less: whole);
        Span<Vector256<float>> fraction = MemoryMarshal.Cast<float, Vector256<float>>(fractions.AsSpan());
        Span<Vector256<int>> first = MemoryMarshal.Cast<int, Vector256<int>>(firsts.AsSpan());
        Vector256<int> frames = Vector256.CreateSequence(blockStart - whole - LatencyFrames - ((Points / 2) - 1), 1);
        for (int i = 0; i < fraction.Length; i++)
        {
            Vector256<float> ahead = Vector256.MinNative(-fraction[i], Vector256.Create((float)whole));
            Vector256<float> floor = Vector256.Floor(ahead);
            fraction[i] = ahead - floor;
            first[i] = (frames + Vector256.ConvertToInt32Native(floor)) & Vector256.Create(mask);
            frames += Vector256.Create(Vector256<int>.Count);
        }
    }

    private static Vector256<float>[] ExpandWeights()
    {
        int[] nodes = [.. Enumerable.Range(1 - (Points / 2), Points)];
        float[] Weight(int node)
        {
            double[] product = [1, .. new double[Points - 1]];
            foreach (int other in nodes.Where(other => other != node))
            {
                for (int p = Points - 1; p >= 0; p--)
                {
                    product[p] = ((p > 0 ? product[p - 1] : 0) - (other * product[p])) / (node - other);
                }
            }

            return [.. product.Select(coefficient => (float)coefficient)];
        }

        float[][] weights = [.. nodes.Select(Weight)];
        return [.. Enumerable.Range(0, Points).Select(p => Vector256.Create([.. weights.Select(weight => weight[p])]))];
    }
}
