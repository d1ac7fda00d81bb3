using System.Runtime.CompilerServices;
using Fdtd.Core.Simd;

namespace Fdtd.Core.Solver.Cpu;

/// <summary>The equations of <see cref="Boundaries.StretchProfile"/> along one axis, a vector at a time.</summary>
internal static unsafe class LayerKernel<T>
    where T : unmanaged, ILanes<T>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>The PML's d_low + d_high, with its three memories at <paramref name="state"/>.</summary>
    [MethodImpl(Inline)]
    public static T Stretched(T low, T high, float* state, T c0, T c1, T c2, T c3, T c4, T c5) => UpdateMemory(
        state + (2 * T.Count), UpdateMemory(state, low, c0, c1) + UpdateMemory(state + T.Count, high, c2, c3), c4, c5);

    /// <summary>The same, with the six vectors of coefficients in memory.</summary>
    [MethodImpl(Inline)]
    public static T Stretched(T low, T high, float* state, float* c) => Stretched(
        low, high, state, T.Load(c), T.Load(c + T.Count), T.Load(c + (2 * T.Count)), T.Load(c + (3 * T.Count)),
        T.Load(c + (4 * T.Count)), T.Load(c + (5 * T.Count)));

    /// <summary>ψ ← (1 − Rate) · ψ − Gain · input; gives input + ψ.</summary>
    [MethodImpl(Inline)]
    private static T UpdateMemory(float* state, T input, T decay, T minusGain)
    {
        T held = T.MultiplyAdd(decay, T.Load(state), minusGain * input);
        T.Store(state, held);
        return input + held;
    }
}
