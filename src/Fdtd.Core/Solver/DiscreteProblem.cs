using Fdtd.Core.Solver.Boundaries;

namespace Fdtd.Core.Solver;

/// <summary>
/// Everything a back end needs to step one compartment, worked out once. <see cref="ReferenceField"/> spells out its
/// meaning.
/// </summary>
/// <remarks>
/// The outermost cells form the ring, which follows <see cref="Edge"/>. Every other cell takes these steps:
/// <code>
/// d_f = p_f − p across each open face f, and 0 across a closed one
/// M   = Gain · ((d_W + d_E) + (d_S + d_N))          the scaled Laplacian; each pair is stretched inside the PML
/// p⁺  = p + (Keep · (p − p⁻) + M + Viscosity · (M − M⁻) − Leak · p)
/// p⁺ += the source injections; then an impedance cell subtracts its branches' flow
/// </code>
/// Written in differences, a constant field is an exact fixed point; as a weighted sum it can grow in float32.
/// A cell reads nothing of its neighbours but p, so steps can be tiled in time.
/// The fitted scheme has another Laplacian and other special cells: see <see cref="FittedOperator"/>.
/// </remarks>
internal sealed record DiscreteProblem
{
    /// <summary>At least 4, the ring included.</summary>
    public required int Nx { get; init; }

    /// <summary>At least 4, the ring included.</summary>
    public required int Ny { get; init; }

    /// <summary>The rule of every cell that is not special. It has no closed face and no leak.</summary>
    public required CellRule Air { get; init; }

    public float Viscosity { get; init; }

    /// <summary>Sorted by row and then by column; none on the ring.</summary>
    public SpecialCell[] SpecialCells { get; init; } = [];

    /// <summary>Sorted by row and then by column; none on the ring or beside a ring that absorbs.</summary>
    public ImpedanceCell[] ImpedanceCells { get; init; } = [];

    public RlcBranches[] Impedances { get; init; } = [];

    /// <summary>Null for the staircase. If it is given, there are no <see cref="SpecialCells"/>.</summary>
    public FittedOperator? Fitted { get; init; }

    public EdgeRule Edge { get; init; }

    /// <summary>The PML, if there is one. Its ring stays at 0.</summary>
    public StretchProfile? Stretch { get; init; }

    /// <summary>The patches that injections refer to. A rotor has thousands, one for each of its angles.</summary>
    public Patch[] Sources { get; init; } = [];

    public int InjectionsPerStep { get; init; }

    /// <summary>How many of a step's injections are sources. The rest blend the frames of turning walls.</summary>
    public int SourcesPerStep => InjectionsPerStep - Zones.Sum(zone => zone.Blends);

    public TurningZone[] Zones => Fitted?.Zones ?? [];

    /// <summary>A few for mics; hundreds when a response is baked.</summary>
    public Patch[] Receivers { get; init; } = [];

    public long Cells => (long)Nx * Ny;

    /// <summary>How many rows away the pressure can change a cell within one step.</summary>
    public int RowsReached => Fitted is null ? 1 : 2;

    /// <summary>The column by which patches and impedance cells name a node.</summary>
    public int ColumnOf(SpecialNode node) => node.Twin < 0 ? node.X : Nx + node.Twin;

    /// <summary>The place of a cell, or of a twin, in <see cref="StatePart.Pressure"/>.</summary>
    public long IndexOf(int x, int y) => x < Nx ? ((long)y * Nx) + x : Cells + x - Nx;

    public long IndexOf(SpecialNode node) => IndexOf(ColumnOf(node), node.Y);

    public long IndexOf(SpecialNode node, Link link) =>
        IndexOf(link.Twin < 0 ? node.X + link.Dx : Nx + link.Twin, node.Y + link.Dy);

    public long LengthOf(StatePart part) => part switch
    {
        StatePart.Pressure or StatePart.PreviousPressure => Cells + (Fitted?.Twins ?? 0),
        StatePart.PreviousLaplacian => Viscosity == 0 || Fitted is not null ? 0 : Cells,
        StatePart.StretchX => 6L * Ny * (Stretch?.Cells ?? 0),
        StatePart.StretchY => 6L * Nx * (Stretch?.Cells ?? 0),
        StatePart.NodeStretch => FittedOperator.MemoriesPerNode * (long)(Fitted?.StretchedNodes ?? 0),
        StatePart.TurningVolume => Zones.Sum(zone => (long)zone.Nodes),
        _ => 2L * RlcBranches.Branches * ImpedanceCells.Length,
    };
}
