using Fdtd.Core.Description;
using Fdtd.Core.Description.Shapes;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;

namespace Fdtd.Core.Tests.Geometry;

/// <summary>The fitted scheme against finite elements and exact solutions.</summary>
public sealed class FittedAccuracyTests(ITestOutputHelper output) : IDisposable
{
    private readonly CpuBackend backend = new(threads: 1);

    public void Dispose() => backend.Dispose();

    [Fact]
    public void The_louvred_cabinet_matches_finite_elements_on_its_own_grid() => AssertErrors(
        ReferenceCabinet.Louvred, ReferenceCabinet.UsualSpacingMetres, (2240, -60), (4480, -50), (8000, -40));

    [Fact]
    [Trait("Suite", "Slow")]
    public void The_thin_cabinet_matches_finite_elements_on_its_own_grid() =>
        AssertErrors(ReferenceCabinet.Thin, ReferenceCabinet.UsualSpacingMetres, (2000, -50), (4000, -45));

    [Theory]
    [InlineData(false, 0.6, 0.031)]
    [InlineData(true, -0.192, 0.04, Traits = ["Suite", "Slow"])]
    [InlineData(true, 2.1, 0.033)]
    public void A_cabinet_that_is_turned_and_moved_on_a_coarse_grid_still_matches(
        bool isThin, double angle, double margin) =>
        AssertErrors(
            (isThin ? ReferenceCabinet.Thin : ReferenceCabinet.Louvred).Turned(angle, margin), 0.007, (2240, -36));

    [Theory]
    [InlineData(8, -46)]
    [InlineData(31, -66)]
    public void A_rigid_cylinder_matches_its_series(double pointsPerWavelength, double limitDb) =>
        Assert.InRange(Radiation.CylinderErrorDb(backend, Scheme.Fitted, pointsPerWavelength), -200, limitDb);

    [Fact]
    public void The_error_in_open_air_falls_with_the_fourth_power_of_the_spacing()
    {
        double ErrorDb(double points) =>
            CirclingSource.ErrorDb(
                CirclingSource.Record(backend, CirclingSource.Scene(Boundary.Pml, points).With(Scheme.Fitted)));

        (double coarseDb, double fineDb) = (ErrorDb(5), ErrorDb(7.07));

        output.WriteLine($"{coarseDb:0.0} dB, {fineDb:0.0} dB");
        Assert.InRange(2 * CirclingSource.Order(coarseDb, fineDb), 3.5, 6);
    }

    [Fact]
    public void A_resonator_has_one_pitch_on_every_grid_that_gives_its_neck_two_cells()
    {
        double PitchHz(double spacing)
        {
            Point[] flask =
            [
                new(0.185, 0.35), new(0.185, 0.3), new(0.1, 0.3), new(0.1, 0.1), new(0.3, 0.1), new(0.3, 0.3),
                new(0.215, 0.3), new(0.215, 0.35),
            ];
            Scene scene = Bench.Empty(
                new Point(0.4, 0.55), Boundary.Pml, 1000, Bench.SpeedMetresPerSecond / 1000 / spacing)
                .With(Scheme.Fitted).WithWall(Surface.Rigid, 0, flask).Playing(new PulseSignal(250))
                .WithStillSource(new Point(0.05, 0.5)).WithMics(new Point(0.2, 0.18));
            return ClosedBox.PeakHz(Bench.Record(scene, backend, seconds: 0.1)[0], 135, 0.2);
        }

        double limitHz = PitchHz(0.004);
        double[] percents =
            [.. ((double[])[0.015, 0.0143, 0.013, 0.0114, 0.0086]).Select(h => 100 * ((PitchHz(h) / limitHz) - 1))];

        output.WriteLine($"{limitHz:0.00} Hz; {string.Join(", ", percents.Select(percent => $"{percent:0.000} %"))}");
        Assert.All(percents, percent => Assert.InRange(percent, -0.5, 0.5));
    }

