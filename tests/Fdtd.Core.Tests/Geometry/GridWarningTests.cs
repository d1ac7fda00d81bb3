using Fdtd.Core.Description;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;
using Fdtd.Core.Wave;

namespace Fdtd.Core.Tests.Geometry;

/// <summary>What the grid cannot get right is named before the run.</summary>
public class GridWarningTests
{
    /// <summary>Its cells are 17 mm wide.</summary>
    private static readonly Scene Air = Bench.Empty(new Point(1, 0.8), Boundary.Pml, 2000, 10).With(Scheme.Fitted)
        .WithStillSource(new Point(0.2, 0.3)).WithMics(new Point(0.8, 0.5));

    [Theory]
    [InlineData(0, 0.5)]
    [InlineData(0.02, 0.5)]
    [InlineData(0.005, 0.512)]
    public void A_narrow_opening_is_named_with_a_spacing_that_ends_the_warning(double thickness, double upperX)
    {
        Scene scene = Air.WithWall(Surface.Rigid, thickness, new(0.5, 0), new(0.5, 0.39))
            .WithWall(Surface.Rigid, thickness, new(upperX, 0.41), new(upperX, 0.8));

        Finding finding = Assert.Single(Placement.Check(scene));

        Assert.Contains("narrower than two cells", finding.Message, StringComparison.Ordinal);
        double spacing = double.Parse(finding.Message.Split("spacing = ")[1].Split(' ')[0], null);
        Assert.InRange(spacing, 0.009, 0.0107);
        Assert.Empty(
            Placement.Check(scene with { Compartments = [scene.Compartments[0] with { SpacingMetres = spacing }] }));
    }

    [Fact]
    public void A_wall_that_is_smaller_than_two_cells_is_named() => Assert.Contains(
        "smaller than two cells",
        Assert.Single(Placement.Check(Air.WithWall(Surface.Rigid, 0.01, new(0.5, 0.4), new(0.52, 0.4)))).Message,
        StringComparison.Ordinal);

    [Fact]
    public void A_thick_layer_of_a_slow_medium_is_named_where_dispersion_adds_up_across_it()
    {
        Scene scene = Air.WithWall(new Medium("slow", 100, 1), 0.3, new(0.5, 0.1), new(0.5, 0.7));

        Assert.Empty(Placement.Check(scene));
        Finding finding = Assert.Single(Placement.Check(scene.With(Scheme.Staircase)));
        Assert.Contains("slow medium", finding.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Joints_and_cracks_that_taper_shut_are_no_openings() => Assert.Empty(Placement.Check(Air
        .WithWall(Surface.Rigid, 0, new(0.3, 0.6), new(0.7, 0.6), new(0.3, 0.65))
        .WithWall(Surface.Rigid, 0.01, new(0.5, 0.3), new(0.5, 0.59995))));

    [Fact]
    public void A_staircase_with_a_slanted_wall_is_pointed_to_the_fitted_scheme()
    {
        Scene scene = Air.WithWall(Surface.Rigid, 0, new(0.4, 0.2), new(0.6, 0.6));

        Assert.Empty(Placement.Check(scene));
        Assert.Equal("grid.scheme", Assert.Single(Placement.Check(scene.With(Scheme.Staircase))).Key);
    }

    [Fact]
    public void A_neck_that_the_staircase_closes_calls_for_a_finer_grid()
    {
        Scene scene = Air.WithWall(Surface.Rigid, 0.1, new(0.5, 0), new(0.5, 0.404))
            .WithWall(Surface.Rigid, 0.1, new(0.5, 0.41), new(0.5, 0.8)).With(Scheme.Staircase);

        Assert.Contains(Placement.Check(scene), finding =>
            finding.Message.Contains("finer grid", StringComparison.Ordinal));
    }

    [Fact]
    public void A_wall_that_leaves_the_domain_at_a_slant_is_named() => Assert.Contains(
        "at a slant",
        Assert.Single(Placement.Check(Air.WithWall(Surface.Rigid, 0, new(-1, 0), new(2, 0.3)))).Message,
        StringComparison.Ordinal);

    [Theory]
    [InlineData(Boundary.Cerjan, "cerjan")]
    [InlineData(Boundary.CerjanCircular, "cerjan_circular")]
    [InlineData(Boundary.Cummings, "cummings")]
    public void The_fitted_scheme_refuses_the_paper_s_other_edges_by_name(Boundary boundary, string name)
    {
        Finding finding = Assert.Single(
            Placement.Check(Air with { Compartments = [Air.Compartments[0] with { Boundary = boundary }] }));

        Assert.True(finding.IsError);
        Assert.Contains($"no {name} boundary", finding.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Cells_too_large_for_the_domain_or_for_the_band_are_named()
    {
        static string Blamed(Compartment changed) => Placement.Check(Air with { Compartments = [changed] })[0].Key;

        Assert.Equal("domain.size", Blamed(Air.Compartments[0] with { MaxFrequencyHz = 20 }));
        Assert.Equal("grid.spacing", Blamed(Air.Compartments[0] with { SpacingMetres = 0.05 }));
    }

    [Theory]
    [InlineData(Scheme.Staircase)]
    [InlineData(Scheme.Fitted)]
    public void The_warning_of_a_grazed_Clayton_edge_gives_about_the_error_that_it_causes(Scheme scheme)
    {
        var pulse = new PulseSignal(400);
        Scene scene = Bench.Empty(new Point(4, 1), Boundary.Clayton, 1000, 20).With(scheme).Playing(pulse)
            .WithStillSource(new Point(0.5, 0.5)).WithMics(new Point(3.5, 0.5));
        using var backend = new CpuBackend(threads: 1);

        string message = Assert.Single(Placement.Check(scene)).Message;

        float[] heard = Bench.Record(scene, backend, seconds: 0.1)[0];
        double worstDb = Enumerable.Range(4, 15).Select(i => Math.Abs(Decibels.FromAmplitude(
            (Bench.Response(heard, pulse, 50 * i) / ExactSolutions.StillSource(50 * i, 3)).Magnitude))).Worst();
        Assert.InRange(double.Parse(message.Split("about ")[1].Split(' ')[0], null) / worstDb, 0.5, 2);
    }
}
