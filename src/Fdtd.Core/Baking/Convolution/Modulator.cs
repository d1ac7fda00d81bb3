using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Fdtd.Core.Simd;

namespace Fdtd.Core.Baking.Convolution;

/// <summary>
/// Keeps the recent past of s · e^(imθ) for every group of orders, in factored form. With m = first + lane, it is
/// (s · e^(i first θ)) · e^(i lane θ): one number for the group, times one vector that a rotor's groups share.
/// A frame costs one sine and cosine for each rotor; the rest are powers of that.
/// </summary>
internal sealed unsafe class Modulator<T>
    where T : unmanaged, ILanes<T>
{
    private readonly OrderGroup[] groups;
    private readonly int[] rotors;
    private readonly int capacity;
    private readonly float* laneTurns;
    private readonly float* groupFactors;

    /// <summary>For each bit of a lane's number, 1 in the lanes that have it.</summary>
    private readonly float* laneBits;

    /// <param name="groups">The groups, sorted by signal and then by order.</param>
    /// <param name="capacity">The number of frames to keep: a power of two.</param>
    public Modulator(OrderGroup[] groups, int capacity, PinnedPool pool)
    {
        this.groups = groups;
        this.capacity = capacity;
        rotors = [.. groups.Select(group => group.Rotor).Distinct()];
        laneTurns = pool.Allocate<float>((long)rotors.Length * capacity * ComplexLanes<T>.Floats);
        groupFactors = pool.Allocate<float>(groups.Length * FactorStride);
        laneBits = pool.Allocate<float>(Bits * T.Count);
        for (int i = 0; i < Bits * T.Count; i++)
        {
            laneBits[i] = ((i % T.Count) >> (i / T.Count)) & 1;
        }
    }

    private static int Bits => BitOperations.Log2((uint)T.Count);

    /// <summary>One cache line more than a ring, or all groups would write to the same cache set.</summary>
    private long FactorStride => (2L * capacity) + 16;

    /// <summary>A group's modulated signal from a frame on.</summary>
    public Window From(int group, long frame) => new(
        TurnsOf(Array.IndexOf(rotors, groups[group].Rotor)),
        groupFactors + (group * FactorStride),
        frame,
        capacity - 1);

    /// <summary>Modulates a range of frames. Calls for different ranges may run in parallel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(InputHistory input, long firstFrame, int frames)
    {
        for (int rotor = 0; rotor < rotors.Length; rotor++)
        {
            for (long frame = firstFrame; frame < firstFrame + frames; frame++)
            {
                long slot = frame & (capacity - 1);
                (double sin, double cos) = Math.SinCos(input.Angle(frame, rotors[rotor]));
                Complex groupTurn = StorePowers(new(cos, sin), TurnsOf(rotor) + (slot * ComplexLanes<T>.Floats));
                (Complex turn, int order) = (Complex.One, 0);
                for (int g = 0; g < groups.Length; g++)
                {
                    OrderGroup group = groups[g];
                    if (group.Rotor != rotors[rotor])
                    {
                        continue;
                    }

                    if (group.FirstOrder < order)
                    {
                        (turn, order) = (Complex.One, 0);
                    }

                    for (; order < group.FirstOrder; order += T.Count)
                    {
                        turn *= groupTurn;
                    }

                    float signal = input.Signal(frame, group.Signal);
                    float* factor = groupFactors + (g * FactorStride) + (2 * slot);
                    factor[0] = signal * (float)turn.Real;
                    factor[1] = signal * (float)turn.Imaginary;
                }
            }
        }
    }

    public void Clear() => NativeMemory.Clear(groupFactors, (nuint)(groups.Length * FactorStride * sizeof(float)));

    private float* TurnsOf(int rotor) => laneTurns + ((long)rotor * capacity * ComplexLanes<T>.Floats);

    /// <summary>Stores z^lane, by repeated squaring, and returns z raised to the number of lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Complex StorePowers(Complex z, float* address)
    {
        var powers = new ComplexLanes<T>(T.Broadcast(1), T.Broadcast(0));
        for (int bit = 0; bit < Bits; bit++, z *= z)
        {
            T has = T.Load(laneBits + (bit * T.Count));
            T real = T.MultiplyAdd(has, T.Broadcast((float)z.Real), T.Broadcast(1) - has);
            powers *= new ComplexLanes<T>(real, has * T.Broadcast((float)z.Imaginary));
        }

        powers.Store(address);
        return z;
    }

    public readonly struct Window(float* turns, float* factors, long firstFrame, long mask) : ILaneSequence<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ComplexLanes<T> At(nint index)
        {
            long slot = (firstFrame + index) & mask;
            return ComplexLanes<T>.Load(turns + (slot * ComplexLanes<T>.Floats))
                * ComplexLanes<T>.Broadcast(factors + (2 * slot));
        }
    }
}
