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

    public EdgeRule Edge { get; init; }

    /// <summary>The PML, if there is one. Its ring stays at 0.</summary>
    public StretchProfile? Stretch { get; init; }

    /// <summary>The patches that injections refer to. A rotor has thousands, one for each of its angles.</summary>
    public Patch[] Sources { get; init; } = [];

    public int InjectionsPerStep { get; init; }

    /// <summary>A few for mics; hundreds when a response is baked.</summary>
    public Patch[] Receivers { get; init; } = [];

    public long Cells => (long)Nx * Ny;

    public long LengthOf(StatePart part) => part switch
    {
        StatePart.Pressure or StatePart.PreviousPressure => Cells,
        StatePart.PreviousLaplacian => Viscosity == 0 ? 0 : Cells,
        StatePart.StretchX => 6L * Ny * (Stretch?.Cells ?? 0),
        StatePart.StretchY => 6L * Nx * (Stretch?.Cells ?? 0),
        _ => 2L * RlcBranches.Branches * ImpedanceCells.Length,
    };
}
