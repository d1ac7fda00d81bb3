namespace Fdtd.Core.Solver;

/// <summary>A rectangle of the fitted scheme's nodes, in which walls turn.</summary>
/// <remarks>
/// Each element there has a weight w, its share of air, which multiplies both its stiffness and its mass. Each step,
/// every rotor of the zone takes four injections that name frames and their factors. A rotor's w and ℓ are those
/// frames' sums. The rotors' w are multiplied and their ℓ are added. A node whose Share is above 0 then follows
/// <code>
/// v  = Rest + Share · Σ w                          over its four elements; v⁻ is that of the step before
/// S += Σ w · (2 (u_a − u) + 2 (u_b − u) + (u_d − u))     a and b are an element's near corners, and d the far one
/// m  = (1 + Keep) / 2;   b = (1 − Keep) / 2 + ℓ + Floor · (1 − v)²
/// p⁺ = p + ((m v⁻ − b) · (p − p⁻) + Gain · S − Leak · p) / (m v + b)
/// </code>
/// in place of the usual update, and sources are added afterwards. This is (M p_t)_t + B p_t = −K p. The node's own
/// rule has no Beta, and only the links through elements that are not weighted: those have w = 0 in every frame. No
/// such node is a twin or an impedance cell, or lies in the PML.
/// </remarks>
internal sealed record TurningZone
{
    /// <summary><see cref="Left"/> and <see cref="Width"/> are multiples of this, which suits any vector.</summary>
    public const int Alignment = 16;

    public const int FramesPerBlend = 4;

    /// <summary>The weight of a solid element. The same loss damps what a wall carries along inside it.</summary>
    public const float Floor = 1e-6f;

    public required int Left { get; init; }

    public required int Bottom { get; init; }

    /// <summary>In nodes. The last few columns may lie past the grid's; their Share is 0.</summary>
    public required int Width { get; init; }

    public required int Height { get; init; }

    public required int Rotors { get; init; }

    /// <summary>Whether frames hold ℓ. Where they do not, it is 0.</summary>
    public required bool HasLoss { get; init; }

    /// <summary>For each node, row by row.</summary>
    public float[] Shares { get; init; } = [];

    public float[] Rests { get; init; } = [];

    /// <summary>
    /// Each holds w for Height + 1 rows of <see cref="ElementStride"/> elements, of which the first has its upper right
    /// corner at the zone's first node. Then comes ℓ for each node.
    /// </summary>
    public float[][] Frames { get; init; } = [];

    public int ElementStride => Width + Alignment;

    /// <summary>Where ℓ begins in a frame.</summary>
    public int LossOffset => (Height + 1) * ElementStride;

    public int FrameLength => LossOffset + (HasLoss ? Nodes : 0);

    public int Nodes => Width * Height;

    public int Blends => FramesPerBlend * Rotors;
}
