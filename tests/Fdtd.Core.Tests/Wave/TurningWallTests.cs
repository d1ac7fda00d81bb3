using System.Numerics;
using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Core.Description.Shapes;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;
using Fdtd.Core.Wave;

namespace Fdtd.Core.Tests.Wave;

/// <summary>Walls that turn, against the same walls standing still and against the geometry of their motion.</summary>
public sealed class TurningWallTests(ITestOutputHelper output) : IDisposable
{
    private const double ToneHz = 400;

    private static readonly Point Axis = new(0.303, 0.297);
    private static readonly Point Throat = Axis - new Point(0.06, 0);

    private readonly CpuBackend backend = new(threads: 1);

    public void Dispose() => backend.Dispose();

    [Theory]
    [InlineData(0.032, 0, false, -73)]
    [InlineData(0.032, 0.3, true, -70)]
    [InlineData(0, 0, false, -70, Traits = ["Suite", "Slow"])]
    public void A_tone_through_a_turning_shell_does_not_crackle(
        double thickness, double absorption, bool ramps, double limitDb)
    {
        Scene scene = Turning(Shell(thickness, absorption), rpm: 342, spacing: 0.008);
        if (ramps)
        {
            var motor = new Motor { SlowRpm = 40, FastRpm = 400, SpinUpSeconds = 0.1 };
            scene = scene with
            {
                Rotors =
                [scene.Rotors[0] with { Motor = motor }],
                SpeedChanges = [new(0.1, RotorSpeed.Fast)]
            };
        }

        float[] heard = Bench.Record(scene, backend, seconds: 0.45)[0];

        var spectrum = Spectrum.Of(heard.AsSpan(Bench.RateHz / 10), Bench.RateHz);
        double away = spectrum.PowerBetween(20, ToneHz - 200) + spectrum.PowerBetween(ToneHz + 200, spectrum.TopHz);
        double awayDb = Decibels.FromPower(away / spectrum.PowerBetween(ToneHz - 200, ToneHz + 200));
        output.WriteLine($"{awayDb:0.0} dB");
        Assert.InRange(awayDb, -200, limitDb);
    }

    [Theory]
    [InlineData("shell", 0.3, Traits = ["Suite", "Slow"])]
    [InlineData("lined shell", 0.3)]
    [InlineData("scoop", 0.3, Traits = ["Suite", "Slow"])]
    [InlineData("baffle", 0.3)]
    [InlineData("sheet", 0.45, Traits = ["Suite", "Slow"])]
    public void Turning_slowly_it_gives_the_level_of_the_same_wall_standing_at_each_angle(
        string shape, double toleranceDb)
    {
        double[] errorsDb =
            [.. SlowErrors(Shapes[shape], spacing: 0.008).Select(ratio => Decibels.FromAmplitude(ratio.Magnitude))];

        output.WriteLine(string.Join(" ", errorsDb.Select(error => $"{error:0.00}")));
        Assert.All(errorsDb, error => Assert.InRange(error, -toleranceDb, toleranceDb));
    }

    [Fact]
    [Trait("Suite", "Slow")]
    public void It_converges_to_the_standing_wall_as_the_grid_is_refined()
    {
        double Error(double spacing) => SlowErrors(Shapes["scoop"], spacing).Max(ratio => (ratio - 1).Magnitude);

        (double coarse, double fine) = (Error(0.024), Error(0.012));

        output.WriteLine($"{coarse:0.0000}, {fine:0.0000}");
        Assert.InRange(coarse / fine, 2, 10);
    }

    [Fact]
    public void A_circle_that_turns_about_its_own_centre_does_not_modulate()
    {
        Wall disc = new() { Paths = [Outline.Arc(Axis, 0.12, 0, Math.Tau).Points], Filled = true };
        Scene scene = Turning(disc, rpm: 400, spacing: 0.012);
        Rotor carrier = scene.Rotors[0] with { RadiusMetres = 0.2, Gain = 0 };
        scene = scene with { Rotors = [carrier, scene.WithStillSource(new Point(0.05, 0.1)).Rotors[0]] };

        float[] heard = Bench.Record(scene, backend, seconds: 0.5)[0];

        double[] levelsDb = [.. Enumerable.Range(0, 30).Select(i =>
            Decibels.FromAmplitude(Phasor(heard, 0.3 + (0.005 * i)).Magnitude))];
        output.WriteLine($"{levelsDb.Max() - levelsDb.Min():0.00000} dB");
        Assert.InRange(levelsDb.Max() - levelsDb.Min(), 0, 0.02);
    }

