using CsCheck;
using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;
using Fdtd.Tests;

namespace Fdtd.Core.Tests.Geometry;

public class PassivityTests
{
    [Theory]
    [InlineData(Scheme.Staircase, false)]
    [InlineData(Scheme.Fitted, false)]
    [InlineData(Scheme.Fitted, true)]
    public void Energy_never_rises_among_any_absorbing_walls(Scheme scheme, bool isAwkward)
    {
        int falling = 0;
        Gen<Scene> scenes = isAwkward
            ? RandomCabinets.AwkwardScenes(Boundary.Rigid)
            : RandomCabinets.Scenes(Boundary.Rigid, margin: -0.05);
        foreach ((int seed, Scene scene) in Seeded.Cases(scenes, 40).Index())
        {
            double[] energies = DiscreteEnergy.FromNoise(scene.With(scheme), steps: 200, seed);

            // The coefficients are rounded to float32, and the energy is worked out from them.
            Assert.All(energies.Zip(energies.Skip(1)), pair => Assert.InRange(pair.Second, 0, pair.First * (1 + 1e-8)));
            falling += energies[^1] < 0.9 * energies[0] ? 1 : 0;
        }

        Assert.InRange(falling, 20, 40);
    }

    [Fact]
    public void Surfaces_leave_the_time_step_as_it_is()
    {
        Scene scene = Seeded.Cases(RandomCabinets.Scenes(Boundary.Pml, margin: 0), 1).Single();

        Assert.Equal(Grid.For(scene with { Walls = [] }, 0), Grid.For(scene, 0));
    }

    [Theory]
    [InlineData(Scheme.Staircase, Boundary.Pml, -0.05)]
    [InlineData(Scheme.Staircase, Boundary.Cerjan, -0.05)]
    [InlineData(Scheme.Staircase, Boundary.Dirichlet, -0.05)]
    [InlineData(Scheme.Staircase, Boundary.Clayton, 0.03)]
    [InlineData(Scheme.Staircase, Boundary.Clayton, -0.05)]
    [InlineData(Scheme.Staircase, Boundary.Cummings, -0.05)]
    [InlineData(Scheme.Fitted, Boundary.Pml, -0.05)]
    [InlineData(Scheme.Fitted, Boundary.Dirichlet, -0.05, Traits = ["Suite", "Slow"])]
    [InlineData(Scheme.Fitted, Boundary.Clayton, 0.03)]
    [InlineData(Scheme.Fitted, Boundary.Clayton, -0.05, Traits = ["Suite", "Slow"])]
    public void A_pulse_among_any_walls_never_grows(Scheme scheme, Boundary boundary, double margin) =>
        AssertNeverGrows(Seeded.Cases(RandomCabinets.Scenes(boundary, margin), 12).Select(scene => scene.With(scheme)));

    [Theory]
    [InlineData(Boundary.Pml)]
    [InlineData(Boundary.Dirichlet, Traits = ["Suite", "Slow"])]
    [InlineData(Boundary.Clayton, Traits = ["Suite", "Slow"])]
    public void A_pulse_among_slivers_and_needles_never_grows(Boundary boundary) => AssertNeverGrows(
        Seeded.Cases(RandomCabinets.AwkwardScenes(boundary), 6).Select(scene => scene.With(Scheme.Fitted)));

    [Theory]
    [Trait("Suite", "Slow")]
    [InlineData(Boundary.Pml)]
    [InlineData(Boundary.Dirichlet)]
    [InlineData(Boundary.Clayton)]
    [InlineData(Boundary.Rigid)]
    public void Nor_does_it_in_hundreds_of_such_scenes(Boundary boundary) => AssertNeverGrows(
        Seeded.Cases(RandomCabinets.AwkwardScenes(boundary), 150).Select(scene => scene.With(Scheme.Fitted)));

    [Fact]
    public void Source_and_mic_can_change_places_among_slivers_and_needles()
    {
        using var backend = new CpuBackend(threads: 1);
        (Point a, Point b) = (new Point(0.21, 0.17), new Point(0.43, 0.36));
        int heard = 0;
        foreach (Scene walls in Seeded.Cases(RandomCabinets.AwkwardScenes(Boundary.Pml), 20))
        {
            Scene scene = walls.With(Scheme.Fitted).Playing(new PulseSignal(800));

            float[] there = Bench.Record(scene.WithStillSource(a).WithMics(b), backend, seconds: 0.01)[0];
            float[] back = Bench.Record(scene.WithStillSource(b).WithMics(a), backend, seconds: 0.01)[0];

            heard += Bench.Energy(there) > 0 ? 1 : 0;

            // In a deep shadow, the rounding of the louder field near the source sets the floor.
            double limit = (3e-5 * there.Max(Math.Abs)) + 2e-6;
            Assert.InRange(there.Zip(back, (x, y) => Math.Abs(x - y)).Max(), 0, limit);
        }

        Assert.InRange(heard, 8, 20);
    }

    [Theory]
    [InlineData(Scheme.Staircase)]
    [InlineData(Scheme.Fitted)]
    public void A_closed_wall_of_any_shape_seals_in_a_source_that_stands_anywhere_inside(Scheme scheme)
    {
        Gen<double[]> radii = RandomCabinets.Uniform(0.08, 0.22).Array[3, 9];
        Gen<double> share = RandomCabinets.Uniform(0, 1);
        using var backend = new CpuBackend(threads: 1);
        int heardInside = 0;
        var cases = Seeded.Cases(Gen.Select(radii, Gen.Int[0, 1].Select(mm => mm / 1000.0), share), 30);
        foreach ((double[] corners, double thickness, double along) in cases)
        {
            Point center = 0.5 * RandomCabinets.Size;
            Point Corner(double radius, int i) => center + Point.Polar(radius, along + (Math.Tau * i / corners.Length));
            Point[] path = [.. corners.Select(Corner)];
            Point toWall = path[0] + ((0.1 + (0.8 * along)) * (path[1] - path[0])) - center;
            Scene scene = Bench.Empty(RandomCabinets.Size, Boundary.Pml, pointsPerWavelength: 10).With(scheme)
                .WithWall(Surface.Rigid, thickness, [.. path, path[0]]).Playing(new PulseSignal(1000))
                .WithStillSource(center + (0.97 * toWall)).WithMics(center, center + (1.03 * toWall));

            float[][] heard = Bench.Record(scene, backend, seconds: 0.006);

            Assert.Equal(0, Bench.Energy(heard[1]));
            heardInside += Bench.Energy(heard[0]) > 0 ? 1 : 0;
        }

        Assert.Equal(30, heardInside);
    }

    private static void AssertNeverGrows(IEnumerable<Scene> scenes)
    {
        const int Steps = 20_000;
        using var backend = new CpuBackend(threads: 1);
        foreach (Scene scene in scenes)
        {
            DiscreteCompartment compartment = Discretiser.Discretise(scene, 0);
            Component point = Radiator.Of(new Mic { Name = "", Position = 0.5 * RandomCabinets.Size })[0];
            Patch source = compartment.InterpolationWeights.Source(point, 0);
            DiscreteProblem problem = compartment.Problem with { Sources = [source], InjectionsPerStep = 1 };
            using IField field = backend.Load(problem);
            var state = new FieldState(field, problem);

            // A second difference has neither a mean nor a mean flow.
            field.Advance(3, [new SourceInjection(0, 1), new SourceInjection(0, -2), new SourceInjection(0, 1)], []);
            float start = state.PeakPressure();
            field.Advance(Steps, new SourceInjection[Steps], []);

            Assert.InRange(state.PeakPressure(), 0, 3 * start);
        }
    }
}
