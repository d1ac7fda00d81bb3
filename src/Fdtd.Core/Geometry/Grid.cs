using Fdtd.Core.Description;
using Fdtd.Core.Media;
using Fdtd.Core.Solver.Boundaries;

namespace Fdtd.Core.Geometry;

internal readonly record struct Cell(int X, int Y);

/// <summary>The cells and the time step of one compartment.</summary>
/// <param name="Nx">The number of columns, including the margins and the ring of boundary cells.</param>
/// <param name="Ny">The number of rows, including the margins and the ring.</param>
/// <param name="SpacingMetres">Δh.</param>
/// <param name="TimeStepSeconds">Δt.</param>
/// <param name="Origin">The centre of cell (0, 0).</param>
/// <param name="LayerCells">The thickness of the PML or sponge; 0 where there is none.</param>
internal sealed record Grid(int Nx, int Ny, double SpacingMetres, double TimeStepSeconds, Point Origin, int LayerCells)
{
    /// <summary>The limit on cells along one side. <see cref="For"/> caps larger grids at one above it.</summary>
    public const int MaxCellsAcross = 1_000_000;

    /// <summary>
    /// How far outside the domain a plane wave enters. Its sincs and those of a mic on the edge hardly overlap.
    /// </summary>
    public const int PlaneWaveLineCells = 7;

    /// <summary>
    /// A slow medium has a stronger first pass, which leaves a faster one beside it less room for stability.
    /// </summary>
    private const double MixedMediaShare = 0.9;

    public long Cells => (long)Nx * Ny;

    public static Grid For(Scene scene, int compartment)
    {
        Compartment spec = scene.Compartments[compartment];
        double spacing = spec.SpacingMetres
            ?? scene.SpeedsIn(compartment).Min() / (spec.MaxFrequencyHz * spec.PointsPerWavelength);
        int layer = spec.Boundary switch
        {
            Boundary.Pml => spec.LayerCells ?? Pml.DefaultCells,
            Boundary.Cerjan or Boundary.CerjanCircular => spec.LayerCells ?? CerjanSponge.DefaultCells(
                spec.SpacingMetres is null
                    ? spec.PointsPerWavelength
                    : scene.Air.SpeedMetresPerSecond / (spec.MaxFrequencyHz * spacing)),
            _ => 0,
        };

        bool hasPlaneWave =
            scene.Rotors.Any(rotor => rotor.Compartment == compartment && rotor.Free?.PlaneWaveRadians is not null);
        int outside = layer + (hasPlaneWave ? PlaneWaveLineCells + WindowedSinc.HalfWidth + 1 : 0);
        (int nx, double originX) = Axis(spec, spec.SizeMetres.X, spacing, outside);
        (int ny, double originY) = Axis(spec, spec.SizeMetres.Y, spacing, outside);
        if (spec.Boundary == Boundary.Pml)
        {
            // A few more columns of air cost nothing, and put the right-hand layer into vectors of its own.
            nx = (nx + Pml.DefaultCells - 1) / Pml.DefaultCells * Pml.DefaultCells;
        }

        Point origin = spec.Origin + new Point(originX, originY);
        return new Grid(nx, ny, spacing, TimeStep(scene, compartment, spacing), origin, layer);
    }

    public Point CenterOf(int x, int y) => Origin + (SpacingMetres * new Point(x, y));

    /// <summary>A position in cells, with whole numbers at their centres.</summary>
    public Point InCells(Point position) => 1 / SpacingMetres * (position - Origin);

    public Point InMetres(Point cells) => Origin + (SpacingMetres * cells);

    public bool IsInsideRing(int x, int y) => x > 0 && y > 0 && x < Nx - 1 && y < Ny - 1;

    /// <summary>The Courant (CFL) number, λ = v Δt / Δh. The scheme is stable up to 1/√2.</summary>
    public double CourantAt(double speedMetresPerSecond) => speedMetresPerSecond * TimeStepSeconds / SpacingMetres;

    /// <summary>The cells in one wavelength at max_frequency, in the compartment's slowest medium.</summary>
    public double PointsPerWavelength(Scene scene, int compartment) =>
        scene.SpeedsIn(compartment).Min() / (scene.Compartments[compartment].MaxFrequencyHz * SpacingMetres);

    private static (int Cells, double Origin) Axis(Compartment compartment, double length, double spacing, int layer)
    {
        double across = length / spacing;

        // A reflecting boundary must lie on the domain's edge: at the ring's inner faces if it is rigid, and at the
        // centres of the ring's cells if p = 0.
        // The fitted scheme cuts the last element at a rigid edge, and widens the outer ones up to a p = 0 edge.
        bool isFitted = compartment.Scheme == Scheme.Fitted;
        if (isFitted && compartment.Boundary == Boundary.Rigid)
        {
            return ((int)Math.Clamp(Math.Ceiling(across - 1e-9) + 3, 4, MaxCellsAcross + 1), -spacing);
        }

        (double cells, int margin) = compartment.Boundary switch
        {
            Boundary.Dirichlet when isFitted => (Math.Floor(across + 1e-9) + 1, 0),
            Boundary.Rigid => (Math.Round(across) + 2, 0),
            Boundary.Dirichlet => (Math.Round(across) + 1, 0),
            Boundary.CerjanCircular => (Math.Ceiling(compartment.SizeMetres.Length / spacing) + (2.0 * layer), 0),
            Boundary.Pml or Boundary.Cerjan => (Math.Ceiling(across - 1e-9) + (2.0 * layer), layer),
            _ => (Math.Ceiling(across - 1e-9) + (2 * (WindowedSinc.HalfWidth + 1)), WindowedSinc.HalfWidth + 1),
        };

        int count = (int)Math.Clamp(cells, 4, MaxCellsAcross + 1);
        return (count, margin > 0 ? (0.5 - margin) * spacing : (length - ((count - 1) * spacing)) / 2);
    }

    private static double TimeStep(Scene scene, int compartment, double spacing)
    {
        Compartment spec = scene.Compartments[compartment];
        double fastest = scene.SpeedsIn(compartment).Max();
        double step = spec.Courant * spacing / fastest;
        step *= spec.Scheme == Scheme.Fitted && scene.SpeedsIn(compartment).Min() < fastest ? MixedMediaShare : 1;
        step *= spec.Boundary == Boundary.Cummings ? CummingsEdge.ShareOfTimeStep : 1;

        // Viscosity stiffens the shortest wave by 1 + 2τ/Δt. This shorter step keeps the same margin to the CFL limit.
        double tau = AirAbsorption.Fit(scene.Air, spec.MaxFrequencyHz).RelaxationSeconds;
        return tau == 0 ? step : Math.Sqrt((step * step) + (tau * tau)) - tau;
    }
}