    /// <summary>
    /// The echo's phase follows its path from source to reflector to mic, whose rate is the Doppler shift.
    /// </summary>
    [Fact]
    public void A_small_reflector_shifts_its_echo_as_its_path_changes()
    {
        const double Hz = 2000, Arm = 0.15, Rpm = 400;
        Point source = new(0.9, 0.32), mic = new(0.88, 0.26);
        Wall post = new() { Paths = [Outline.Arc(Axis + new Point(Arm, 0), 0.017, 0, Math.Tau).Points], Filled = true };
        Scene scene = Turning(post, Rpm, spacing: 0.008).Playing(new ToneSignal(Hz, 1, [])).WithMics(mic);
        scene = scene with
        {
            Compartments = [scene.Compartments[0] with { SizeMetres = new Point(0.95, 0.6), MaxFrequencyHz = 3000 }],
            Rotors = [scene.Rotors[0] with { Gain = 0 }, scene.WithStillSource(source).Rotors[0]],
        };

        float[] direct = Bench.Record(scene with { Walls = [] }, backend, seconds: 0.2)[0];
        float[] echo =
            [.. Bench.Record(scene, backend, seconds: 0.2)[0].Zip(direct, (all, straight) => all - straight)];

        double worstHz = 0, largestHz = 0;
        for (double seconds = 0.03; seconds < 0.18; seconds += 0.005)
        {
            const double Gap = 0.001;
            double shiftHz =
                -(Phasor(echo, seconds + (Gap / 2), Hz) / Phasor(echo, seconds - (Gap / 2), Hz)).Phase / Math.Tau / Gap;
            double exactHz = -Hz * (Delay(seconds + (Gap / 2)) - Delay(seconds - (Gap / 2))) / Gap;
            (worstHz, largestHz) = (Math.Max(worstHz, Math.Abs(shiftHz - exactHz)), Math.Max(largestHz, exactHz));
        }

        output.WriteLine($"{worstHz:0.00} Hz of {largestHz:0.0} Hz");
        Assert.InRange(worstHz / largestHz, 0, 0.04);

        double Delay(double heardAt)
        {
            Point Post(double seconds) => Axis + Point.Polar(Arm, Math.Tau * Rpm / 60 * seconds);
            Point at = Post(heardAt - ((Post(heardAt) - mic).Length / Bench.SpeedMetresPerSecond));
            return ((at - source).Length + (at - mic).Length) / Bench.SpeedMetresPerSecond;
        }
    }

    [Fact]
    public void A_closed_rigid_box_gains_no_energy_in_ten_seconds() => AssertNoGrowth(seconds: 10);

    [Fact]
    [Trait("Suite", "Slow")]
    public void Nor_does_it_in_five_minutes() => AssertNoGrowth(seconds: 300);

    [Theory]
    [InlineData("still wall", "crosses a wall (walls.1)")]
    [InlineData("mic", "would hit mic 'mic0'")]
    [InlineData("source", "would hit the source of rotors.1")]
    [InlineData("own source", "which turns with it")]
    [InlineData("turning wall", "turns with another rotor")]
    [InlineData("edge", "leaves the domain")]
    [InlineData("staircase", "only in the fitted scheme")]
    [InlineData("medium", "cannot turn")]
    public void A_wall_that_cannot_turn_is_refused(string obstacle, string cause)
    {
        Scene scene = Turning(Shell(0.032, 0), rpm: 342, spacing: 0.008);
        Point inOpening = Axis + new Point(0.18, 0);
        Rotor other = scene.Rotors[0] with { Center = Axis + new Point(0.24, 0), RadiusMetres = 0.05 };
        Assert.Empty(Placement.Check(scene.WithMics(Axis + new Point(0.1, 0), scene.Mics[0].Position)));

        scene = obstacle switch
        {
            "still wall" => scene.WithWall(Surface.Rigid, 0, inOpening, inOpening + new Point(0.1, 0)),
            "mic" => scene.WithMics(inOpening),
            "source" => scene with { Rotors = scene.Rotors.Add(other) },
            "own source" =>
                scene with { Rotors = [scene.Rotors[0] with { RadiusMetres = 0.18, StartAngleRadians = 3 }] },
            "turning wall" => scene with
            {
                Rotors = scene.Rotors.Add(other with { RadiusMetres = 0 }),
                Walls = scene.Walls.Add(
                    new Wall { Rotor = 1, Paths = [[Axis + new Point(0.27, 0), Axis + new Point(0.287, 0)]] }),
            },
            "edge" => scene with
            {
                Walls =
                [scene.Walls[0] with { Paths = [[Axis + new Point(0.2, 0.2), Axis + new Point(0.25, 0.25)]] }]
            },
            "staircase" => scene.With(Scheme.Staircase),
            _ => scene with { Walls = [scene.Walls[0] with { Material = new Medium("foam", 300, 1) }] },
        };

        Assert.Contains(Placement.Check(scene), finding =>
            finding.IsError && finding.Message.Contains(cause, StringComparison.Ordinal));
    }

