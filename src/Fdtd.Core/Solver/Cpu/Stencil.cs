using System.Runtime.CompilerServices;
using Fdtd.Core.Simd;

namespace Fdtd.Core.Solver.Cpu;

/// <summary>
/// p⁺ = p + (Keep · (p − p⁻) + M + Viscosity · (M − M⁻) − Leak · p), where M = Gain · Σ (p_f − p) over the open faces
/// is the scaled five-point Laplacian.
/// </summary>
/// <remarks>
/// p⁺ overwrites p⁻, which no other cell reads. Which kernel a cell takes depends on the problem alone, so its
/// rounding is the same for any threads and any tiling.
/// </remarks>
/// <typeparam name="T">The vector.</typeparam>
/// <typeparam name="TLossy">Whether the air itself absorbs: it has viscosity, or a Keep below 1.</typeparam>
internal sealed unsafe class Stencil<T, TLossy> : IStencil
    where T : unmanaged, ILanes<T>
    where TLossy : struct, ICompileTimeFlag
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly FieldMemory memory;
    private readonly SpecialVector* specialVectors;
    private readonly int* rowStarts;
    private readonly float* rules;
    private readonly float* columnStretches;
    private readonly float* rowStretches;
    private readonly float airGain;
    private readonly float airKeep;
    private readonly float viscosity;

    /// <summary>The first row above the bottom layer, and the first of the top layer.</summary>
    private readonly (int First, int End) openRows;

    public Stencil(DiscreteProblem problem, RowPlan plan, FieldMemory memory, PinnedPool pool)
    {
        this.memory = memory;
        specialVectors = pool.Copy(plan.SpecialVectors);
        rowStarts = pool.Copy(plan.RowStarts);
        rules = pool.Copy(plan.Rules);
        columnStretches = pool.Copy(plan.ColumnStretches);
        rowStretches = pool.Copy(plan.RowStretches);
        (airGain, airKeep, viscosity) = (problem.Air.Gain, problem.Air.Keep, problem.Viscosity);
        int layer = problem.Stretch?.Cells ?? 0;
        openRows = (layer, problem.Ny - layer);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(float* now, float* next, int firstRow, int endRow, SourceInjection* blends, int worker)
    {
        (int firstOpen, int endOpen) = (Math.Max(firstRow, openRows.First), Math.Min(endRow, openRows.End));
        if (firstRow < openRows.First)
        {
            StepRows<With>(now, next, firstRow, Math.Min(endRow, openRows.First), firstRow);
        }

        if (firstOpen < endOpen)
        {
            StepRows<Without>(now, next, firstOpen, endOpen, 0);
        }

        if (endRow > openRows.End)
        {
            int first = Math.Max(firstRow, openRows.End);
            StepRows<With>(now, next, first, endRow, first - openRows.End + openRows.First);
        }
    }

    [MethodImpl(Inline)]
    private static T Vector(float* vectors, int index) => T.Load(vectors + (index * T.Count));

    [MethodImpl(Inline)]
    private static T BroadcastIf<TLayer>(float* value)
        where TLayer : struct, ICompileTimeFlag => TLayer.IsOn ? T.Broadcast(*value) : default;

    /// <summary>
    /// The hot loop. It calls nothing, since a call would push the constants out of their registers, and it carries p
    /// along the row, so that each vector is loaded once.
    /// </summary>
    /// <typeparam name="TLayer">Whether the rows lie in the bottom or top PML, where the first is layerRow.</typeparam>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void StepRows<TLayer>(float* now, float* next, nint y, nint endRow, nint layerRow)
        where TLayer : struct, ICompileTimeFlag
    {
        int n = T.Count;
        nint stride = memory.Stride;
        T gain = T.Broadcast(airGain), keep = T.Broadcast(airKeep);
        T minusTwo = T.Broadcast(-2), minusFour = T.Broadcast(-4);
        SpecialVector* special = specialVectors + rowStarts[y];
        for (now += y * stride, next += y * stride; y < endRow; y++, layerRow++, now += stride, next += stride)
        {
            float* south = now - stride;
            float* north = now + stride;
            float* rowMemories = memory.RowMemories + (3 * layerRow * stride);
            float* c = rowStretches + (layerRow * RowPlan.ValuesPerStretch);
            T c0 = BroadcastIf<TLayer>(c), c1 = BroadcastIf<TLayer>(c + 1), c2 = BroadcastIf<TLayer>(c + 2);
            T c3 = BroadcastIf<TLayer>(c + 3), c4 = BroadcastIf<TLayer>(c + 4), c5 = BroadcastIf<TLayer>(c + 5);
            T previous = default;
            T p = T.Load(now);
            for (nint x = 0; ; x += n)
            {
                T following;
                for (nint end = special->X; x < end; x += n, previous = p, p = following)
                {
                    // Sums of equal numbers and their products by 2 and 4 are exact, so a constant field gives 0.
                    following = T.Load(now + x + n);
                    T sides = T.ShiftedWest(previous, p, now + x) + T.ShiftedEast(p, following, now + x);
                    T laplacian = TLayer.IsOn
                        ? T.MultiplyAdd(minusTwo, p, sides) + LayerKernel<T>.Stretched(
                            T.Load(south + x) - p, T.Load(north + x) - p, rowMemories + (3 * x), c0, c1, c2, c3, c4, c5)
                        : T.MultiplyAdd(minusFour, p, sides + (T.Load(south + x) + T.Load(north + x)));
                    T change = p - T.Load(next + x);
                    T.Store(next + x, p + Increment(TLossy.IsOn ? keep * change : change, gain, laplacian, y, x));
                }

                (nint offset, nint slot) = (special->Rules, special->Slot);
                special++;
                if ((offset & slot) < 0)
                {
                    break;
                }

                following = T.Load(now + x + n);
                T dWest = T.ShiftedWest(previous, p, now + x) - p;
                T dEast = T.ShiftedEast(p, following, now + x) - p;
                T dSouth = T.Load(south + x) - p;
                T dNorth = T.Load(north + x) - p;
                T rate = p - T.Load(next + x);
                T ownGain = gain;
                if (offset >= 0)
                {
                    float* rule = rules + offset;
                    ownGain = Vector(rule, 0);
                    rate = T.MultiplyAdd(Vector(rule, 2), p, Vector(rule, 1) * rate);
                    dWest *= Vector(rule, 3);
                    dEast *= Vector(rule, 4);
                    dSouth *= Vector(rule, 5);
                    dNorth *= Vector(rule, 6);
                }
                else if (TLossy.IsOn)
                {
                    rate *= keep;
                }

                float* k = columnStretches + (slot * RowPlan.ValuesPerStretch * n);
                T alongX = slot < 0 ? dWest + dEast : LayerKernel<T>.Stretched(
                    dWest, dEast, memory.ColumnMemories + (y * memory.ColumnMemoriesPerRow) + (slot * 3 * n), k);
                T alongY = TLayer.IsOn
                    ? LayerKernel<T>.Stretched(dSouth, dNorth, rowMemories + (3 * x), c0, c1, c2, c3, c4, c5)
                    : dSouth + dNorth;
                T.Store(next + x, p + Increment(rate, ownGain, alongX + alongY, y, x));
                previous = p;
                p = following;
            }
        }
    }

    /// <summary>rate + M + Viscosity · (M − M⁻).</summary>
    [MethodImpl(Inline)]
    private T Increment(T rate, T gain, T laplacian, nint y, nint x)
    {
        if (!TLossy.IsOn)
        {
            return T.MultiplyAdd(gain, laplacian, rate);
        }

        float* before = memory.Laplacian + (y * memory.Stride) + x;
        T scaledLaplacian = gain * laplacian;
        T change = scaledLaplacian - T.Load(before);
        T.Store(before, scaledLaplacian);
        return rate + T.MultiplyAdd(T.Broadcast(viscosity), change, scaledLaplacian);
    }
}
