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

    private static readonly StatePart[] MemoryParts =
        [.. Enum.GetValues<StatePart>().Where(part => part >= StatePart.StretchX)];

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
        MemoryParts.Where(earlier => earlier < part).Sum(problem.LengthOf);

    public static long CopyLength(DiscreteProblem problem) => MemoryParts.Sum(problem.LengthOf);

    /// <summary>The floats in the frames of all turning walls.</summary>
    public static long FramesLength(DiscreteProblem problem) =>
        problem.Zones.Sum(zone => (long)zone.Frames.Length * zone.FrameLength);

    /// <summary>The bytes that grow with the grid. They are known before anything is laid out.</summary>
    public static long GridBytes(DiscreteProblem problem, bool tiled)
    {
        int planes = (problem.Viscosity == 0 && problem.Fitted is null ? 2 : 3) * (tiled ? 2 : 1);
        long memories = CopyLength(problem) * (tiled ? TileKernel.MemoryCopies : 1);
        long floats = (planes * PlaneLength(problem)) + memories + FramesLength(problem);
        return (sizeof(int) * PlaneLength(problem)) + (sizeof(float) * floats);
    }

    /// <summary>The floats in the longest array that grows with the grid.</summary>
    public static long LongestArray(DiscreteProblem problem, bool tiled) => Math.Max(
        Math.Max(PlaneLength(problem), FramesLength(problem)),
        CopyLength(problem) * (tiled ? TileKernel.MemoryCopies : 1));

    /// <summary>The bytes of the sources, receivers and cell kinds, and of a block's injections and readings.</summary>
    public long TableBytes() =>
        BytesOf<CellKind>(Cells.Kinds.Length) + BytesOf<ReceiverTerm>(Cells.ReceiverTerms.Length)
        + BytesOf<PatchRun>(Sources.Runs.Length) + BytesOf<float>(Sources.Weights.Length)
        + BytesOf<NodeKind>(Cells.Nodes.Nodes.Length) + BytesOf<PlacedLink>(Cells.Nodes.Links.Length)
        + BytesOf<PlacedWeight>(Sources.Twins.Length) + BytesOf<TurningNode>(Cells.Nodes.TurningNodes.Length)
        + (BlockSteps * BytesOf<PlacedInjection>(Problem.InjectionsPerStep))
        + (BlockSteps * BytesOf<float>(Cells.TracedCells + Problem.Receivers.Length));

    private static long BytesOf<T>(long count) => count * Unsafe.SizeOf<T>();
}