    [Fact]
    public void A_wall_too_thin_to_turn_is_named_with_the_spacing_that_it_needs() => Assert.Contains(
        "spacing = 0.003 ",
        Assert.Single(Placement.Check(Turning(Shell(0.012, 0), rpm: 342, spacing: 0.008))).Message,
        StringComparison.Ordinal);

    private static Dictionary<string, Wall> Shapes => new()
    {
        ["shell"] = Shell(0.032, 0),
        ["lined shell"] = Shell(0.032, 0.5),
        ["scoop"] = new()
        {
            Paths = [[Throat, .. Outline.Arc(Axis, 0.19, 0.8, Math.Tau - 1.6).Points, Throat]],
            Filled = true,
        },
        ["baffle"] = new()
        {
            Paths =
            [[Axis + new Point(-0.026, -0.15), Axis + new Point(-0.026, 0.15)]],
            ThicknessMetres = 0.036
        },
        ["sheet"] = new() { Paths = [[Axis + new Point(-0.06, -0.15), Axis + new Point(-0.06, 0.15)]] },
    };

    private static Wall Shell(double thickness, double absorption) => new()
    {
        Paths = [Outline.Arc(Axis, 0.18, 0.8, Math.Tau - 1.6).Points],
        ThicknessMetres = thickness,
        Material = new Surface("shell", [absorption]),
    };

    /// <summary>A wall that turns round a source on its axis.</summary>
    private static Scene Turning(Wall wall, double rpm, double spacing)
    {
        Scene scene = Bench.Empty(new Point(0.6, 0.6), Boundary.Pml, maxFrequencyHz: 1000).With(Scheme.Fitted)
            .Playing(new ToneSignal(ToneHz, 1000, [])).WithMics(new Point(0.57, 0.5));
        return scene with
        {
            Compartments = [scene.Compartments[0] with { SpacingMetres = spacing }],
            Rotors =
                [new Rotor { Name = "drum", Center = Axis, RadiusMetres = 0, Motor = new() { ConstantRpm = rpm } }],
            Walls = [wall with { Rotor = 0 }],
        };
    }

    /// <summary>The tone's complex amplitude over eight periods round a time.</summary>
    private static Complex Phasor(float[] signal, double seconds, double hz = ToneHz)
    {
        int length = (int)(8 * Bench.RateHz / hz), first = (int)Math.Round(seconds * Bench.RateHz) - (length / 2);
        float[] windowed =
            [.. signal.Skip(first).Take(length).Select((x, n) => x * float.Pow(float.SinPi((float)n / length), 2))];
        return Bench.Transform(windowed, hz) * Complex.FromPolarCoordinates(1, Math.Tau * hz * first / Bench.RateHz);
    }

    /// <summary>
    /// At four angles, the tone through the turning wall over the tone through the wall standing there.
    /// </summary>
    private IEnumerable<Complex> SlowErrors(Wall wall, double spacing)
    {
        const double Rpm = 3, HeardAt = 0.08;
        foreach (double angle in (double[])[0.3, 1.9, 3.3, 4.8])
        {
            Scene turning = Turning(TurnedBy(angle - (Math.Tau * Rpm / 60 * HeardAt)), Rpm, spacing);
            Scene standing = turning with { Walls = [TurnedBy(angle)] };
            yield return Phasor(Bench.Record(turning, backend, HeardAt + 0.011)[0], HeardAt)
                / Phasor(Bench.Record(standing, backend, HeardAt + 0.011)[0], HeardAt);
        }

        Wall TurnedBy(double angle) =>
            wall with
            {
                Paths =
                [[.. wall.Paths[0].Select(point => Axis + (point - Axis).Turned(Point.Polar(1, angle)))]]
            };
    }

    /// <summary>A pulse rings in a box that absorbs nothing, while the scoop stirs it at tremolo.</summary>
    private void AssertNoGrowth(int seconds)
    {
        Scene scene = Turning(Shapes["scoop"], rpm: 400, spacing: 0.02).Playing(new PulseSignal(300))
            .WithMics(new(0.57, 0.5), new(0.02, 0.03), new(0.1, 0.58));
        scene = scene with { Compartments = [scene.Compartments[0] with { Boundary = Boundary.Rigid }] };

        float[][] heard = Bench.Record(scene, backend, seconds);

        double[] levelsDb =
        [
            .. Enumerable.Range(1, seconds - 1).Select(second =>
                Decibels.FromPower(heard.Sum(mic => Bench.Energy(mic.AsSpan(second * Bench.RateHz, Bench.RateHz))))),
        ];
        output.WriteLine(string.Join(
            " ", levelsDb.Where((_, i) => i % (seconds / 10) == 0).Select(level => $"{level - levelsDb[0]:0.0}")));
        Assert.InRange(levelsDb.Max() - levelsDb[0], 0, 3);
    }
}
