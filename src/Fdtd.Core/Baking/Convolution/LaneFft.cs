using System.Numerics;
using System.Runtime.CompilerServices;
using Fdtd.Core.Simd;

namespace Fdtd.Core.Baking.Convolution;

/// <summary>A transform's input. It is an interface so that the first pass can compute the input on the fly.</summary>
internal interface ILaneSequence<T>
    where T : unmanaged, ILanes<T>
{
    ComplexLanes<T> At(nint index);
}

/// <summary>
/// X[k] = Σ x[n] e^(−2πi kn/N) of a different sequence in each lane, so no value ever changes lanes. Radix 4 by
/// decimation in frequency, depth first to stay in the caches. The bins are left in bit-reversed order, which does not
/// matter to a product of spectra. FftFlat transforms one sequence at a time, in double precision, and has no such
/// layout.
/// </summary>
internal sealed unsafe class LaneFft<T>
    where T : unmanaged, ILanes<T>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
    private const int TwiddleFloats = 6;

    /// <summary>Up to this length a transform fits L1, and is taken a pass at a time.</summary>
    private const int FlatLength = 128;

    /// <summary>w, w² and w³ for each butterfly of the first pass, then those of the second pass, and so on.</summary>
    private readonly float* twiddles;

    /// <param name="length">A power of two, at least 8.</param>
    public LaneFft(int length, PinnedPool pool)
    {
        Length = length;
        float* next = twiddles = pool.Allocate<float>(TwiddleFloats * length / 3);
        for (int size = length; size > 4; size /= 4)
        {
            for (int i = 0; i < size / 4; i++)
            {
                for (int power = 1; power <= 3; power++)
                {
                    (double sin, double cos) = double.SinCosPi(-2.0 * power * i / size);
                    *next++ = (float)cos;
                    *next++ = (float)sin;
                }
            }
        }
    }

    public int Length { get; }

    /// <summary>The bit-reversed index of a bin.</summary>
    public int BitReversed(int bin)
    {
        int place = 0;
        for (int bit = 0; bit < BitOperations.Log2((uint)Length); bit++)
        {
            place = (place << 1) | ((bin >> bit) & 1);
        }

        return place;
    }

    /// <summary>The input may be the memory that <paramref name="spectrum"/> points to.</summary>
    public void Forward<TInput>(TInput input, float* spectrum)
        where TInput : struct, ILaneSequence<T>
    {
        Pass(input, spectrum, Length / 4, twiddles);
        FinishQuarters(spectrum, Length / 4, twiddles + (TwiddleFloats * Length / 4));
    }

    [MethodImpl(Hot)]
    private static void FinishQuarters(float* data, nint quarter, float* twiddles)
    {
        float* end = data + (4 * quarter * ComplexLanes<T>.Floats);
        if (4 * quarter > FlatLength)
        {
            for (float* part = data; part < end; part += quarter * ComplexLanes<T>.Floats)
            {
                Pass(new Stored(part), part, quarter / 4, twiddles);
                FinishQuarters(part, quarter / 4, twiddles + (TwiddleFloats * quarter / 4));
            }

            return;
        }

        nint size = quarter;
        for (; size > 4; twiddles += TwiddleFloats * size / 4, size /= 4)
        {
            for (float* part = data; part < end; part += size * ComplexLanes<T>.Floats)
            {
                Pass(new Stored(part), part, size / 4, twiddles);
            }
        }

        LastPass(data, end, size);
    }

    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static void Pass<TInput>(TInput input, float* data, nint quarter, float* twiddles)
        where TInput : struct, ILaneSequence<T>
    {
        nint stride = quarter * ComplexLanes<T>.Floats;
        for (nint i = 0; i < quarter; i++, data += ComplexLanes<T>.Floats, twiddles += TwiddleFloats)
        {
            ComplexLanes<T> a = input.At(i), c = input.At(i + (2 * quarter));
            ComplexLanes<T> evenSum = a + c, evenDifference = a - c;
            ComplexLanes<T> b = input.At(i + quarter), d = input.At(i + (3 * quarter));
            ComplexLanes<T> oddSum = b + d, oddDifference = b - d;
            (evenSum + oddSum).Store(data);
            ((evenSum - oddSum) * ComplexLanes<T>.Broadcast(twiddles + 2)).Store(data + stride);
            (MinusITimes(evenDifference, oddDifference) * ComplexLanes<T>.Broadcast(twiddles)).Store(
                data + (2 * stride));
            (PlusITimes(evenDifference, oddDifference) * ComplexLanes<T>.Broadcast(twiddles + 4)).Store(
                data + (3 * stride));
        }
    }

    /// <summary>Transforms of length 2 or 4, whose twiddles are all 1.</summary>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static void LastPass(float* data, float* end, nint size)
    {
        nint step = ComplexLanes<T>.Floats;
        for (; size == 2 && data < end; data += 2 * step)
        {
            ComplexLanes<T> a = ComplexLanes<T>.Load(data), b = ComplexLanes<T>.Load(data + step);
            (a + b).Store(data);
            (a - b).Store(data + step);
        }

        for (; data < end; data += 4 * step)
        {
            ComplexLanes<T> a = ComplexLanes<T>.Load(data), c = ComplexLanes<T>.Load(data + (2 * step));
            ComplexLanes<T> evenSum = a + c, evenDifference = a - c;
            ComplexLanes<T> b = ComplexLanes<T>.Load(data + step), d = ComplexLanes<T>.Load(data + (3 * step));
            ComplexLanes<T> oddSum = b + d, oddDifference = b - d;
            (evenSum + oddSum).Store(data);
            (evenSum - oddSum).Store(data + step);
            MinusITimes(evenDifference, oddDifference).Store(data + (2 * step));
            PlusITimes(evenDifference, oddDifference).Store(data + (3 * step));
        }
    }

    /// <summary>a − i b.</summary>
    [MethodImpl(Inline)]
    private static ComplexLanes<T> MinusITimes(ComplexLanes<T> a, ComplexLanes<T> b) =>
        new(a.Real + b.Imaginary, a.Imaginary - b.Real);

    /// <summary>a + i b.</summary>
    [MethodImpl(Inline)]
    private static ComplexLanes<T> PlusITimes(ComplexLanes<T> a, ComplexLanes<T> b) =>
        new(a.Real - b.Imaginary, a.Imaginary + b.Real);

    /// <summary>A sequence that is already in memory.</summary>
    public readonly struct Stored(float* data) : ILaneSequence<T>
    {
        [MethodImpl(Inline)]
        public ComplexLanes<T> At(nint index) => ComplexLanes<T>.Load(data + (index * ComplexLanes<T>.Floats));
    }
}
