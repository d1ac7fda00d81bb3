using System.Runtime.InteropServices;
using Fdtd.Core.Solver.Boundaries;

namespace Fdtd.Core.Solver.Cpu;

/// <summary>
/// A SIMD vector that needs its own coefficients. An entry with both offsets at −1 marks the end of the row.
/// </summary>
/// <param name="X">Its first column.</param>
/// <param name="Rules">The offset of its coefficients in <see cref="RowPlan.Rules"/>; −1 if they are the air's.</param>
/// <param name="Slot">Its index among the vectors that overlap the left or right PML; −1 if it does not.</param>
internal readonly record struct SpecialVector(int X, int Rules, int Slot);

/// <summary>
/// Lists the vectors of each row that are not plain air, so that the rest need no per-cell coefficients. Equal
/// coefficient vectors are stored once, which keeps those of a straight wall in the L1 cache.
/// </summary>
internal sealed class RowPlan
{
    /// <summary>1 − Rate and −Gain of the low, high and centre memories.</summary>
    public const int ValuesPerStretch = 6;

    private readonly DiscreteProblem problem;
    private readonly int lanes;
    private readonly Dictionary<float[], int> ruleOffsets = new(new SameRules());

    public RowPlan(DiscreteProblem problem, int lanes)
    {
        this.problem = problem;
        this.lanes = lanes;
        SlotOfVector = new int[(problem.Nx + lanes - 1) / lanes];
        PlanLayers();

        using IEnumerator<(int X, int Y, float[] Values)> specials = SpecialLanes().GetEnumerator();
        bool hasMore = specials.MoveNext();
        float[] air = problem.Fitted is null ? ValuesOf(problem.Air) : FittedRows.ValuesOf(problem, null, false);
        var values = new float[lanes][];
        for (int y = 0; y < problem.Ny; y++)
        {
            RowStarts.Add(SpecialVectors.Count);
            for (int vector = 0, x = 0; vector < SlotOfVector.Length
                && y > 0 && y < problem.Ny - 1; vector++, x += lanes)
            {
                int offset = -1;
                if (IsNextIn(x, y))
                {
                    for (Array.Fill(values, air); IsNextIn(x, y); hasMore = specials.MoveNext())
                    {
                        values[specials.Current.X - x] = specials.Current.Values;
                    }

                    offset = OffsetOf(values);
                }

                if (offset >= 0 || SlotOfVector[vector] >= 0)
                {
                    SpecialVectors.Add(new SpecialVector(x, offset, SlotOfVector[vector]));
                }
            }

            SpecialVectors.Add(new SpecialVector(SlotOfVector.Length * lanes, -1, -1));
        }

        bool IsNextIn(int x, int y) => hasMore && specials.Current.Y == y && specials.Current.X < x + lanes;
    }

    public List<SpecialVector> SpecialVectors { get; } = [];

    /// <summary>Each row's first entry in <see cref="SpecialVectors"/>.</summary>
    public List<int> RowStarts { get; } = [];

    /// <summary>
    /// For the staircase, seven vectors each: gain, keep, −leak, and 1 or 0 for an open or closed W, E, S and N face.
    /// For the fitted scheme, those of <see cref="FittedRows"/>.
    /// </summary>
    public List<float> Rules { get; } = [];

    /// <summary>For each slot, <see cref="ValuesPerStretch"/> vectors. Lanes outside the layer hold 0.</summary>
    public List<float> ColumnStretches { get; } = [];

    /// <summary>For each row of the bottom and top layers, <see cref="ValuesPerStretch"/> numbers.</summary>
    public List<float> RowStretches { get; } = [];

    /// <summary>For each vector of a row, its slot or −1.</summary>
    public int[] SlotOfVector { get; }

    public int Slots { get; private set; }

    private static float[] ValuesOf(StretchCell cell) =>
    [
        1 - cell.Low.Rate, -cell.Low.Gain,
        1 - cell.High.Rate, -cell.High.Gain,
        1 - cell.Center.Rate, -cell.Center.Gain,
    ];

    private static float[] ValuesOf(CellRule rule)
    {
        return
        [
            rule.Gain, rule.Keep, -rule.Leak,
            Open(Faces.West), Open(Faces.East), Open(Faces.South), Open(Faces.North),
        ];

        float Open(Faces face) => (rule.Closed & face) == 0 ? 1 : 0;
    }

    /// <summary>Appends one vector for each value, from the values of each lane.</summary>
    private static void AddTransposed(List<float> vectors, float[][] lanes)
    {
        for (int value = 0; value < lanes[0].Length; value++)
        {
            foreach (float[] lane in lanes)
            {
                vectors.Add(lane[value]);
            }
        }
    }

    private void PlanLayers()
    {
        Array.Fill(SlotOfVector, -1);
        if (problem.Stretch is not { } stretch)
        {
            return;
        }

        foreach (StretchCell cell in stretch.Layers)
        {
            RowStretches.AddRange(ValuesOf(cell));
        }

        var values = new float[lanes][];
        for (int vector = 0; vector < SlotOfVector.Length; vector++)
        {
            bool touchesLayer = false;
            for (int lane = 0; lane < lanes; lane++)
            {
                int x = (vector * lanes) + lane;
                int layer = x < problem.Nx ? stretch.SlotOf(x, problem.Nx) : -1;
                touchesLayer |= layer >= 0;
                values[lane] = ValuesOf(layer >= 0 ? stretch.Layers[layer] : default);
            }

            if (touchesLayer)
            {
                SlotOfVector[vector] = Slots++;
                AddTransposed(ColumnStretches, values);
            }
        }
    }

    private IEnumerable<(int X, int Y, float[] Values)> SpecialLanes() => problem.Fitted is { } fitted
        ? from node in fitted.Nodes
          where node.Twin < 0
          let touchesLayer = FittedRows.TouchesLayer(problem, node.X, node.Y, lanes)
          select (node.X, node.Y, FittedRows.ValuesOf(problem, node.Rule, touchesLayer))
        : problem.SpecialCells.Select(cell => (cell.X, cell.Y, ValuesOf(cell.Rule)));

    private int OffsetOf(float[][] values)
    {
        int offset = Rules.Count;
        AddTransposed(Rules, values);
        float[] added = [.. CollectionsMarshal.AsSpan(Rules)[offset..]];
        if (!ruleOffsets.TryAdd(added, offset))
        {
            Rules.RemoveRange(offset, added.Length);
        }

        return ruleOffsets[added];
    }

    private sealed class SameRules : IEqualityComparer<float[]>
    {
        public bool Equals(float[]? x, float[]? y) => Bytes(x).SequenceEqual(Bytes(y));

        public int GetHashCode(float[] rules)
        {
            var hash = new HashCode();
            hash.AddBytes(Bytes(rules));
            return hash.ToHashCode();
        }

        private static Span<byte> Bytes(float[]? rules) => MemoryMarshal.AsBytes(rules.AsSpan());
    }
}
