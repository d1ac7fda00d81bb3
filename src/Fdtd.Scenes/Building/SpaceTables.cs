using Fdtd.Core.Description;

namespace Fdtd.Scenes.Building;

/// <summary><c>[domain]</c>: the region that is simulated.</summary>
public sealed class DomainTable : SceneTable
{
    /// <summary>The name of this, the first level.</summary>
    public string? Name { get; set; }

    /// <summary>The lower left corner of the usable region, in metres.</summary>
    public (double X, double Y)? Origin { get; set; }

    /// <summary>The width and height of the usable region, in metres.</summary>
    public (double X, double Y)? Size { get; set; }

    /// <summary>What the edges do.</summary>
    public Boundary? Boundary { get; set; }

    /// <summary>The thickness of a PML or Cerjan layer.</summary>
    public int? LayerCells { get; set; }
}

/// <summary><c>[grid]</c>: how finely the domain is divided.</summary>
public sealed class GridTable : SceneTable
{
    /// <summary>The top of the band that is simulated, in hertz.</summary>
    public double? MaxFrequency { get; set; }

    /// <summary>Cells per wavelength at the top of the band.</summary>
    public double? PointsPerWavelength { get; set; }

    /// <summary>The width of a cell in metres, in place of <see cref="PointsPerWavelength"/>.</summary>
    public double? Spacing { get; set; }

    /// <summary>How the wave equation and the walls are laid on the grid.</summary>
    public Scheme? Scheme { get; set; }

    /// <summary>The time step, as v Δt / Δh in the fastest medium.</summary>
    public double? Courant { get; set; }

    /// <summary>How a source between cells enters the grid.</summary>
    public Injection? Injection { get; set; }
}

/// <summary><c>[levels.NAME]</c>: a further 2D compartment. What it leaves out, it takes from the first.</summary>
public sealed class LevelTable : SceneTable
{
    /// <summary>The lower left corner of the usable region, in metres.</summary>
    public (double X, double Y)? Origin { get; set; }

    /// <summary>The width and height of the usable region, in metres.</summary>
    public (double X, double Y)? Size { get; set; }

    /// <summary>What the edges do.</summary>
    public Boundary? Boundary { get; set; }

    /// <summary>The thickness of a PML or Cerjan layer.</summary>
    public int? LayerCells { get; set; }

    /// <summary>The top of the band that is simulated, in hertz.</summary>
    public double? MaxFrequency { get; set; }

    /// <summary>Cells per wavelength at the top of the band.</summary>
    public double? PointsPerWavelength { get; set; }

    /// <summary>The width of a cell in metres, in place of <see cref="PointsPerWavelength"/>.</summary>
    public double? Spacing { get; set; }

    /// <summary>How the wave equation and the walls are laid on the grid.</summary>
    public Scheme? Scheme { get; set; }

    /// <summary>The time step, as v Δt / Δh in the fastest medium.</summary>
    public double? Courant { get; set; }

    /// <summary>How a source between cells enters the grid.</summary>
    public Injection? Injection { get; set; }
}

/// <summary><c>[air]</c>: the air of all levels.</summary>
public sealed class AirTable : SceneTable
{
    /// <summary>The speed of sound, in metres per second.</summary>
    public double? Speed { get; set; }

    /// <summary>In °C. It sets the speed of sound and the absorption.</summary>
    public double? Temperature { get; set; }

    /// <summary>Whether the air takes energy.</summary>
    public bool? Absorption { get; set; }

    /// <summary>The relative humidity, in percent.</summary>
    public double? Humidity { get; set; }
}
