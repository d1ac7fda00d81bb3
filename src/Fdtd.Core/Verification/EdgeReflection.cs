using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Verification;

/// <summary>
/// Measures a boundary's reflection: a pulse in a 1.5 m square is compared with the same pulse in a domain whose edges
/// it never reaches.
/// </summary>
internal static class EdgeReflection
{
    private const double Seconds = 0.009;

    private static readonly Point Size = new(1.5, 1.5);
    private static readonly Point Source = new(0.75, 0.75);

    /// <summary>One mic facing an edge, one on the way to a corner, and one between the two.</summary>
    private static readonly Point[] Mics = [new(1.2, 0.75), new(1.05, 1.05), new(0.55, 0.35)];

    /// <summary>The error at each mic, against the sound that should be there.</summary>
    public static double[] ErrorsDb(
        Backend backend, Boundary boundary, double pointsPerWavelength = 31, Scheme scheme = Scheme.Staircase)
    {
        var pulse = new PulseSignal(1000);
        Scene small = Bench.Empty(Size, boundary, pointsPerWavelength: pointsPerWavelength)
            .With(scheme).Playing(pulse).WithStillSource(Source).WithMics(Mics);
        var grid = Grid.For(small, 0);

        double reachMetres = Seconds * Bench.SpeedMetresPerSecond / 2;
        double margin = Math.Ceiling(reachMetres / grid.SpacingMetres) * grid.SpacingMetres;
        var shift = new Point(margin, margin);
        Compartment oversized = small.Compartments[0] with
        {
            SizeMetres = Size + (2 * shift),
            Boundary = Boundary.Clayton,
            Courant = grid.CourantAt(Bench.SpeedMetresPerSecond),
        };
        Scene large = (small with { Compartments = [oversized] })
            .WithStillSource(Source + shift).WithMics(Mics.Select(mic => mic + shift));

        float[][] heard = Bench.Record(small, backend, Seconds);
        float[][] unbounded = Bench.Record(large, backend, Seconds);
        return [.. heard.Zip(unbounded, (actual, expected) => Bench.ErrorDb(actual, expected))];
    }
}
