using Fdtd.Core.Description;
using Fdtd.Core.Media;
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
    private static readonly Faces[] EachFace = [Faces.West, Faces.East, Faces.South, Faces.North];

    private readonly Grid grid;
    private readonly WallMap walls;
    private readonly double airSpeed;
    private readonly double airLossPerStep;
    private readonly bool ringAbsorbs;
    private readonly CerjanSponge? sponge;
    private readonly Dictionary<Surface, CellAdmittance> linings = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<long, CellAdmittance> vents = [];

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
        foreach ((Cell cell, Admittance admittance) in Vents.For(scene, compartment, grid, walls))
        {
            vents[((long)cell.Y * grid.Nx) + cell.X] = AdmittanceOf(admittance);
        }

        Air = Rule(grid.CourantAt(airSpeed), airLossPerStep, damping: 1, sponge: 1, Faces.None);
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

    public List<RlcBranches> Banks { get; } = [];

    /// <summary>
    /// p⁺ = sponge · damping · (2p − (1 − loss) · sponge · p⁻ + λ² Σ (p_f − p)) / (1 + loss), written in differences.
    /// </summary>
    private static CellRule Rule(double courant, double loss, double damping, double sponge, Faces closed)
    {
        double scale = sponge * damping / (1 + loss);
        double keep = scale * sponge * (1 - loss);
        double leak = sponge * damping == 1 ? 0 : 1 + keep - (2 * scale);
        return new CellRule((float)(scale * courant * courant), (float)keep, (float)leak, closed);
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
            (double immediate, CellAdmittance? filter, double filterLength) = closed == Faces.None
                ? default
                : AdmittanceAt(x, y);
            double loss = airLossPerStep + (courant / 2 * immediate);
            CellRule rule = Rule(courant, loss, damping, spongeFactor, closed);
            float ventLeak = vents.ContainsKey(((long)y * grid.Nx) + x) ? Vents.StaticLeak * rule.Gain : 0;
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
    private (double Immediate, CellAdmittance? Filter, double FilterLength) AdmittanceAt(int x, int y)
    {
        // The edge rules read the cells beside the ring before their RLC branches are applied on them.
        bool mayFilter = !ringAbsorbs || (grid.IsInsideRing(x - 1, y - 1) && grid.IsInsideRing(x + 1, y + 1));
        CellAdmittance? vent = mayFilter ? vents.GetValueOrDefault(((long)y * grid.Nx) + x) : null;
        CellAdmittance? filter = vent;
        double filterLength = vent is null ? 0 : 1;
        double immediate = 0;
        foreach (Faces face in EachFace)
        {
            if (walls.SurfaceAt(x, y, face) is not { } met)
            {
                continue;
            }

            if (!linings.TryGetValue(met.Surface, out CellAdmittance? lining))
            {
                lining = linings[met.Surface] = AdmittanceOf(AdmittanceFit.For(met.Surface));
            }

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

    private CellAdmittance AdmittanceOf(Admittance admittance)
    {
        if (admittance.Branches.Length == 0)
        {
            return new CellAdmittance(admittance.Resistive, admittance.Resistive, Bank: -1);
        }

        (RlcBranches bank, double immediate) = admittance.Discretise(grid.TimeStepSeconds);
        Banks.Add(bank);
        return new CellAdmittance(admittance.Resistive, immediate, Banks.Count - 1);
    }

    /// <summary>An admittance at this time step. Bank is −1 if it has no branches.</summary>
    private sealed record CellAdmittance(double Resistive, double Immediate, int Bank);
}
