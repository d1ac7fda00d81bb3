using Fdtd.Core.Description;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;
using Fdtd.Core.Wave;

namespace Fdtd.Tests.Conformance;

/// <summary>Problems as the solver makes them from scenes: one for each boundary, material, source and mic.</summary>
internal static class SceneTrials
{
    public const string FittedWithAll = "fitted, with every term at once";

    public const string FittedTurning = "fitted, with walls that turn";

    private const int Steps = 101;

    /// <summary>48 x 36 cells of 17 mm, with a slanted wall behind the rotor.</summary>
    private static readonly Scene Plain = new()
    {
        Air = new Air { SpeedMetresPerSecond = 340 },
        Compartments =
            [new Compartment { SizeMetres = new Point(0.816, 0.612), MaxFrequencyHz = 2000, PointsPerWavelength = 10 }],
        Walls = [new Wall { Paths = [[new(0.36, 0.1), new(0.12, 0.13), new(0.16, 0.5)]], ThicknessMetres = 0.03 }],
        Rotors = [new Rotor { Center = new(0.35, 0.32), RadiusMetres = 0.06, Motor = new() { ConstantRpm = 400 } }],
        Mics =
        [
            new Mic { Name = "near", Position = new Point(0.53, 0.27), AimRadians = 2 },
            new Mic { Name = "far", Position = new Point(0.7, 0.49), AimRadians = 4 },
        ],
    };

    private static readonly Dictionary<string, Scene> Scenes = new(Variants().Concat(FittedVariants()));

    public static IEnumerable<string> Names => Scenes.Keys;

    /// <summary>
    /// A tone at 1 kHz from a rotor that makes over a whole turn, far faster than any motor.
    /// A path's times count steps.
    /// </summary>
    public static Trial Named(string name)
    {
        var plan = new CompartmentPlan(Scenes[name], compartment: 0);
        var injections = new SourceInjection[Steps * plan.InjectionsPerStep];
        Span<SourceInjection> free = injections;
        for (int step = 0; step < Steps; step++)
        {
            float sample = (float)Math.Sin(Math.Tau * 1000 * step * plan.Discrete.Grid.TimeStepSeconds);
            foreach (PlannedSource source in plan.Sources)
            {
                source.Table.WriteInjections(angleRadians: 0.07 * step, seconds: step, sample, free);
                free = free[source.Table.InjectionsPerStep..];
            }

            foreach (PlannedWalls walls in plan.Walls)
            {
                walls.Frames.Blend((walls.Rotor == 0 ? 0.004 : -0.007) * step, 1, free);
                free = free[AngleTable.BlendedEntries..];
            }
        }

        return new Trial(plan.BuildProblem(), Steps, injections);
    }

    /// <summary>
    /// Each variant that the fitted scheme has. In those marked thin, a wall with no thickness passes the rotor and a
    /// mic, and runs out through two edges, so that twins are sources, receivers and impedance cells, and lie in the
    /// PML.
    /// </summary>
    private static IEnumerable<KeyValuePair<string, Scene>> FittedVariants()
    {
        var thin = new Wall
        {
            Paths = [[new(0.43, 0), new(0.425, 0.35), new(0.6, 0.5)], [new(0.5, 0.255), new(0.816, 0.26)]],
            Material = new Surface("banded", [0.1, 0.2, 0.5, 0.7, 0.4]),
        };
        var floor = new Wall
        {
            Paths =
            [[new(0, 0.02), new(0.816, 0.02)]],
            ThicknessMetres = 0.06,
            Material = new Medium("slow", 300, 0.99)
        };
        foreach ((string name, Scene staircase) in Variants())
        {
            Scene scene = staircase.With(Scheme.Fitted);
            Compartment compartment = scene.Compartments[0];
            if (compartment.Boundary is Boundary.Cerjan or Boundary.CerjanCircular or Boundary.Cummings)
            {
                continue;
            }

            yield return new($"fitted, {name}", scene);
            if (name.EndsWith("boundary", StringComparison.Ordinal))
            {
                yield return new($"fitted, thin, {name}", scene with { Walls = scene.Walls.Add(thin) });
            }

            if (compartment.Boundary == Boundary.Pml)
            {
                yield return new(FittedTurning, Turning(scene with { Walls = scene.Walls.Add(thin) }));
                var path = new SourcePath([new(10, new(0.5, 0.1)), new(90, new(0.7, 0.4))], IsSmooth: false);
                yield return new("fitted, with a path and a plane wave", scene
                    .WithSource(new FreeSource(0) { Path = path })
                    .WithSource(new FreeSource(1) { PlaneWaveRadians = 4 }));
                yield return new(FittedWithAll, scene with
                {
                    Compartments = [compartment with { LayerCells = 7, SizeMetres = new Point(0.816, 0.55) }],
                    Walls = [.. scene.Walls, thin, floor],
                    Air = scene.Air with { Absorbs = true },
                });
            }
        }
    }

