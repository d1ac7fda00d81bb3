using Fdtd.Core.Description;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Verification;

/// <summary>A back end against the reference solver, on a small cabinet that uses every term of the update.</summary>
internal static class ReferenceAgreement
{
    private const double Seconds = 0.02;

    public static double WorstErrorDb(Backend backend, Scheme scheme)
    {
        using var reference = new ReferenceBackend();
        Boundary[] boundaries = [Boundary.Pml, Boundary.Clayton];
        return boundaries.Select(boundary => Cabinet(boundary).With(scheme))
            .SelectMany(scene => Bench.Record(scene, backend, Seconds).Zip(Bench.Record(scene, reference, Seconds)))
            .Select(mic => Bench.ErrorDb(mic.First, mic.Second))
            .Worst();
    }

    /// <summary>A horn at tremolo, among a banded surface, a plain one and a medium, in air that absorbs.</summary>
    public static Scene Cabinet(Boundary boundary)
    {
        Scene scene = Bench.Empty(new Point(0.9, 0.7), boundary, maxFrequencyHz: 3000, pointsPerWavelength: 10)
            .Playing(new SweepSignal(300, 3000, 1))
            .WithWall(new Surface("lined", [0.1, 0.3, 0.6, 0.4]), 0.02, new(0.5, 0.1), new(0.1, 0.12), new(0.12, 0.6))
            .WithWall(new Surface("panel", [0.2]), 0, new(0.12, 0.6), new(0.5, 0.62))
            .WithWall(new Medium("dense", 500, 0.995), 0.04, new(0.62, 0.2), new(0.62, 0.4));
        var horn = new Source { Pattern = SourcePattern.Horn, MouthMetres = 0.08 };
        return scene with
        {
            Air = scene.Air with { Absorbs = true },
            Rotors = [new Rotor { Center = new Point(0.35, 0.35), RadiusMetres = 0.15, Sources = [horn] }],
            SpeedChanges = [new SpeedChange(0, RotorSpeed.Fast)],
            Mics =
            [
                new Mic { Name = "omni", Position = new Point(0.8, 0.3) },
                new Mic
                {
                    Name = "cardioid",
                    Position = new Point(0.75, 0.6),
                    Pattern = MicPattern.Cardioid,
                    AimRadians = 3.6,
                },
            ],
        };
    }
}
