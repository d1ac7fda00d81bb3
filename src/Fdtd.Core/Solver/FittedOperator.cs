namespace Fdtd.Core.Solver;

/// <summary>One term, Weight · (x[neighbour] − x[node]), of a special node's Laplacian.</summary>
/// <param name="Dx">The neighbour's column, from the node's own: −1, 0 or 1.</param>
/// <param name="Dy">Its row, likewise.</param>
/// <param name="Twin">Its number if it is a twin; otherwise −1.</param>
/// <param name="Weight">The neighbour's link back to this node has the same weight.</param>
/// <param name="Face">For a node in the PML, the flux that the term belongs to. Elsewhere it is None.</param>
internal readonly record struct Link(int Dx, int Dy, int Twin, float Weight, Faces Face);

/// <summary>The coefficients of a node that is not plain air. A node in a solid has no links, and stays 0.</summary>
internal sealed record NodeRule(CellRule Update, float Beta, Link[] Links)
{
    public static NodeRule Solid { get; } = new(default, 0, []);

    /// <summary>Whether a <see cref="TurningZone"/> gives the node its new pressure.</summary>
    public bool IsTurning { get; init; }
}

/// <summary>A node with a rule of its own. <c>Twin</c> is its number if it is a twin, and otherwise −1.</summary>
internal readonly record struct SpecialNode(int X, int Y, int Twin, NodeRule Rule);

/// <summary>The fourth-order Laplacian of the fitted scheme, which takes the place of the staircase's.</summary>
/// <remarks>
/// Every node inside the ring takes two passes, each of which reaches one row:
/// <code>
/// S(x) = 4 Σ_sides (x_n − x) + Σ_diagonals (x_n − x)     in plain air; otherwise the sum over the node's links
/// u    = p + Viscosity · (p − p⁻) − Beta · S(p)          on the ring too, with Beta = 0
/// p⁺   = p + (Keep · (p − p⁻) + Gain · S(u) − Leak · p)
/// </code>
/// S is six times the isotropic nine-point Laplacian, which keeps its weights exact in float32. The first pass removes
/// the error of second order in space and in time.
/// <para>
/// In the PML the second pass splits S(u) into four fluxes, and stretches them as the staircase does its four
/// differences. In plain air, d_W and d_E are differences of 6u + δ_y²u / 2, and d_S and d_N of 6u + δ_x²u / 2.
/// A special node there has memories of its own, and those of its place in the grid stay 0.
/// </para>
/// <para>
/// A node beside a thin wall has a pressure for each side. All but the first are twins. They are stored after the grid,
/// and whatever names a cell names twin t of row y as (Nx + t, y).
/// </para>
/// </remarks>
/// <param name="AirBeta">Beta in plain air.</param>
/// <param name="Nodes">
/// Sorted by row; in a row, the grid's nodes by column and then the twins. None is on the ring.
/// </param>
/// <param name="Twins">How many there are. They are numbered in the order of <paramref name="Nodes"/>.</param>
internal sealed record FittedOperator(float AirBeta, SpecialNode[] Nodes, int Twins)
{
    /// <summary>S over the Laplacian.</summary>
    public const int WeightScale = 6;

    /// <summary>ψ_low, ψ_high and ζ along x, and then along y.</summary>
    public const int MemoriesPerNode = 6;

    /// <summary>No two share a node. Their injections end each step's, in this order.</summary>
    public TurningZone[] Zones { get; init; } = [];

    /// <summary>How many of the nodes are in the PML and not solid.</summary>
    public int StretchedNodes { get; } = Nodes.Count(node => IsStretched(node.Rule));

    public static bool IsStretched(NodeRule rule) => rule.Links is [{ Face: not Faces.None }, ..];
}
