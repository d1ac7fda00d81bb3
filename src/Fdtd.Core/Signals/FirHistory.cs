using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Fdtd.Core.Signals;

/// <summary>
/// The recent input of FIR filters, y[n] = Σₖ h[k] x[n − k], a chunk at a time. Vector lanes are frames, and every
/// lane adds in the same order, so the samples do not depend on where the chunks are cut.
/// </summary>
internal sealed class FirHistory(int longestDelay)
{
    /// <summary>The most frames in a chunk, and the length of every output buffer.</summary>
    public const int ChunkFrames = 32;

    private readonly float[] samples = new float[longestDelay + ChunkFrames];

    /// <summary>Where the next chunk of input goes.</summary>
    public Span<float> Chunk => Delayed(0);

    /// <summary>The chunk as it was some frames ago.</summary>
    public Span<float> Delayed(int frames) => samples.AsSpan(longestDelay - frames, ChunkFrames);

    /// <summary>Adds the filtered chunk to the output. Frames past those that were written mean nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddFiltered(ReadOnlySpan<float> taps, Span<float> output)
    {
        ref float x = ref MemoryMarshal.GetReference(samples.AsSpan(longestDelay + 1 - taps.Length));
        if (Vector512.IsHardwareAccelerated)
        {
            AddWide(taps, ref x, MemoryMarshal.Cast<float, Vector512<float>>(output[..ChunkFrames]));
            return;
        }

        Span<Vector256<float>> y = MemoryMarshal.Cast<float, Vector256<float>>(output[..ChunkFrames]);
        (Vector256<float> a, Vector256<float> b, Vector256<float> c, Vector256<float> d) = (y[0], y[1], y[2], y[3]);

        // Two taps per iteration go into separate accumulators, to hide the latency of the multiply-add.
        Vector256<float> e = default, f = default, g = default, h = default;
        for (int k = taps.Length - 1; k >= 0; k -= 2, x = ref Unsafe.Add(ref x, 2))
        {
            var tap = Vector256.Create(taps[k]);
            (a, b) = (Add(a, tap, ref x, 0), Add(b, tap, ref x, 8));
            (c, d) = (Add(c, tap, ref x, 16), Add(d, tap, ref x, 24));
            if (k == 0)
            {
                break;
            }

            tap = Vector256.Create(taps[k - 1]);
            (e, f) = (Add(e, tap, ref x, 1), Add(f, tap, ref x, 9));
            (g, h) = (Add(g, tap, ref x, 17), Add(h, tap, ref x, 25));
        }

        (y[0], y[1], y[2], y[3]) = (a + e, b + f, c + g, d + h);
    }

    /// <summary>Moves the first frames of the chunk into the history.</summary>
    public void Advance(int frames) => samples.AsSpan(frames, longestDelay).CopyTo(samples);

    public void Persist(StateArchive archive) => archive.Values(samples.AsSpan(0, longestDelay));

    /// <summary>The same sums in the same order, with half the loads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddWide(ReadOnlySpan<float> taps, ref float x, Span<Vector512<float>> y)
    {
        Vector512<float> a = y[0], b = y[1], c = default, d = default;
        for (int k = taps.Length - 1; k >= 0; k -= 2, x = ref Unsafe.Add(ref x, 2))
        {
            var tap = Vector512.Create(taps[k]);
            a = Vector512.MultiplyAddEstimate(tap, Vector512.LoadUnsafe(ref x, 0), a);
            b = Vector512.MultiplyAddEstimate(tap, Vector512.LoadUnsafe(ref x, 16), b);
            if (k == 0)
            {
                break;
            }

            tap = Vector512.Create(taps[k - 1]);
            c = Vector512.MultiplyAddEstimate(tap, Vector512.LoadUnsafe(ref x, 1), c);
            d = Vector512.MultiplyAddEstimate(tap, Vector512.LoadUnsafe(ref x, 17), d);
        }

        (y[0], y[1]) = (a + c, b + d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Add(Vector256<float> sum, Vector256<float> tap, ref float x, nuint at) =>
        Vector256.MultiplyAddEstimate(tap, Vector256.LoadUnsafe(ref x, at), sum);
}
