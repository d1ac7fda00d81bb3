using Fdtd.Core.Description;
using Fdtd.Core.Geometry.Fitted;
using Fdtd.Core.Media;
using Fdtd.Core.Solver;
using Fdtd.Core.Solver.Boundaries;

namespace Fdtd.Core.Geometry;

/// <summary>One compartment of a scene, on its grid.</summary>
/// <param name="Grid">The cells and the time step.</param>
/// <param name="Problem">The discrete problem, with no sources or receivers yet.</param>
/// <param name="InterpolationWeights">Makes the patches of sources and receivers.</param>
internal sealed record DiscreteCompartment(
    Grid Grid, DiscreteProblem Problem, InterpolationWeights InterpolationWeights)
{
    /// <summary>
    /// The rotors with walls, in the order of their injections, each with the index of its first frame.
    /// </summary>
    public (TurningWalls Walls, int FirstFrame)[] Turning { get; init; } = [];
}

internal static class Discretiser
{
    public static DiscreteCompartment Discretise(Scene scene, int compartment, Grid? grid = null)
    {
        Compartment spec = scene.Compartments[compartment];
        grid ??= Grid.For(scene, compartment);
        var absorption = AirAbsorption.Fit(scene.Air, spec.MaxFrequencyHz);
        double courant = grid.CourantAt(scene.Air.SpeedMetresPerSecond);
        var problem = new DiscreteProblem
        {
            Nx = grid.Nx,
            Ny = grid.Ny,
            Air = default,
            Viscosity = (float)(absorption.RelaxationSeconds / grid.TimeStepSeconds),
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
        if (spec.Scheme == Scheme.Fitted)
        {
            return FittedScheme.Discretise(scene, compartment, grid, problem, absorption.DecayPerSecond);
        }

        var walls = new WallMap(scene, compartment, grid);
        var rules = new CellRules(scene, compartment, grid, walls, absorption.DecayPerSecond);
        problem = problem with
        {
            Air = rules.Air,
            SpecialCells = [.. rules.SpecialCells],
            ImpedanceCells = [.. rules.ImpedanceCells],
            Impedances = [.. rules.Linings.Banks],
        };
        return new DiscreteCompartment(grid, problem, new StaircaseWeights(grid, walls, problem));
    }
}
