using System.Numerics;
using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;

namespace Fdtd.Core.Tests.Geometry;

/// <summary>A flat wall acts as the source's mirror image, also where the footprint would reach through it.</summary>
public class WallImageTests
{
    private const double FrequencyHz = 1000;
    private static readonly PulseSignal Pulse = new(FrequencyHz);
    private static readonly double Spacing = Bench.SpeedMetresPerSecond / (2000 * 31);

    [Theory]
    [InlineData(0.1, 30)]
    [InlineData(1.4, 0.3)]
    [InlineData(20, 2.6)]
    public void A_rigid_wall_through_the_PML_adds_the_image(double sourceCells, double micCells)
    {
        double wallY = 20 * Spacing;
        var source = new Point(0.3, wallY + (sourceCells * Spacing));
        var mic = new Point(0.6, wallY + (micCells * Spacing));
        Scene scene = Bench.Empty(new Point(0.8, 0.5), Boundary.Pml)
            .WithWall(Surface.Rigid, 0, new(0, wallY), new(0.8, wallY));

        AssertImage(scene, source, source with { Y = (2 * wallY) - source.Y }, +1, mic, seconds: 0.02);
    }

    [Theory]
    [InlineData("Rigid", +1)]
    [InlineData("Dirichlet", -1)]
    public void The_domains_own_edge_mirrors(string boundary, int sign)
    {
        // The other three edges are too far to be heard in time.
        Scene scene = Bench.Empty(new Point(600 * Spacing, 300 * Spacing), Enum.Parse<Boundary>(boundary));
        var source = new Point(1.6, 1.7 * Spacing);

        AssertImage(scene, source, source with { Y = -source.Y }, sign, new Point(1.7, 0.2), seconds: 0.008);
    }

    [Fact]
    public void A_right_angle_in_a_thick_wall_has_a_square_corner()
    {
        Point[] pathInCells = [new(60, 20), new(20, 20), new(20, 50)];
        Scene scene = Bench.Empty(new Point(0.5, 0.5), Boundary.Pml)
            .WithWall(Surface.Rigid, 10 * Spacing, pathInCells.Select(point => Spacing * point));

        var grid = Grid.For(scene, 0);
        var walls = new WallMap(scene, 0, grid);

        int solid = Enumerable.Range(0, (int)grid.Cells).Count(i =>
            walls.MaterialAt(i % grid.Nx, i / grid.Nx) is not null);
        Assert.Equal((40 + 30) * 10, solid);
    }

    private static void AssertImage(Scene scene, Point source, Point image, int sign, Point mic, double seconds)
    {
        using var backend = new CpuBackend(threads: 1);
        float[] heard = Bench.Record(scene.Playing(Pulse).WithStillSource(source).WithMics(mic), backend, seconds)[0];

        Complex exact = ExactSolutions.StillSource(FrequencyHz, (mic - source).Length)
            + (sign * ExactSolutions.StillSource(FrequencyHz, (mic - image).Length));
        Complex error = (Bench.Response(heard, Pulse, FrequencyHz) / exact) - 1;
        Assert.InRange(Decibels.FromAmplitude(error.Magnitude), -200, -51);
    }
}
