using Fdtd.Core.Description;
using Fdtd.Core.Description.Shapes;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;

namespace Fdtd.Core.Tests.Geometry;

/// <summary>Walls that meet the edge of the domain, or each other.</summary>
public sealed class WallMeetingTests(ITestOutputHelper output) : IDisposable
{
    private static readonly Surface Soft = new("soft", [0.9]);

    private readonly CpuBackend backend = new(threads: 1);

    public static TheoryData<Scheme> Schemes => [.. Enum.GetValues<Scheme>()];

    public void Dispose() => backend.Dispose();

    [Theory]
    [MemberData(nameof(Schemes))]
    public void No_sound_goes_round_any_shape_that_reaches_from_edge_to_edge(Scheme scheme)
    {
        Wall[][] partitions =
        [
            [Filled(new(0.28, 0), new(0.32, 0), new(0.32, 0.4), new(0.28, 0.4))],
            [Filled(new(0.28, 0), new(0.32, 0), new(0.32, 0.4), new(0.28, 0.4)) with { Filled = false }],
            [Filled(new(0.28, -0.02), new(0.3, -0.03), new(0.35, 0.43), new(0.31, 0.41))],
            [Filled(new(0.3, 0), new(0.35, 0.2), new(0.3, 0.4), new(0.25, 0.2))],
            [Filled(new(0.25, 0.002), new(0.35, 0.002), new(0.3, 0.398))],
            [Filled([.. Outline.Arc(new Point(0.3, 0.2), 0.2, 0, Math.Tau).Points])],
            [Line(0, new(0.3, 0), new(0.35, 0.2)), Line(0, new(0.35003, 0.20004), new(0.3, 0.4))],
            [Line(0, new(0.25, 0), new(0.33, 0.4)), Line(0.02, new(0.6, 0.3), new(0.29, 0.2))],
            [Line(0, new(0.3, 0), new(0.3, 0.29995)), Line(0, new(0, 0.3), new(0.6, 0.3))],
        ];
        foreach ((int index, Wall[] walls) in partitions.Index())
        {
            Scene scene = Open(scheme).WithStillSource(new Point(0.05, 0.2)).WithMics(new(0.06, 0.1), new(0.55, 0.15));

            float[][] heard = Bench.Record(scene with { Walls = [.. walls] }, backend, seconds: 0.02);

            Assert.True(Bench.Energy(heard[0]) > 0 && Bench.Energy(heard[1]) == 0, $"Partition {index} leaks.");
        }
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public void A_straight_louvre_in_a_partition_sounds_like_a_slot(Scheme scheme)
    {
        var line = Outline.Polyline([new(0.3, 0), new(0.3, 0.4)], closed: false);
        Wall board = Line(0.03, [.. line.Points]);
        Scene scene = Open(scheme).WithStillSource(new Point(0.1, 0.2)).WithMics(new Point(0.5, 0.25));
        float[] Heard(Wall wall) => Bench.Record(scene with { Walls = [wall] }, backend, seconds: 0.02)[0];

        float[] louvre = Heard(LouvredPanel.Cut(board, line, new Openings(1, 0.06, 0)));
        float[] slot = Heard(SlottedPanel.Cut(board, line, new Openings(1, 0.06, 0)));

        Assert.InRange(Bench.ErrorDb(louvre, slot), double.NegativeInfinity, -80);
    }

    [Theory]
    [InlineData(Scheme.Staircase, -30)]
    [InlineData(Scheme.Fitted, -60)]
    public void A_filled_floor_that_ends_at_the_edges_gives_an_image_source(Scheme scheme, double limitDb)
    {
        Point source = new(0.2, 0.2), mic = new(0.5, 0.25);
        Scene scene = Open(scheme).WithStillSource(source).WithMics(mic) with
        {
            Walls = [Filled(new(0, 0), new(0.6, 0), new(0.6, 0.1), new(0, 0.1))],
        };

        var heard = Bench.Response(
            Bench.Record(scene, backend, seconds: 0.05)[0], (PulseSignal)scene.Input.Signal, 500);

        var exact = ExactSolutions.StillSource(500, (mic - source).Length)
            + ExactSolutions.StillSource(500, (mic - source with { Y = 0 }).Length);
        double errorDb = Decibels.FromAmplitude(((heard / exact) - 1).Magnitude);
        output.WriteLine($"{errorDb:0.0} dB");
        Assert.InRange(errorDb, -200, limitDb);
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public void A_floor_of_a_medium_goes_on_beyond_the_edges(Scheme scheme)
    {
        var ground = new Medium("ground", 500, 1);
        static Wall Floor(double low, double right) =>
            Filled(new(low, low), new(right, low), new(right, 0.1), new(low, 0.1));
        float[] Heard(double beyond) => Bench.Record(
            Open(scheme).WithStillSource(new Point(0.2, 0.2)).WithMics(new Point(0.5, 0.25)) with
            {
                Walls = [Floor(-beyond, 0.6 + beyond) with { Material = ground }],
            },
            backend,
            seconds: 0.01)[0];

        Assert.InRange(Bench.ErrorDb(Heard(0), Heard(5)), double.NegativeInfinity, -80);
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public void A_lining_on_a_face_counts_however_it_is_rounded_and_listed(Scheme scheme)
    {
        foreach (double offset in (double[])[0, 1e-9, -1e-9, 4e-5, -4e-5])
        {
            Wall lining = Line(0, new(1.995 + offset, 0), new(1.995 + offset, 0.05)) with { Material = Soft };
            Wall flush = Line(0.004, new(1.997 + offset, 0), new(1.997 + offset, 0.05)) with { Material = Soft };
            Wall board = Line(0.03, new(2.01, 0), new(2.01, 0.05));
            Wall block = Filled(new(1.995, 0), new(2.1, 0), new(2.1, 0.05), new(1.995, 0.05));
            Wall sheet = Line(0, new(1.995, 0), new(1.995, 0.05));
            foreach (Wall[] walls in (Wall[][])[[board, lining], [lining, board], [flush, block], [lining, sheet]])
            {
                Scene duct = Bench.Empty(new Point(2.2, 0.05), Boundary.Rigid, 3000, 20).With(scheme)
                    .Playing(new PulseSignal(1000)).WithStillSource(new Point(0, 0.025)).WithMics(new Point(1, 0.025));

                float[] heard = Bench.Record(duct with { Walls = [.. walls] }, backend, seconds: 0.0135)[0];

                int between = (int)(0.0075 * Bench.RateHz);
                double reflection = Bench.Transform(heard.AsSpan(between), 1000).Magnitude
                    / Bench.Transform(heard.AsSpan(0, between), 1000).Magnitude;
                Assert.InRange(reflection, Math.Sqrt(0.1) - 0.02, Math.Sqrt(0.1) + 0.02);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public void A_lining_on_a_curved_shell_absorbs_as_it_does_alone(Scheme scheme)
    {
        var center = new Point(0.7, 0.7);
        Wall shell = Line(0.02, [.. Outline.Arc(center, 0.61, 0, Math.Tau).Points]);
        Wall lining = Line(0, [.. Outline.Arc(center, 0.6, 0.0175, Math.Tau).Points]) with { Material = Soft };
        Scene scene = Bench.Empty(2 * center, Boundary.Rigid, 1000, 10).With(scheme).Playing(new PulseSignal(400))
            .WithStillSource(new Point(0.5, 0.6)).WithMics(new Point(0.9, 0.75));
        float[] Heard(params Wall[] walls) =>
            Bench.Record(scene with { Walls = [.. walls] }, backend, seconds: 0.03)[0];

        double errorDb = Bench.ErrorDb(Heard(lining, shell), Heard(lining));

        output.WriteLine($"{errorDb:0.0} dB");
        Assert.InRange(errorDb, double.NegativeInfinity, -40);
    }

    /// <summary>The joint between two banded materials moves along a floor, a quarter of a cell at a time.</summary>
    [Fact]
    public void Each_of_two_materials_that_meet_absorbs_by_its_true_length()
    {
        Surface hard = new("hard", [0.01, 0.02]), wool = new("wool", [0.9, 0.95]);
        double Level(int quarters)
        {
            var joint = new Point(0.3 + (0.0025 * quarters), 0.053);
            Scene scene = Open(Scheme.Fitted).WithWall(hard, 0, joint with { X = 0 }, joint)
                .WithWall(wool, 0, joint, joint with { X = 0.6 })
                .WithStillSource(new Point(0.2, 0.1)).WithMics(new Point(0.5, 0.1));
            return Bench.Transform(Bench.Record(scene, backend, seconds: 0.01)[0], 500).Magnitude;
        }

        double[] levels = [.. Enumerable.Range(0, 5).Select(Level)];

        double meanChange = (levels[^1] - levels[0]) / 4;
        Assert.All(levels.Zip(levels.Skip(1)), pair => Assert.InRange((pair.Second - pair.First) / meanChange, 0.7, 1.3));
    }

    private static Scene Open(Scheme scheme) =>
        Bench.Empty(new Point(0.6, 0.4), Boundary.Pml, pointsPerWavelength: 17).With(scheme)
            .Playing(new PulseSignal(600));

    private static Wall Line(double thickness, params Point[] path) =>
        new() { Paths = [[.. path]], ThicknessMetres = thickness };

    private static Wall Filled(params Point[] corners) => new() { Paths = [[.. corners, corners[0]]], Filled = true };
}
