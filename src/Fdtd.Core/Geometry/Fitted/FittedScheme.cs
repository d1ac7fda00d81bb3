using Fdtd.Core.Description;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Geometry.Fitted;

/// <summary>Lays a compartment on its grid with walls that cut through the cells at their true place.</summary>
internal static class FittedScheme
{
    /// <summary>Completes a problem that has its grid, its edge and the air's viscosity.</summary>
    public static DiscreteCompartment Discretise(
        Scene scene, int compartment, Grid grid, DiscreteProblem problem, double airDecayPerSecond)
    {
        Compartment spec = scene.Compartments[compartment];
        var air = new AirRegion(scene, compartment, grid);
        ScaledCorner[] corners = [.. air.Corners().AsParallel().AsOrdered().Select(CornerCorrection.Find)];
        var mesh = new CutMesh(grid.Nx, grid.Ny, air.Cut(corners.Select(corner => corner.Corner)));
        if (spec.Boundary == Boundary.Dirichlet)
        {
            StretchOuterElements(mesh, grid, spec.Origin);
        }

        foreach (ScaledCorner corner in corners)
        {
            corner.ApplyTo(mesh, margin: Math.Max(2, grid.LayerCells));
        }

        var turning = new TurningZones(TurningWalls.In(scene, compartment, grid), grid, mesh);
        var materials = new NodeMaterials(scene, compartment, grid, air, mesh);
        var rules = new NodeRules(scene, compartment, grid, mesh, materials, airDecayPerSecond);
        NodeVolumes.Assign(mesh);
        double courant = grid.CourantAt(scene.Air.SpeedMetresPerSecond);
        double maxEigenvalue = FourthOrder.MaxEigenvalue(
            courant * materials.RelativeSpeeds.Max(), materials.RelativeSpeeds.Max(rules.BetaAt), problem.Viscosity);
        StabilityBound.Enforce(mesh, maxEigenvalue);
        TurningZone[] zones = turning.Build(courant, minShare: StabilityBound.OpenAirEigenvalue / 4 / maxEigenvalue);

        bool hasClaytonRing = spec.Boundary == Boundary.Clayton && !air.ReachesEdge;
        problem = problem with
        {
            Air = rules.Air.Update,
            Fitted = rules.Build(hasClaytonRing) with { Zones = zones },
            InjectionsPerStep = zones.Sum(zone => zone.Blends),
            ImpedanceCells = [.. rules.ImpedanceCells],
            Impedances = [.. materials.Linings.Banks],
            Edge = hasClaytonRing ? problem.Edge : default,
        };
        return new DiscreteCompartment(grid, problem, new FittedWeights(grid, air, mesh, problem))
        {
            Turning = [.. turning.Rotors],
        };
    }

    /// <summary>Widens the elements beside the ring, so that its p = 0 lies on the domain's true edge.</summary>
    private static void StretchOuterElements(CutMesh mesh, Grid grid, Point origin)
    {
        Point size = new Point(1, 1) - grid.InCells(origin);
        for (int y = 0; y < grid.Ny - 1; y++)
        {
            bool isOuterRow = y == 0 || y == grid.Ny - 2;
            for (int x = 0; x < grid.Nx - 1; x += isOuterRow ? 1 : grid.Nx - 2)
            {
                foreach (Piece piece in mesh.AddCornersOf(x, y))
                {
                    piece.Size = new Point(x == 0 || x == grid.Nx - 2 ? size.X : 1, isOuterRow ? size.Y : 1);
                }
            }
        }
    }
}
