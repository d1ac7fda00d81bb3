using Fdtd.Core.Description;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;
using Fdtd.Core.Wave;

namespace Fdtd.Core.Tests.Solver;

/// <summary>A tone with a DC offset, in float32, on a grid of about 64 by 64 cells.</summary>
public class LongRunTests(ITestOutputHelper output)
{
    private const double ToneHz = 880;

    public static MatrixTheoryData<Scheme, Boundary, double> Cases => new(
        Enum.GetValues<Scheme>(), [Boundary.Clayton, Boundary.Pml, Boundary.Rigid], [0.7, 0.7071, 0.61, 0.45]);

    [Theory]
    [InlineData(Scheme.Staircase, Boundary.Clayton)]
    [InlineData(Scheme.Staircase, Boundary.Pml)]
    [InlineData(Scheme.Staircase, Boundary.Rigid)]
    [InlineData(Scheme.Fitted, Boundary.Clayton)]
    [InlineData(Scheme.Fitted, Boundary.Pml, Traits = ["Suite", "Slow"])]
    [InlineData(Scheme.Fitted, Boundary.Rigid)]
    public void The_level_holds_for_ten_seconds(Scheme scheme, Boundary boundary) =>
        AssertSteady(scheme, boundary, 0.7, seconds: 10);

    [Theory]
    [Trait("Suite", "Slow")]
    [MemberData(nameof(Cases))]
    public void The_level_holds_for_five_minutes(Scheme scheme, Boundary boundary, double courant) =>
        AssertSteady(scheme, boundary, courant, seconds: 300);

    private void AssertSteady(Scheme scheme, Boundary boundary, double courant, int seconds)
    {
        Scene scene = Bench.Empty(new Point(0.33, 0.3), boundary)
            .WithStillSource(new Point(0.11, 0.13)).WithMics(new Point(0.27, 0.22));
        scene = scene with { Compartments = [scene.Compartments[0] with { Courant = courant }] };
        if (scheme == Scheme.Fitted)
        {
            Compartment coarse = scene.Compartments[0] with { Scheme = scheme, PointsPerWavelength = 12 };
            scene = scene with { Compartments = [coarse] };
            scene = scene.WithWall(Surface.Rigid, 0, new(0.2, 0.05), new(0.17, 0.16), new(0.05, 0.24));
        }

        using var backend = new CpuBackend(threads: 1);
        using var model = new WaveModel(scene, backend, Bench.RateHz);
        var input = new float[Bench.RateHz];
        var heard = new float[Bench.RateHz];
        List<double> levelsDb = [];
        for (int second = 0; second < seconds; second++)
        {
            // A slow fade, so that it wakes no mode of the box, which would ring on.
            for (int n = 0; n < input.Length && second < 2; n++)
            {
                double t = (double)n / Bench.RateHz;
                input[n] = (float)(Generators.Fade(second + t) * (0.2 + (0.8 * double.SinPi(2 * ToneHz * t))));
            }

            model.Process(input, heard);
            levelsDb.Add(Decibels.FromPower(Bench.Energy(heard)));
        }

        // The level counts everything, DC included, once the offset's own transient has gone.
        double[] settled = [.. levelsDb.Skip(3)];
        output.WriteLine($"{settled.Max() - settled.Min():0.00000} dB");
        Assert.InRange(settled.Max() - settled.Min(), 0, 0.05);
        Assert.InRange(Math.Abs(heard.Average()), 0, 0.02 * heard.Max());
    }
}