    /// <summary>
    /// Three rotors with walls. Two share a zone and pass close to still walls; the third has its own.
    /// </summary>
    private static Scene Turning(Scene scene)
    {
        Rotor rotor = scene.Rotors[0] with { RadiusMetres = 0 };
        var soft = new Surface("soft", [0.5]);
        return scene with
        {
            Compartments = [scene.Compartments[0] with { SizeMetres = new Point(0.816, 0.95) }],
            Rotors = [rotor with { Center = new(
                0.29, 0.3) }, rotor with { Center = new(0.63, 0.38) }, rotor with { Center = new(0.4, 0.79) }],
            Walls =
            [
                .. scene.Walls,
                new Wall { Rotor =
                    0, Paths = [[new(0.35, 0.25), new(0.35, 0.35)]], ThicknessMetres = 0.07, Material = soft },
                new Wall { Rotor = 1, Paths = [[new(0.6, 0.44), new(0.68, 0.43)]] },
                new Wall { Rotor = 2, Paths = [[new(0.33, 0.75), new(0.33, 0.83)]], ThicknessMetres = 0.07 },
            ],
        };
    }

    private static IEnumerable<KeyValuePair<string, Scene>> Variants()
    {
        Compartment compartment = Plain.Compartments[0];
        foreach (Boundary boundary in Enum.GetValues<Boundary>())
        {
            int? layer = boundary is Boundary.Cerjan or Boundary.CerjanCircular ? 6 : null;
            Compartment bounded = compartment with { Boundary = boundary, LayerCells = layer };
            yield return new($"{boundary} boundary", Plain with { Compartments = [bounded] });
        }

        Material[] materials =
        [
            new Medium("medium", SpeedMetresPerSecond: 500, Damping: 0.995),
            new Surface("absorbing", [0.3]),
            new Surface("banded", [0.1, 0.2, 0.5, 0.7, 0.4]),
        ];
        foreach (Material material in materials)
        {
            Wall wall = Plain.Walls[0] with { Material = material };
            yield return new($"{material.Name} wall", Plain with { Walls = [wall] });
        }

        foreach (SourcePattern pattern in Enum.GetValues<SourcePattern>().Except([SourcePattern.Omni]))
        {
            var source = new Source { Pattern = pattern, MouthMetres = pattern == SourcePattern.Dipole ? 0 : 0.08 };
            Rotor rotor = Plain.Rotors[0] with { Sources = [source, source with { OffsetRadians = 3, Gain = -0.5 }] };
            yield return new($"{pattern} sources", Plain with { Rotors = [rotor] });
        }

        foreach (MicPattern pattern in Enum.GetValues<MicPattern>().Except([MicPattern.Omni]))
        {
            IEnumerable<Mic> mics = Plain.Mics.Select(mic => mic with { Pattern = pattern });
            yield return new($"{pattern} mics", Plain with { Mics = [.. mics] });
        }

        yield return new(
            "nearest cell", Plain with { Compartments = [compartment with { Injection = Injection.Nearest }] });
        yield return new("absorbing air", Plain with { Air = Plain.Air with { Absorbs = true } });
    }
}
