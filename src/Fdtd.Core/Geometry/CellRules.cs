using Fdtd.Core.Description;
using Fdtd.Core.Solver;
using Fdtd.Core.Solver.Boundaries;

namespace Fdtd.Core.Geometry;

/// <summary>Works out the coefficients of every cell that is not plain air.</summary>
/// <remarks>
/// A cell beside surfaces of admittance Y and length S follows the finite-volume scheme of Bilbao, Hamilton, Botts and
/// Savioja (2016), which can only lose energy and so needs no smaller time step:
/// <code>p⁺ − 2p + p⁻ = λ² Σ_open (p_f − p) − (λ/2) Σ S · Y (p⁺ − p⁻)</code>
/// </remarks>
internal sealed class CellRules
{
    private readonly Grid grid;
    private readonly WallMap walls;
    private readonly double airSpeed;
    private readonly double airLossPerStep;
    private readonly bool ringAbsorbs;
    private readonly CerjanSponge? sponge;
    private readonly Dictionary<Cell, Vent> vents;

    public CellRules(Scene scene, int compartment, Grid grid, WallMap walls, double airDecayPerSecond)
    {
        (this.grid, this.walls) = (grid, walls);
        Compartment spec = scene.Compartments[compartment];
        airSpeed = scene.Air.SpeedMetresPerSecond;
        airLossPerStep = airDecayPerSecond * grid.TimeStepSeconds;
        ringAbsorbs = spec.Boundary is Boundary.Clayton or Boundary.Cummings;
        sponge = spec.Boundary is Boundary.Cerjan or Boundary.CerjanCircular
            ? new CerjanSponge(spec, grid.LayerCells * grid.SpacingMetres, airSpeed * grid.TimeStepSeconds)
            : null;
        vents = VentsOf(scene, compartment);
        Linings = new Linings(grid.TimeStepSeconds);
        Air = CellRule.Of(grid.CourantAt(airSpeed) * grid.CourantAt(airSpeed), airLossPerStep, damping: 1);
        for (int y = 1; y < grid.Ny - 1; y++)
        {
            for (int x = 1; x < grid.Nx - 1 && (sponge is not null || walls.TouchesRow(y)); x++)
            {
                Add(x, y);
            }
        }
    }

    public CellRule Air { get; }

    public List<SpecialCell> SpecialCells { get; } = [];

    public List<ImpedanceCell> ImpedanceCells { get; } = [];

    public Linings Linings { get; }

    private Dictionary<Cell, Vent> VentsOf(Scene scene, int compartment)
    {
        List<ConnectedRegion> regions = [];
        foreach (Rotor rotor in scene.Rotors)
        {
            if (rotor.Compartment == compartment && walls.CellFor(Radiator.StartOf(rotor)) is { } cell
                && !regions.Exists(region => region.Contains(cell)))
            {
                regions.Add(new ConnectedRegion(grid, walls, cell));
            }
        }

        return regions.Where(region => !region.ReachesRing).ToDictionary(
            region => region.Corner,
            region => new Vent(region.Cells, region.ClosedFaces, airSpeed / grid.SpacingMetres));
    }

    private void Add(int x, int y)
    {
        Material? material = walls.MaterialAt(x, y);
        Faces closed = walls.ClosedAt(x, y);
        double spongeFactor = sponge?.FactorAt(grid.CenterOf(x, y)) ?? 1;
        if (material is Surface)
        {
            // Deeper in, a solid cell has only zeros for neighbours and can be stepped as air.
            if (closed != Faces.None || !grid.IsInsideRing(x - 1, y - 1) || !grid.IsInsideRing(x + 1, y + 1))
            {
                SpecialCells.Add(new SpecialCell(x, y, new CellRule(0, 0, 0, Faces.All)));
            }
        }
        else if (material is not null || closed != Faces.None || spongeFactor != 1)
        {
            var medium = material as Medium;
            double courant = grid.CourantAt(medium?.SpeedMetresPerSecond ?? airSpeed);
            double damping = medium?.Damping ?? 1;
            Vent? vent = vents.GetValueOrDefault(new Cell(x, y));
            (double immediate, Lining? filter, double filterLength) =
                closed == Faces.None ? default : LiningAt(x, y, vent);
            double loss = airLossPerStep + (courant / 2 * immediate);
            var rule = CellRule.Of(courant * courant, loss, damping, spongeFactor, closed);
            float ventLeak = (float)(vent?.StaticLeak ?? 0) * rule.Gain;
            SpecialCells.Add(new SpecialCell(x, y, rule with { Leak = rule.Leak + ventLeak }));
            if (filter is not null)
            {
                double weight = spongeFactor * damping * courant / 2 * filterLength / (1 + loss);
                ImpedanceCells.Add(new ImpedanceCell(x, y, filter.Bank, (float)weight));
            }
        }
    }

    /// <summary>
    /// The instantaneous part of Σ S · Y, and the cell's one set of RLC branches with the length of surface it covers.
    /// </summary>
    private (double Immediate, Lining? Filter, double FilterLength) LiningAt(int x, int y, Vent? pinhole)
    {
        // The edge rules read the cells beside the ring before their RLC branches are applied on them.
        bool mayFilter = !ringAbsorbs || (grid.IsInsideRing(x - 1, y - 1) && grid.IsInsideRing(x + 1, y + 1));
        Lining? vent = mayFilter && pinhole is not null ? Linings.Of(pinhole.Admittance) : null;
        Lining? filter = vent;
        double filterLength = vent is null ? 0 : 1;
        double immediate = 0;
        foreach (Faces face in WallMap.EachFace)
        {
            if (walls.SurfaceAt(x, y, face) is not { } met)
            {
                continue;
            }

            Lining lining = Linings.Of(met.Surface);

            // A cell has one set of branches, so in a corner between two banded materials the first is used for both.
            if (lining.Bank >= 0 && mayFilter && vent is null)
            {
                filter ??= lining;
                filterLength += met.Length;
            }
            else
            {
                immediate += met.Length * lining.Resistive;
            }
        }

        return (immediate + (filterLength * (filter?.Immediate ?? 0)), filter, filterLength);
    }
}
