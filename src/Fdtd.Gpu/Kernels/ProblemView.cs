using Fdtd.Core.Solver;
using Fdtd.Core.Solver.Boundaries;
using ILGPU;

namespace Fdtd.Gpu.Kernels;

/// <summary>A <see cref="DiscreteProblem"/> as the kernels see it.</summary>
internal readonly struct ProblemView
{
    public required int Nx { get; init; }

    public required int Ny { get; init; }

    /// <summary>The rows of a plane: Ny, and then those that hold the twins of the fitted scheme.</summary>
    public required int Rows { get; init; }

    public required CellRule Air { get; init; }

    public required float AirBeta { get; init; }

    public required float Viscosity { get; init; }

    public required EdgeRule Edge { get; init; }

    /// <summary>The PML's thickness, or 0.</summary>
    public required int LayerCells { get; init; }

    /// <summary>Where <see cref="StatePart.StretchY"/> starts in a state buffer, after StretchX.</summary>
    public required int StretchYStart { get; init; }

    public required int BranchesStart { get; init; }

    public required int InjectionsPerStep { get; init; }

    /// <summary>The number of cells that receivers read.</summary>
    public required int TracedCells { get; init; }

    /// <summary>The distance between rows, in <see cref="KindOfCell"/> and in every plane in device memory.</summary>
    public required int Pitch { get; init; }

    /// <summary>Indices into <see cref="Kinds"/>; 0 is plain air, clear of the ring and the PML.</summary>
    public required ArrayView<int> KindOfCell { get; init; }

    public required ArrayView<CellKind> Kinds { get; init; }

    public required ArrayView<NodeKind> Nodes { get; init; }

    public required ArrayView<PlacedLink> Links { get; init; }

    public required ArrayView<TurningNode> TurningNodes { get; init; }

    /// <summary>The frames of all turning zones, end to end.</summary>
    public required ArrayView<float> Frames { get; init; }

    public required ArrayView<StretchCell> Layers { get; init; }

    public required ArrayView<Branch> Branches { get; init; }

    /// <summary>The runs of all source patches, with offsets into <see cref="SourceWeights"/>.</summary>
    public required ArrayView<PatchRun> SourceRuns { get; init; }

    public required ArrayView<float> SourceWeights { get; init; }

    public required ArrayView<PlacedWeight> SourceTwins { get; init; }

    /// <summary>The source injections of each step of the block.</summary>
    public required ArrayView<PlacedInjection> Injections { get; init; }

    /// <summary>The state of the PML, the branches and turning walls: one copy, or the six that tiles need.</summary>
    public required ArrayView<float> Memories { get; init; }

    /// <summary>For each step of the block, the new pressure of each traced cell.</summary>
    public required ArrayView<float> Trace { get; init; }
}

/// <summary>How a cell differs from plain air. Its position tells whether it is in the PML or the ring.</summary>
/// <param name="Driven">1 if any source patch covers it, else 0. Kernels cannot share a bool's layout.</param>
/// <param name="TraceSlot">Its place among the cells that receivers read, or −1.</param>
/// <param name="Impedance">Its index among the impedance cells, or −1.</param>
/// <param name="FirstBranch">Where its bank starts in <see cref="ProblemView.Branches"/>.</param>
/// <param name="Node">For a special node of the fitted scheme, its index in <see cref="ProblemView.Nodes"/>.</param>
internal readonly record struct CellKind(
    CellRule Rule, int Driven = 0, int TraceSlot = -1, int Impedance = -1, int FirstBranch = 0,
    float ImpedanceWeight = 0, int Node = -1);

/// <summary>The Laplacian of a special node.</summary>
/// <param name="FirstMemory">Where its own memories of the PML start in a state buffer, or −1 outside the PML.</param>
/// <param name="ColumnSlot">Its entry of <see cref="ProblemView.Layers"/> along x, or −1.</param>
/// <param name="RowSlot">Likewise along y.</param>
/// <param name="Turning">Its index in <see cref="ProblemView.TurningNodes"/>, or −1.</param>
internal readonly record struct NodeKind(
    float Beta, int FirstLink, int EndLink, int FirstMemory = -1, int ColumnSlot = -1, int RowSlot = -1,
    int Turning = -1);

/// <summary>A <see cref="Link"/> to the node that is <c>Offset</c> further on in a plane.</summary>
internal readonly record struct PlacedLink(int Offset, float Weight, Faces Face);

/// <summary>A weight on one place in a plane.</summary>
internal readonly record struct PlacedWeight(int At, float Weight);

/// <summary>One branch of a <see cref="RlcBranches"/>.</summary>
internal readonly record struct Branch(float Hold, float Drive, float Spring, float Output);

/// <summary>A source injection with its patch's bounds, so that a cell outside them looks no further.</summary>
/// <param name="Frame">For one that blends the frames of turning walls, its frame. Its bounds are then empty.</param>
internal readonly record struct PlacedInjection(
    Box Bounds, int FirstRun, int FirstTwin, int EndTwin, float Amplitude, int Frame = 0);

/// <summary>p, p⁻ and M⁻, in device or shared memory. A step overwrites p⁻ with p⁺.</summary>
internal readonly record struct Planes(
    ArrayView<float> Now, ArrayView<float> Before, ArrayView<float> Laplacian, int Pitch);

/// <summary>A step of the block, with the offsets of the state buffers that it reads and writes.</summary>
internal readonly record struct StepBufferOffsets(int Step, int From, int To);
