using System.Runtime.CompilerServices;
using Fdtd.Core.Simd;

namespace Fdtd.Core.Solver.Cpu;

/// <summary>
/// u = p + Viscosity · (p − p⁻) − Beta · S(p), and then p⁺ = p + (Keep · (p − p⁻) + Gain · S(u) − Leak · p).
/// </summary>
/// <remarks>
/// In plain air, S(x) = 6 δ_y²x + δ_x²(6x + δ_y²x). That takes the three loads and two lane shifts of a five-point
/// stencil, and is exactly 0 for a constant field. The first pass runs one row ahead of the second. Each thread keeps
/// u in a circular buffer of just the rows that its sweep spans, so u never travels to main memory or to another core.
/// </remarks>
/// <typeparam name="T">The vector.</typeparam>
/// <typeparam name="TLossy">Whether the air itself absorbs: it has viscosity, or a Keep below 1.</typeparam>
internal sealed unsafe class FittedStencil<T, TLossy> : IStencil
    where T : unmanaged, ILanes<T>
    where TLossy : struct, ICompileTimeFlag
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    private readonly FieldMemory memory;
    private readonly LinkedNodes linked;
    private readonly TurningKernel<T>[] zones;
    private readonly SpecialVector* specials;
    private readonly int* rowStarts;
    private readonly float* rules;
    private readonly float* columnStretches;
    private readonly float* rowStretches;
    private readonly nint[] buffers;

    /// <summary>For each row of the grid, where it is in a buffer of u.</summary>
    private readonly nint* rowsOfU;
    private readonly CellRule air;
    private readonly float airBeta;
    private readonly float viscosity;
    private readonly int nx;
    private readonly int ny;
    private readonly int layerCells;

    public FittedStencil(DiscreteProblem problem, RowPlan plan, FieldMemory memory, Tiling tiling, PinnedPool pool)
    {
        this.memory = memory;
        specials = pool.Copy(plan.SpecialVectors);
        rowStarts = pool.Copy(plan.RowStarts);
        rules = pool.Copy(plan.Rules);
        columnStretches = pool.Copy(plan.ColumnStretches);
        rowStretches = pool.Copy(plan.RowStretches);
        (air, airBeta, viscosity) = (problem.Air, problem.Fitted!.AirBeta, problem.Viscosity);
        (nx, ny, layerCells) = (problem.Nx, problem.Ny, problem.Stretch?.Cells ?? 0);

        // A spare row at each end takes the loads that reach past a row's ends.
        int rows = (problem.RowsReached * tiling.StepsPerSweep) + tiling.RowsPerStrip + 1;
        rowsOfU = pool.Copy(Enumerable.Range(0, ny).Select(y => ((y % rows) + 1) * memory.Stride).ToList());
        nint twins = (rows + 2) * memory.Stride;
        buffers = new nint[tiling.Threads];
        for (int worker = 0; worker < buffers.Length; worker++)
        {
            buffers[worker] = (nint)pool.Allocate<float>(twins + problem.Fitted.Twins);
        }

        linked = new LinkedNodes(problem, T.Count, memory, (x, y) => x < nx ? rowsOfU[y] + x : twins + x - nx, pool);
        zones = new TurningKernel<T>[problem.Zones.Length];
        float* volumes = memory.TurningVolumes;
        for (int i = 0; i < zones.Length; volumes += problem.Zones[i++].Nodes)
        {
            zones[i] = new TurningKernel<T>(problem, problem.Zones[i], memory.Stride, volumes, tiling, pool);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(float* now, float* next, int firstRow, int endRow, SourceInjection* blends, int worker)
    {
        float* u = (float*)buffers[worker];
        (int first, int end) = (firstRow == 1 ? 1 : firstRow + 1, Math.Min(endRow + 1, ny - 1));
        if (firstRow == 1)
        {
            CopyRingRow(now, next, u, 0);
        }

        FirstPass(now, next, u, first, end);
        linked.FirstPass(now, next, u, first, end);
        if (endRow == ny - 1)
        {
            CopyRingRow(now, next, u, endRow);
        }

        foreach (TurningKernel<T> zone in zones)
        {
            zone.SaveRates(now, next, firstRow, endRow, worker);
        }

        (int firstOpen, int endOpen) = (Math.Max(firstRow, layerCells), Math.Min(endRow, ny - layerCells));
        for (int y = firstRow; y < Math.Min(endRow, layerCells); y++)
        {
            SecondPassInLayer(now, next, u, y, y);
        }

        if (firstOpen < endOpen)
        {
            SecondPass(now, next, u, firstOpen, endOpen);
        }

        for (int y = Math.Max(firstRow, ny - layerCells); y < endRow; y++)
        {
            SecondPassInLayer(now, next, u, y, y - ny + (2 * layerCells));
        }

        linked.SecondPass(now, next, u, firstRow, endRow);
        foreach (TurningKernel<T> zone in zones)
        {
            zone.Finish(now, next, u, rowsOfU, firstRow, endRow, blends, worker);
            blends += zone.Blends;
        }
    }

    [MethodImpl(Inline)]
    private static T Vector(float* vectors, int index) => T.Load(vectors + (index * T.Count));

    /// <summary>Σ weight · (neighbour − own) over the eight neighbours of a special vector.</summary>
    [MethodImpl(Inline)]
    private static T WeightedSum(float* weights, float* south, float* row, float* north, T own)
    {
        T low = Vector(weights, 0) * (T.Load(south - 1) - own);
        T high = Vector(weights, 7) * (T.Load(north + 1) - own);
        low = T.MultiplyAdd(Vector(weights, 1), T.Load(south) - own, low);
        high = T.MultiplyAdd(Vector(weights, 6), T.Load(north) - own, high);
        low = T.MultiplyAdd(Vector(weights, 2), T.Load(south + 1) - own, low);
        high = T.MultiplyAdd(Vector(weights, 5), T.Load(north - 1) - own, high);
        low = T.MultiplyAdd(Vector(weights, 3), T.Load(row - 1) - own, low);
        high = T.MultiplyAdd(Vector(weights, 4), T.Load(row + 1) - own, high);
        return low + high;
    }

    /// <summary>The four fluxes of plain air, which the PML stretches.</summary>
    [MethodImpl(Inline)]
    private static void Fluxes(
        float* south, float* row, float* north, out T dWest, out T dEast, out T dSouth, out T dNorth)
    {
        T own = T.Load(row), half = T.Broadcast(0.5f), five = T.Broadcast(5);
        T w = T.Load(row - 1) - own, e = T.Load(row + 1) - own, s = T.Load(south) - own, n = T.Load(north) - own;
        T sw = T.Load(south - 1) - own, se = T.Load(south + 1) - own;
        T nw = T.Load(north - 1) - own, ne = T.Load(north + 1) - own;
        dWest = T.MultiplyAdd(half, sw + nw - (s + n), five * w);
        dEast = T.MultiplyAdd(half, se + ne - (s + n), five * e);
        dSouth = T.MultiplyAdd(half, sw + se - (w + e), five * s);
        dNorth = T.MultiplyAdd(half, nw + ne - (w + e), five * n);
    }

    [MethodImpl(Inline)]
    private T Viscous(T p, float* before) => TLossy.IsOn
        ? T.MultiplyAdd(T.Broadcast(viscosity), p - T.Load(before), p)
        : p;

    [MethodImpl(Inline)]
    private float Viscous(float* now, float* before) => TLossy.IsOn ? *now + (viscosity * (*now - *before)) : *now;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyRingRow(float* now, float* before, float* u, nint y)
    {
        for (nint x = 0, row = y * memory.Stride; x < nx; x += T.Count)
        {
            T.Store(u + rowsOfU[y] + x, Viscous(T.Load(now + row + x), before + row + x));
        }
    }

    [MethodImpl(Kernel)]
    private void FirstPass(float* now, float* before, float* buffer, nint y, nint endRow)
    {
        int n = T.Count;
        nint stride = memory.Stride;
        T minusBeta = T.Broadcast(-airBeta);
        SpecialVector* special = specials + rowStarts[y];
        for (now += y * stride, before += y * stride; y < endRow; y++, now += stride, before += stride)
        {
            float* u = buffer + rowsOfU[y];
            var row = new AirRow(now - stride, now, now + stride);
            for (nint x = 0; ; x += n)
            {
                // In this pass, a vector that is special only for lying in the PML is plain air.
                while (special->Rules < 0 && special->Slot >= 0)
                {
                    special++;
                }

                for (nint end = special->X; x < end; x += n)
                {
                    T p = row.Own;
                    T.Store(u + x, T.MultiplyAdd(minusBeta, row.Next(x), Viscous(p, before + x)));
                }

                nint offset = special++->Rules;
                if (offset < 0)
                {
                    break;
                }

                float* rule = rules + offset;
                T own = row.Own;
                row.Skip(x);
                T sum = WeightedSum(rule, now + x - stride, now + x, now + x + stride, own);
                if (special[-1].Slot >= 0 || y < layerCells || y >= ny - layerCells)
                {
                    Fluxes(
                        now + x - stride, now + x, now + x + stride, out T west, out T east, out T south, out T north);
                    sum = Vector(rule, FittedRows.IsAir) * (west + east + (south + north));
                }

                T.Store(u + x, T.MultiplyAdd(Vector(rule, FittedRows.MinusBeta), sum, Viscous(own, before + x)));
            }

            u[0] = Viscous(now, before);
            u[nx - 1] = Viscous(now + nx - 1, before + nx - 1);
        }
    }

    [MethodImpl(Kernel)]
    private void SecondPass(float* now, float* next, float* buffer, nint y, nint endRow)
    {
        int n = T.Count;
        nint stride = memory.Stride;
        T gain = T.Broadcast(air.Gain), keep = T.Broadcast(air.Keep);
        SpecialVector* special = specials + rowStarts[y];
        for (now += y * stride, next += y * stride; y < endRow; y++, now += stride, next += stride)
        {
            float* south = buffer + rowsOfU[y - 1], u = buffer + rowsOfU[y], north = buffer + rowsOfU[y + 1];
            var row = new AirRow(south, u, north);
            for (nint x = 0; ; x += n)
            {
                for (nint end = special->X; x < end; x += n)
                {
                    T p = T.Load(now + x);
                    T change = p - T.Load(next + x);
                    T.Store(next + x, p + T.MultiplyAdd(gain, row.Next(x), TLossy.IsOn ? keep * change : change));
                }

                (nint offset, nint slot) = (special->Rules, special->Slot);
                special++;
                if ((offset & slot) < 0)
                {
                    break;
                }

                T own = row.Own;
                row.Skip(x);
                if (slot < 0)
                {
                    Update(now + x, next + x, offset, WeightedSum(rules + offset, south + x, u + x, north + x, own));
                    continue;
                }

                Fluxes(south + x, u + x, north + x, out T dWest, out T dEast, out T dSouth, out T dNorth);
                T isAir = offset < 0 ? T.Broadcast(1) : Vector(rules + offset, FittedRows.IsAir);
                T alongX = StretchedAlongX(isAir * dWest, isAir * dEast, y, slot);
                Update(now + x, next + x, offset, T.MultiplyAdd(isAir, dSouth + dNorth, alongX));
            }
        }
    }

    /// <summary>
    /// A row of the bottom or top layer, which is row <paramref name="layerRow"/> of the two together.
    /// </summary>
    [MethodImpl(Kernel)]
    private void SecondPassInLayer(float* now, float* next, float* buffer, nint y, nint layerRow)
    {
        float* south = buffer + rowsOfU[y - 1], u = buffer + rowsOfU[y], north = buffer + rowsOfU[y + 1];
        float* memories = memory.RowMemories + (3 * layerRow * memory.Stride);
        float* c = rowStretches + (layerRow * RowPlan.ValuesPerStretch);
        T c0 = T.Broadcast(c[0]), c1 = T.Broadcast(c[1]), c2 = T.Broadcast(c[2]);
        T c3 = T.Broadcast(c[3]), c4 = T.Broadcast(c[4]), c5 = T.Broadcast(c[5]);
        SpecialVector* special = specials + rowStarts[y];
        now += y * memory.Stride;
        next += y * memory.Stride;
        for (nint x = 0, end = nx; x < end; x += T.Count)
        {
            Fluxes(south + x, u + x, north + x, out T dWest, out T dEast, out T dSouth, out T dNorth);
            (nint offset, nint slot) = x == special->X ? (special->Rules, special++->Slot) : (-1, -1);
            if (offset >= 0)
            {
                T isAir = Vector(rules + offset, FittedRows.IsAir);
                (dWest, dEast, dSouth, dNorth) = (isAir * dWest, isAir * dEast, isAir * dSouth, isAir * dNorth);
            }

            T alongX = slot < 0 ? dWest + dEast : StretchedAlongX(dWest, dEast, y, slot);
            T alongY = LayerKernel<T>.Stretched(dSouth, dNorth, memories + (3 * x), c0, c1, c2, c3, c4, c5);
            Update(now + x, next + x, offset, alongX + alongY);
        }
    }

    [MethodImpl(Inline)]
    private T StretchedAlongX(T dWest, T dEast, nint y, nint slot) => LayerKernel<T>.Stretched(
        dWest, dEast, memory.ColumnMemories + (y * memory.ColumnMemoriesPerRow) + (slot * 3 * T.Count),
        columnStretches + (slot * RowPlan.ValuesPerStretch * T.Count));

    /// <summary>p⁺ from S(u), with the coefficients at an offset, or the air's where that is negative.</summary>
    [MethodImpl(Inline)]
    private void Update(float* now, float* next, nint offset, T sum)
    {
        T p = T.Load(now);
        T change = p - T.Load(next);
        float* rule = rules + offset;
        T.Store(next, p + (offset < 0
            ? T.MultiplyAdd(T.Broadcast(air.Gain), sum, TLossy.IsOn ? T.Broadcast(air.Keep) * change : change)
            : T.MultiplyAdd(
                Vector(rule, FittedRows.Gain),
                sum,
                T.MultiplyAdd(Vector(rule, FittedRows.MinusLeak), p, Vector(rule, FittedRows.Keep) * change))));
    }

    /// <summary>Walks along a row and gives S of plain air, loading each vector once. It lives in registers.</summary>
    private struct AirRow
    {
        public T Own;
        private readonly float* south;
        private readonly float* row;
        private readonly float* north;

        /// <summary>δ_y²x.</summary>
        private T curvature;

        /// <summary>6x + δ_y²x, and the same for the vector before.</summary>
        private T column;
        private T previousColumn;

        [MethodImpl(Inline)]
        public AirRow(float* south, float* row, float* north)
        {
            this.south = south;
            this.row = row;
            this.north = north;
            Skip(-T.Count);
        }

        /// <summary>S at the vector that starts at <paramref name="x"/>, which must be the one that is due.</summary>
        [MethodImpl(Inline)]
        public T Next(nint x)
        {
            T west = T.ShiftIn(previousColumn, column), ownCurvature = curvature;
            Skip(x);
            T sides = west + T.ShiftOut(previousColumn, column);
            return T.MultiplyAdd(T.Broadcast(6), ownCurvature, T.MultiplyAdd(T.Broadcast(-2), previousColumn, sides));
        }

        [MethodImpl(Inline)]
        public void Skip(nint x)
        {
            x += T.Count;
            Own = T.Load(row + x);
            curvature = T.MultiplyAdd(T.Broadcast(-2), Own, T.Load(south + x) + T.Load(north + x));
            previousColumn = column;
            column = T.MultiplyAdd(T.Broadcast(6), Own, curvature);
        }
    }
}
