using CsCheck;
using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;
using Fdtd.Tests;

namespace Fdtd.Core.Tests.Geometry;

public class PassivityTests
{
    [Fact]
    public void Energy_never_rises_among_any_absorbing_walls()
    {
        int falling = 0;
        Gen<Scene> scenes = RandomCabinets.Scenes(Boundary.Rigid, margin: -0.05);
        foreach ((int seed, Scene scene) in Seeded.Cases(scenes, 40).Index())
        {
            double[] energies = DiscreteEnergy.FromNoise(scene, steps: 200, seed);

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
    [InlineData("Pml", -0.05)]
    [InlineData("Cerjan", -0.05)]
    [InlineData("Dirichlet", -0.05)]
    [InlineData("Clayton", 0.03)]
    [InlineData("Clayton", -0.05)]
    [InlineData("Cummings", -0.05)]
    public void A_pulse_among_any_walls_never_grows(string boundary, double margin)
    {
        const int Steps = 20_000;
        using var backend = new CpuBackend(threads: 1);
        foreach (Scene scene in Seeded.Cases(RandomCabinets.Scenes(Enum.Parse<Boundary>(boundary), margin), 12))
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

    [Fact]
    public void A_closed_wall_of_any_shape_seals_in_a_source_that_stands_anywhere_inside()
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
            Scene scene = Bench.Empty(RandomCabinets.Size, Boundary.Pml, pointsPerWavelength: 10)
                .WithWall(Surface.Rigid, thickness, [.. path, path[0]]).Playing(new PulseSignal(1000))
                .WithStillSource(center + (0.97 * toWall)).WithMics(center, center + (1.03 * toWall));

            float[][] heard = Bench.Record(scene, backend, seconds: 0.006);

            Assert.Equal(0, Bench.Energy(heard[1]));
            heardInside += Bench.Energy(heard[0]) > 0 ? 1 : 0;
        }

        Assert.Equal(30, heardInside);
    }
}
