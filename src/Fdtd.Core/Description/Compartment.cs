namespace Fdtd.Core.Description;

/// <summary>What the edges of a domain do.</summary>
public enum Boundary
{
    /// <summary>Clayton and Engquist's one-way wave equation, which reflects sound that grazes it.</summary>
    Clayton,

    /// <summary>A perfectly matched layer, which reflects least.</summary>
    Pml,

    /// <summary>Cerjan's damping layer.</summary>
    Cerjan,

    /// <summary>That layer as a ring round the domain.</summary>
    CerjanCircular,

    /// <summary>Cummings's absorbing edge.</summary>
    Cummings,

    /// <summary>p = 0, which reflects everything and inverts it.</summary>
    Dirichlet,

    /// <summary>A hard wall, which reflects everything.</summary>
    Rigid,
}

/// <summary>How the wave equation and the walls are laid on the grid.</summary>
public enum Scheme
{
    /// <summary>Five points and second order, with walls that follow the faces of the cells.</summary>
    Staircase,

    /// <summary>Nine points and fourth order, with walls that cut through the cells at their true place.</summary>
    Fitted,
}

/// <summary>How a source between cells enters the grid.</summary>
public enum Injection
{
    /// <summary>Spread over the cells round it by a windowed sinc.</summary>
    Sinc,

    /// <summary>All of it into the nearest cell, which whistles as the source moves.</summary>
    Nearest,
}

/// <summary>One 2D compartment with a grid of its own. Sound does not pass between compartments.</summary>
internal sealed record Compartment
{
    public string Name { get; init; } = "main";

    /// <summary>
    /// The lower left corner of the domain. Every position of a scene is in the user's own coordinates.
    /// </summary>
    public Point Origin { get; init; }

    /// <summary>The usable region, from the origin. Absorbing layers lie outside it.</summary>
    public required Point SizeMetres { get; init; }

    public Point FarCorner => Origin + SizeMetres;

    public Boundary Boundary { get; init; } = Boundary.Clayton;

    /// <summary>The thickness of a PML or Cerjan layer; null for the boundary's own choice.</summary>
    public int? LayerCells { get; init; }

    public required double MaxFrequencyHz { get; init; }

    /// <summary>At max_frequency, in the slowest medium.</summary>
    public required double PointsPerWavelength { get; init; }

    /// <summary>If given, it takes the place of <see cref="PointsPerWavelength"/>.</summary>
    public double? SpacingMetres { get; init; }

    public Scheme Scheme { get; init; } = Scheme.Staircase;

    /// <summary>v Δt / Δh in the fastest medium. The scheme is stable up to 1/√2.</summary>
    public double Courant { get; init; } = 0.7;

    public Injection Injection { get; init; } = Injection.Sinc;
}
