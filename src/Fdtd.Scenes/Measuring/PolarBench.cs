using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Wave;
using Fdtd.Scenes.Experiments;

namespace Fdtd.Scenes.Measuring;

/// <summary>One source of a scene, held still, inside a circle of omni mics.</summary>
internal sealed class PolarBench
{
    public const int Directions = 180;

    /// <exception cref="InputException">No part of the circle is in the air.</exception>
    public PolarBench(Scene scene, int source, double angleRadians, Point center, double radiusMetres)
    {
        scene = scene.HeldAt((_, index) => index == source ? angleRadians : null);
        Rotor rotor = scene.Rotors[source] with { Band = Band.Full, Gain = 1, Eq = [] };
        rotor = rotor with { Free = rotor.Free is { } free ? free with { DelaySeconds = 0 } : null };

        // The other rotors go, and their walls stay as they are drawn.
        scene = scene with { Walls = [.. scene.Walls.Select(w => w with { Rotor = w.Rotor == source ? 0 : null })] };
        double maxHz = scene.Compartments[rotor.Compartment].MaxFrequencyHz;
        Scene bench = StillScene.Of(scene with { Rotors = [rotor], Mics = [] }).Only(rotor.Compartment) with
        {
            Input = new Input(),
            Output = scene.Output with { SampleRateHz = (int)Math.Max(8000, 3 * maxHz) },
        };
        if (bench.Compartments[0].Boundary is not (Boundary.Rigid or Boundary.Dirichlet))
        {
            bench = Widened(bench, center, radiusMetres);
        }

        var grid = Grid.For(bench, 0);
        var clearance = new Clearance(bench, 0, grid);
        Mic MicAt(int i) =>
            new() { Name = $"{i}", Position = center + Point.Polar(radiusMetres, Math.Tau * i / Directions) };
        int[] clear = [.. Enumerable.Range(0, Directions).Where(i => clearance.ObstacleAt(MicAt(i).Position) is null)];
        Finding[] errors =
            [.. Placement.Check(bench with { Mics = [.. clear.Select(MicAt)] }).Where(found => found.IsError)];
        if (errors.FirstOrDefault(error => !error.Key.StartsWith("mics.", StringComparison.Ordinal)) is { } refusal)
        {
            throw new InputException($"The polar pattern cannot be measured: {refusal.Message}");
        }

        // The others are mics in gaps that are too narrow for the grid.
        Heard = [.. clear.Where((_, mic) => !errors.Any(error => error.Key == $"mics.{mic}.position"))];
        Scene = Heard is []
            ? throw new InputException(FormattableString.Invariant(
                $"A circle of {radiusMetres} m lies wholly in walls or beyond them. Lower the circle's radius."))
            : bench with { Mics = [.. Heard.Select(MicAt)] };
    }

    public Scene Scene { get; }

    /// <summary>The direction of each of the scene's mics, in steps counter-clockwise from +x.</summary>
    public int[] Heard { get; }

    /// <summary>Whether the circle passes an open edge that could not be moved.</summary>
    public bool IsCutOff { get; private set; }

    /// <summary>
    /// Moves the open edges out to hold the circle, by whole cells, which leaves the walls on the grid as they were. An
    /// edge that a wall reaches stays, since that wall goes on for ever.
    /// </summary>
    private Scene Widened(Scene bench, Point center, double radiusMetres)
    {
        Compartment spec = bench.Compartments[0];
        double cell = Grid.For(bench, 0).SpacingMetres;
        double Growth(Func<Point, double> beyond)
        {
            bool isReached = bench.Walls.Any(wall => wall.Paths.Any(
                path => path.Any(point => beyond(point) + (wall.ThicknessMetres / 2) > -cell / 100)));
            IsCutOff |= isReached && beyond(center) + radiusMetres > cell;
            return isReached ? 0 : cell * Math.Ceiling(Math.Max(0, beyond(center) + radiusMetres + cell) / cell);
        }

        Point before = new(Growth(at => spec.Origin.X - at.X), Growth(at => spec.Origin.Y - at.Y));
        Point after = new(Growth(at => at.X - spec.FarCorner.X), Growth(at => at.Y - spec.FarCorner.Y));
        Compartment wide = spec with { Origin = spec.Origin - before, SizeMetres = spec.SizeMetres + before + after };
        return bench with { Compartments = [wide with { Boundary = Boundary.Pml, LayerCells = null }] };
    }
}
