using System.Runtime.InteropServices;
using Fdtd.Core.Solver;
using Fdtd.Gpu.Kernels;
using ILGPU;

namespace Fdtd.Gpu.Stepping;

/// <summary>Turns a problem's lists of cells into a lookup table with one index for each cell.</summary>
internal sealed class CellTable
{
    private readonly DiscreteProblem problem;
    private readonly Dictionary<CellKind, int> indexOfKind = [];
    private readonly List<CellKind> kinds = [];
    private readonly List<ReceiverTerm> terms = [];

    public CellTable(DiscreteProblem problem)
    {
        this.problem = problem;
        Pitch = PitchOf(problem.Nx);
        KindOfCell = new int[FieldLayout.PlaneLength(problem)];
        Nodes = new NodeTable(problem);

        // Kind 0 stays out of the dictionary, so that air which needs the full update gets another number.
        kinds.Add(new CellKind(problem.Air));
        MarkRim();
        MarkSources();
        foreach (SpecialCell cell in problem.SpecialCells)
        {
            Set(cell.X, cell.Y, KindAt(cell.X, cell.Y) with { Rule = cell.Rule });
        }

        foreach (SpecialNode node in problem.Fitted?.Nodes ?? [])
        {
            int x = problem.ColumnOf(node);
            Set(x, node.Y, KindAt(x, node.Y) with { Rule = node.Rule.Update, Node = Nodes.Add(node) });
        }

        foreach ((int index, ImpedanceCell cell) in problem.ImpedanceCells.Index())
        {
            CellKind kind = KindAt(cell.X, cell.Y) with { Impedance = index, ImpedanceWeight = cell.Weight };
            Set(cell.X, cell.Y, kind with { FirstBranch = cell.Bank * RlcBranches.Branches });
        }

        ReceiverStarts = new int[problem.Receivers.Length + 1];
        foreach ((int index, Patch receiver) in problem.Receivers.Index())
        {
            AddReceiver(receiver);
            ReceiverStarts[index + 1] = terms.Count;
        }
    }

    public int Pitch { get; }

    public int[] KindOfCell { get; }

    public ReadOnlySpan<CellKind> Kinds => CollectionsMarshal.AsSpan(kinds);

    public NodeTable Nodes { get; }

    public int TracedCells { get; private set; }

    public int[] ReceiverStarts { get; }

    public ReadOnlySpan<ReceiverTerm> ReceiverTerms => CollectionsMarshal.AsSpan(terms);

    /// <summary>Rows start on 128-byte lines, so that a warp reads one line and not two.</summary>
    public static int PitchOf(int nx) => (nx + 31) / 32 * 32;

    /// <summary>1 for each of a plan's groups that steps nothing but plain air, else 0.</summary>
    public int[] PlainGroups(LaunchPlan plan)
    {
        var grid = new Box(0, 0, problem.Nx, FieldLayout.RowsOf(problem));
        Index2D groups = plan.GroupsFor(problem);
        int[] plain = new int[groups.Size];
        for (int i = 0; i < plain.Length; i++)
        {
            Box box = Box.Tile(i % groups.X, i / groups.X, plan.Width, plan.Height).Grown(plan.Steps - 1);
            plain[i] = IsAir(box.Within(grid)) ? 1 : 0;
        }

        return plain;
    }

    private bool IsAir(Box box)
    {
        for (int y = box.Bottom; y < box.Top; y++)
        {
            if (KindOfCell.AsSpan((y * Pitch) + box.Left, box.Right - box.Left).ContainsAnyExcept(0))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The ring, the cells that step it, and the PML.</summary>
    private void MarkRim()
    {
        int rim = IndexOf(new CellKind(problem.Air));
        int depth = Math.Max(2, problem.Stretch?.Cells ?? 0);
        for (int y = 0; y < problem.Ny; y++)
        {
            Span<int> row = KindOfCell.AsSpan(y * Pitch, problem.Nx);
            int width = y < depth || y >= problem.Ny - depth ? problem.Nx : depth;
            row[..width].Fill(rim);
            row[^width..].Fill(rim);
        }

        // The places left over after the last twin are solid.
        if (FieldLayout.RowsOf(problem) > problem.Ny)
        {
            int solid = Nodes.Add(new SpecialNode(0, 0, -1, NodeRule.Solid));
            KindOfCell.AsSpan(problem.Ny * Pitch).Fill(IndexOf(new CellKind(NodeRule.Solid.Update, Node: solid)));
        }
    }

    private void MarkSources()
    {
        int driven = IndexOf(new CellKind(problem.Air, Driven: 1));
        foreach (Patch patch in problem.Sources)
        {
            foreach ((int row, PatchRun run) in patch.Runs.Index().Where(entry => entry.Item.Length > 0))
            {
                KindOfCell.AsSpan(((patch.FirstRow + row) * Pitch) + run.X, run.Length).Fill(driven);
            }

            Array.ForEach(patch.Twins, twin => KindOfCell[PlaceOf(twin.X, twin.Y)] = driven);
        }
    }

    private void AddReceiver(Patch patch)
    {
        foreach ((int row, PatchRun run) in patch.Runs.Index())
        {
            for (int i = 0; i < run.Length; i++)
            {
                AddTerm(run.X + i, patch.FirstRow + row, patch.Weights[run.Offset + i]);
            }
        }

        Array.ForEach(patch.Twins, twin => AddTerm(twin.X, twin.Y, twin.Weight));
    }

    private void AddTerm(int x, int y, float weight)
    {
        CellKind kind = KindAt(x, y);
        if (kind.TraceSlot < 0)
        {
            kind = kind with { TraceSlot = TracedCells++ };
            Set(x, y, kind);
        }

        terms.Add(new ReceiverTerm(kind.TraceSlot, weight));
    }

    private long PlaceOf(int x, int y) => FieldLayout.Padded(problem, problem.IndexOf(x, y));

    private CellKind KindAt(int x, int y) => kinds[KindOfCell[PlaceOf(x, y)]];

    private void Set(int x, int y, CellKind kind) => KindOfCell[PlaceOf(x, y)] = IndexOf(kind);

    private int IndexOf(CellKind kind)
    {
        if (indexOfKind.TryAdd(kind, kinds.Count))
        {
            kinds.Add(kind);
        }

        return indexOfKind[kind];
    }
}
