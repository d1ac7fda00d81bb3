using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Fdtd.Core.Signals;

/// <summary>
/// A control-rate value that is computed once a block and interpolated for every frame. It follows the parabola through
/// its last three points, since straight lines would leave a faint buzz at the block rate.
/// </summary>
internal struct Glide
{
    public const int BlockFrames = FirHistory.ChunkFrames;

    private double before;
    private double from;
    private double to;

    /// <summary>The value at the block's first frame.</summary>
    public readonly double Start => from;

    /// <summary>Whether the value is zero all through the block.</summary>
    public readonly bool IsZero => before == 0 && from == 0 && to == 0;

    public static Glide Steady(double value) => new() { before = value, from = value, to = value };

    /// <summary>Starts a block, given the value just past its end.</summary>
    public void To(double value) => (before, from, to) = (from, to, value);

    /// <summary>The value at each frame of the block, less a constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Fill(Span<float> values, double less = 0)
    {
        Span<Vector256<float>> vectors = Vectors(values);
        for (int i = 0; i < vectors.Length; i++)
        {
            vectors[i] = At(i, less);
        }
    }

    /// <summary>Multiplies a block by the value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Scale(Span<float> signal)
    {
        Span<Vector256<float>> vectors = Vectors(signal);
        for (int i = 0; i < vectors.Length; i++)
        {
            vectors[i] *= At(i, 0);
        }
    }

    /// <summary>Adds a block, multiplied by the value, to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void AddScaled(ReadOnlySpan<float> signal, Span<float> sum)
    {
        ReadOnlySpan<Vector256<float>> source = MemoryMarshal.Cast<float, Vector256<float>>(signal[..BlockFrames]);
        Span<Vector256<float>> vectors = Vectors(sum);
        for (int i = 0; i < vectors.Length; i++)
        {
            vectors[i] += source[i] * At(i, 0);
        }
    }

    private static Span<Vector256<float>> Vectors(Span<float> block) =>
        MemoryMarshal.Cast<float, Vector256<float>>(block[..BlockFrames]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Vector256<float> At(int vector, double less)
    {
        Vector256<float> x = (Vector256<float>.Indices + Vector256.Create(8f * vector)) * (1f / BlockFrames);
        var slope = Vector256.Create((float)((to - before) / 2));
        var bend = Vector256.Create((float)(((to - from) - (from - before)) / 2));
        return Vector256.Create((float)(from - less)) + (x * (slope + (x * bend)));
    }
}
