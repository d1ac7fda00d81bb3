using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Verification;

/// <summary>The paper's rotor and tone in free air, heard 0.7 m from the axis.</summary>
internal static class CirclingSource
{
    public const double ToneHz = 880;

    /// <summary>By then the fade-in and its wake have passed.</summary>
    public const double SettleSeconds = 0.05;

    /// <summary>The settling time and a little more than one turn.</summary>
    public const double Seconds = SettleSeconds + 0.14;

    /// <summary>Float32 rounding leaves a rumble below this, whose level is a matter of chance on any device.</summary>
    private const double LowestHz = 20;

    private const double RadiusMetres = 0.18669;
    private const double TurnsPerSecond = 7.33;

    private static readonly Point Center = new(0.85, 0.95);
    private static readonly Point ToMic = Point.Polar(0.7, 0.3);

    public static Scene Scene(Boundary boundary, double pointsPerWavelength = 31, Injection injection = Injection.Sinc)
    {
        Scene scene = Bench.Empty(new Point(2.3, 2), boundary, pointsPerWavelength: pointsPerWavelength)
            .Playing(new ToneSignal(ToneHz, LengthSeconds: 10, []))
            .WithMics(Center + ToMic);
        var motor = new Motor { ConstantRpm = 60 * TurnsPerSecond };
        return scene with
        {
            Compartments = [scene.Compartments[0] with { Injection = injection }],
            Rotors = [new Rotor { Center = Center, RadiusMetres = RadiusMetres, Motor = motor }],
        };
    }

    public static float[] Record(Backend backend, Scene scene) => Bench.Record(scene, backend, Seconds)[0];

    /// <summary>The waveform against the Bessel series, with nothing fitted: no gain and no delay.</summary>
    public static double ErrorDb(float[] recording)
    {
        int settled = (int)(SettleSeconds * Bench.RateHz);
        float[] exact = ExactSolutions.CirclingSource(ToneHz, RadiusMetres, TurnsPerSecond, ToMic, recording.Length);
        return Bench.ErrorDb(recording.AsSpan(settled), exact.AsSpan(settled));
    }

    /// <summary>
    /// The energy more than 200 Hz from the tone, where the exact solution has none, against the tone's.
    /// </summary>
    public static double AwayFromToneDb(float[] recording)
    {
        var spectrum = Spectrum.Of(recording.AsSpan((int)(SettleSeconds * Bench.RateHz)), Bench.RateHz);
        double away = spectrum.PowerBetween(LowestHz, ToneHz - 200)
            + spectrum.PowerBetween(ToneHz + 200, spectrum.TopHz);
        return Decibels.FromPower(away / spectrum.PowerBetween(ToneHz - 200, ToneHz + 200));
    }

    /// <summary>n in error ∝ Δhⁿ, from the errors at two resolutions an octave apart.</summary>
    public static double Order(double coarseErrorDb, double fineErrorDb) =>
        (coarseErrorDb - fineErrorDb) / Decibels.FromAmplitude(2);
}
