using Fdtd.Core.Baking;
using Fdtd.Core.Baking.Recording;
using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;
using Fdtd.Core.Wave;

namespace Fdtd.Core.Verification;

/// <summary>The baked route against the direct solver and against an exact solution, with nothing fitted.</summary>
internal static class BakedRoute
{
    private const double Seconds = 0.5;

    /// <summary>A point source in an open cabinet, going from chorale to tremolo.</summary>
    public static Scene PointSource { get; } =
        Bench.Empty(new Point(1.4, 1.1), Boundary.Pml, maxFrequencyHz: 3000, pointsPerWavelength: 10)
            .WithWall(new Surface("panel", [0.1]), 0.02, new(0.8, 0.2), new(0.2, 0.2), new(0.2, 0.9), new(0.8, 0.9))
            .WithMics(new Point(1.2, 0.35)) with
        {
            Input = new Input { Spectrum = InputSpectrum.Flat },
            Rotors = [new Rotor { Center = new Point(0.5, 0.55), RadiusMetres = 0.19, StartAngleRadians = 1 }],
            SpeedChanges = [new SpeedChange(0.1, RotorSpeed.Fast)],
        };

    /// <summary>The same with a horn that turns the other way, and a cardioid mic that points at it.</summary>
    public static Scene HornAndCardioid { get; } = PointSource with
    {
        Rotors =
        [
            PointSource.Rotors[0] with
            {
                Clockwise = true,
                Sources = [new Source { Pattern = SourcePattern.Horn, MouthMetres = 0.1 }],
            },
        ],
        Mics = [PointSource.Mics[0] with { Pattern = MicPattern.Cardioid, AimRadians = 2.8 }],
    };

    /// <summary>The waveform of the paper's rotor and tone against the Bessel series.</summary>
    public static double CirclingSourceErrorDb(Backend backend)
    {
        Scene scene = CirclingSource.Scene(Boundary.Pml);
        float[] tone = new float[(int)(CirclingSource.Seconds * Bench.RateHz)];
        Generators.Create(scene.Input.Signal, Bench.RateHz).Read(tone);
        using BakedModel model = Model(scene, Bake(scene, backend));
        return CirclingSource.ErrorDb(Bench.Record(model, tone)[0]);
    }

    /// <summary>The difference between the two routes for white noise, at the mic where it is largest.</summary>
    public static double ResidueDb(Scene scene, Backend backend, int rateHz = Bench.RateHz)
    {
        float[] noise = Bench.Noise((int)(Seconds * rateHz));
        using var direct = new WaveModel(scene, backend, rateHz);
        using BakedModel baked = Model(scene, Bake(scene, backend), rateHz);
        return Bench.Record(baked, noise).Zip(Bench.Record(direct, noise), (a, b) => Bench.ErrorDb(a, b)).Worst();
    }

    /// <summary>Bakes without the cache, so that the back end itself is checked.</summary>
    public static MicResponse[] Bake(Scene scene, Backend backend) =>
    [
        .. BakePlan.For(scene)
            .Select(plan => new Baker(plan, Discretiser.Discretise(scene, plan.Mic.Compartment), backend).Bake()),
    ];

    private static BakedModel Model(Scene scene, MicResponse[] responses, int rateHz = Bench.RateHz) =>
        new(scene, responses, rateHz, isLive: false, threads: 1);
}
