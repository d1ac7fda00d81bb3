using System.Runtime.CompilerServices;
using Fdtd.Core.Solver;
using Fdtd.Gpu.Kernels;

namespace Fdtd.Gpu.Stepping;

/// <summary>A problem laid out for the kernels, and the sizes of its arrays on a device.</summary>
internal sealed class FieldLayout
{
    /// <summary>The steps between transfers.</summary>
    public const int MaxBlockSteps = 512;

    /// <summary>The most floats in the trace. Very many receivers shorten the block instead.</summary>
    private const int TraceLimit = 1 << 24;

    public FieldLayout(DiscreteProblem problem)
    {
        Problem = problem;
        Cells = new CellTable(problem);
        Sources = new SourceTable(problem);
        int perStep = Math.Max(1, Math.Max(Cells.TracedCells, problem.Receivers.Length));
        BlockSteps = Math.Clamp(TraceLimit / perStep / 8 * 8, 1, MaxBlockSteps);
    }

    public DiscreteProblem Problem { get; }

    public CellTable Cells { get; }

    public SourceTable Sources { get; }

    public int BlockSteps { get; }

    /// <summary>The rows of the grid, and those that its twins fill.</summary>
    public static int RowsOf(DiscreteProblem problem) =>
        (int)((problem.LengthOf(StatePart.Pressure) + problem.Nx - 1) / problem.Nx);

    /// <summary>The place in a plane of an index into <see cref="StatePart.Pressure"/>.</summary>
    public static long Padded(DiscreteProblem problem, long index) =>
        (index / problem.Nx * CellTable.PitchOf(problem.Nx)) + (index % problem.Nx);

    /// <summary>The floats in p, with its rows padded.</summary>
    public static long PlaneLength(DiscreteProblem problem) =>
        (long)CellTable.PitchOf(problem.Nx) * RowsOf(problem);

    /// <summary>Where a part from StretchX on starts in a copy of the memories.</summary>
    public static long StartOf(DiscreteProblem problem, StatePart part) =>
        (part > StatePart.StretchX ? problem.LengthOf(StatePart.StretchX) : 0)
        + (part > StatePart.StretchY ? problem.LengthOf(StatePart.StretchY) : 0)
        + (part > StatePart.Branches ? problem.LengthOf(StatePart.Branches) : 0);

    public static long CopyLength(DiscreteProblem problem) =>
        StartOf(problem, StatePart.NodeStretch) + problem.LengthOf(StatePart.NodeStretch);

    /// <summary>The bytes that grow with the grid. They are known before anything is laid out.</summary>
    public static long GridBytes(DiscreteProblem problem, bool tiled)
    {
        int planes = (problem.Viscosity == 0 && problem.Fitted is null ? 2 : 3) * (tiled ? 2 : 1);
        long memories = CopyLength(problem) * (tiled ? TileKernel.MemoryCopies : 1);
        return (sizeof(int) * PlaneLength(problem)) + (sizeof(float) * ((planes * PlaneLength(problem)) + memories));
    }

    /// <summary>The floats in the longest array that grows with the grid.</summary>
    public static long LongestArray(DiscreteProblem problem, bool tiled) =>
        Math.Max(PlaneLength(problem), CopyLength(problem) * (tiled ? TileKernel.MemoryCopies : 1));

    /// <summary>The bytes of the sources, receivers and cell kinds, and of a block's injections and readings.</summary>
    public long TableBytes() =>
        BytesOf<CellKind>(Cells.Kinds.Length) + BytesOf<ReceiverTerm>(Cells.ReceiverTerms.Length)
        + BytesOf<PatchRun>(Sources.Runs.Length) + BytesOf<float>(Sources.Weights.Length)
        + BytesOf<NodeKind>(Cells.Nodes.Nodes.Length) + BytesOf<PlacedLink>(Cells.Nodes.Links.Length)
        + BytesOf<PlacedWeight>(Sources.Twins.Length)
        + (BlockSteps * BytesOf<PlacedInjection>(Problem.InjectionsPerStep))
        + (BlockSteps * BytesOf<float>(Cells.TracedCells + Problem.Receivers.Length));

    private static long BytesOf<T>(long count) => count * Unsafe.SizeOf<T>();
}
