using Fdtd.Core.Description;
using Fdtd.Core.Media;
using Fdtd.Core.Solver;
using Fdtd.Core.Solver.Boundaries;

namespace Fdtd.Core.Geometry;

/// <summary>One compartment of a scene, on its grid.</summary>
/// <param name="Grid">The cells and the time step.</param>
/// <param name="Walls">The walls as the grid sees them.</param>
/// <param name="Problem">The discrete problem, with no sources or receivers yet.</param>
/// <param name="InterpolationWeights">Makes the patches of sources and receivers.</param>
internal sealed record DiscreteCompartment(
    Grid Grid, WallMap Walls, DiscreteProblem Problem, InterpolationWeights InterpolationWeights);

internal static class Discretiser
{
    public static DiscreteCompartment Discretise(Scene scene, int compartment)
    {
        Compartment spec = scene.Compartments[compartment];
        var grid = Grid.For(scene, compartment);
        var walls = new WallMap(scene, compartment, grid);
        var absorption = AirAbsorption.Fit(scene.Air, spec.MaxFrequencyHz);
        var rules = new CellRules(scene, compartment, grid, walls, absorption.DecayPerSecond);
        double courant = grid.CourantAt(scene.Air.SpeedMetresPerSecond);
        var problem = new DiscreteProblem
        {
            Nx = grid.Nx,
            Ny = grid.Ny,
            Air = rules.Air,
            Viscosity = (float)(absorption.RelaxationSeconds / grid.TimeStepSeconds),
            SpecialCells = [.. rules.SpecialCells],
            ImpedanceCells = [.. rules.ImpedanceCells],
            Impedances = [.. rules.Banks],
            Edge = spec.Boundary switch
            {
                Boundary.Clayton => ClaytonEdge.Rule(courant, grid.TimeStepSeconds),
                Boundary.Cummings => CummingsEdge.Rule,
                _ => default,
            },
            Stretch = spec.Boundary == Boundary.Pml
                ? Pml.Profile(grid.LayerCells, courant, grid.TimeStepSeconds)
                : null,
        };
        return new DiscreteCompartment(grid, walls, problem, new InterpolationWeights(grid, walls, problem));
    }
}