    /// <summary>A ring with a slit, whose ends lie among the many slight bends of its curve.</summary>
    [Theory]
    [InlineData(0, Traits = ["Suite", "Slow"])]
    [InlineData(0.006)]
    [InlineData(0.015, Traits = ["Suite", "Slow"])]
    public void So_does_a_curved_one_of_any_thickness(double thickness)
    {
        double PitchHz(double spacing)
        {
            var center = new Point(0.151, 0.148);
            Scene scene = Bench.Empty(2 * center, Boundary.Rigid, 1000, Bench.SpeedMetresPerSecond / 1000 / spacing)
                .With(Scheme.Fitted).WithWall(
                    Surface.Rigid, thickness, Outline.Arc(center, 0.09, 0.7, Math.Tau - 0.4).Points)
                .Playing(new PulseSignal(400)).WithStillSource(new Point(0.02, 0.27)).WithMics(center);
            return ClosedBox.PeakHz(Bench.Record(scene, backend, seconds: 0.1)[0], 250, 0.3);
        }

        double limitHz = PitchHz(0.003);
        double[] percents =
            [.. ((double[])[0.012, 0.011, 0.01, 0.009]).Select(h => 100 * ((PitchHz(h) / limitHz) - 1))];

        output.WriteLine($"{limitHz:0.00} Hz; {string.Join(", ", percents.Select(percent => $"{percent:0.000} %"))}");
        Assert.All(percents, percent => Assert.InRange(percent, -0.5, 0.5));
    }

    [Theory]
    [InlineData(Boundary.Rigid)]
    [InlineData(Boundary.Dirichlet)]
    public void A_reflecting_edge_lies_at_its_true_place_between_the_nodes(Boundary boundary)
    {
        var size = new Point(0.507, 0.362);
        Scene scene = Bench.Empty(size, boundary, pointsPerWavelength: 10).With(Scheme.Fitted)
            .Playing(new PulseSignal(600)).WithStillSource(new Point(0.1, 0.09)).WithMics(new Point(0.501, 0.3));
        double exactHz = ExactSolutions.BoxModeHz(size, 1, 1);

        double pitchHz = ClosedBox.PeakHz(Bench.Record(scene, backend, seconds: 0.3)[0], exactHz, 0.03);

        output.WriteLine($"{100 * ((pitchHz / exactHz) - 1):0.0000} %");
        Assert.InRange(pitchHz / exactHz, 0.9995, 1.0005);
    }

    /// <summary>
    /// A plate with two free ends moves across a whole cell, and a little further, in a hundredth at a time.
    /// </summary>
    [Theory]
    [InlineData(0, 0, 1, 0, Traits = ["Suite", "Slow"])]
    [InlineData(0, 0.4, 0.6, 0.8)]
    [InlineData(0.6, 0, 0.6, 0.8, Traits = ["Suite", "Slow"])]
    [InlineData(3, 0.4, 1, 0, Traits = ["Suite", "Slow"])]
    public void Moving_a_wall_by_a_hundredth_of_a_cell_makes_no_step(
        double thicknessCells, double slant, double dx, double dy)
    {
        const double Cell = 0.017;
        Scene air = Bench.Empty(new Point(0.5, 0.4), Boundary.Rigid, pointsPerWavelength: 10).With(Scheme.Fitted)
            .Playing(new PulseSignal(700)).WithStillSource(new Point(0.1, 0.13)).WithMics(new Point(0.42, 0.27));
        float[] Heard(int hundredths)
        {
            Point middle = new Point(0.25, 0.2) + (hundredths * Cell / 100 * new Point(dx, dy));
            Point half = Point.Polar(0.09, slant).Perpendicular;
            Scene scene = air.WithWall(
                new Surface("board", [0.2]), thicknessCells * Cell, middle - half, middle + half);
            return Bench.Record(scene, backend, seconds: 0.006)[0];
        }

        float[][] heard = [.. Enumerable.Range(0, 105).Select(Heard)];

        // A step shows as a run that is not half way between its neighbours.
        double stepDb = Enumerable.Range(1, heard.Length - 2)
            .Select(i => Bench.ErrorDb([.. heard[i - 1].Zip(heard[i + 1], (a, b) => (a + b) / 2)], heard[i])).Worst();
        output.WriteLine(
            $"{stepDb:0.0} dB, where each move changes {Bench.ErrorDb(heard[^1], heard[0]) - 40.3:0.0} dB");
        Assert.InRange(stepDb, -200, -50);
    }

    private void AssertErrors(
        ReferenceCabinet cabinet, double spacingMetres, params (int UpToHz, double LimitDb)[] limits)
    {
        var errors = cabinet.ErrorsDb(backend, Scheme.Fitted, spacingMetres, seconds: 0.18, limits[^1].UpToHz);

        output.WriteLine(string.Join(", ", errors.Select(error => $"{error.Key} Hz {error.Value:0.0} dB")));
        Assert.NotEmpty(errors);
        Assert.All(errors, error =>
            Assert.InRange(error.Value, -200, limits.First(limit => error.Key <= limit.UpToHz).LimitDb));
    }
}
