using System.Numerics;
using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Core.Empirical;
using Fdtd.Core.Registry;
using Fdtd.Core.Tests.Signals;

namespace Fdtd.Core.Tests.Empirical;

/// <summary>Sets models up, plays them and measures them.</summary>
internal static class Bench
{
    public const double SoundSpeed = 343;

    /// <summary>Every model, and Pecquais' second preset.</summary>
    public static readonly string[] Setups = ["penniman", "friesen", "wyld", "japan-whirl", "doppler-whirl"];

    public static Scene Setup(string name) => name switch
    {
        "penniman" => AuthorSetups.Penniman,
        "friesen" => AuthorSetups.Friesen,
        "wyld" => AuthorSetups.Wyld,
        _ => AuthorSetups.Pecquais.With(("preset", name)),
    };

    public static Scene With(this Scene scene, params (string Name, object Value)[] controls) =>
        AuthorSetups.With(scene, controls.ToDictionary(control => control.Name, control => control.Value));

    public static Scene At(this Scene scene, RotorSpeed speed) => scene with { SpeedChanges = [new(0, speed)] };

    /// <summary>All rotors at an angle, too slow to move while they are measured, though not stopped.</summary>
    public static Scene HeldAt(this Scene scene, double radians) => scene with
    {
        Rotors =
            [.. scene.Rotors.Select(r => r with { StartAngleRadians = radians, Motor = new() { ConstantRpm = 1e-9 } })],
    };

    public static EmpiricalModel Model(this Scene scene, int rateHz = 48000) =>
        ModelKind.Of(scene.Model).Create!(scene, rateHz);

    public static float[] Interleaved(this RotaryModel model, ReadOnlySpan<float> input)
    {
        float[] output = new float[input.Length / model.InputChannels * model.Outputs.Count];
        model.Process(input, output);
        return output;
    }

    /// <summary>Each output, with the latency taken out.</summary>
    public static float[][] Play(this RotaryModel model, float[] input)
    {
        float[] all = model.Interleaved([.. input, .. new float[model.LatencyFrames * model.InputChannels]]);
        int count = model.Outputs.Count;
        float[][] outputs = [.. model.Outputs.Select(_ => new float[input.Length / model.InputChannels])];
        for (int i = model.LatencyFrames * count; i < all.Length; i++)
        {
            outputs[i % count][(i / count) - model.LatencyFrames] = all[i];
        }

        return outputs;
    }

    /// <summary>The transfer function to one output, of a model whose rotors are held.</summary>
    public static Func<double, Complex> Transfer(this RotaryModel model, int output, double seconds = 0.05)
    {
        float[] all = model.Interleaved(Tones.Impulse((int)(seconds * model.SampleRateHz)));
        float[] response = [.. all.Where((_, i) => i % model.Outputs.Count == output)];
        return hz => Tones.Response(response, hz, model.SampleRateHz, model.LatencyFrames);
    }

    public static PartialTrack Track(this RotaryModel model, double hz, double seconds, int output = 0) =>
        Hilbert.OfTone(model.Play(Tones.Sine(hz, seconds, model.SampleRateHz))[output], model.SampleRateHz, hz)
            .Between(0.1, seconds - 0.1);

    /// <summary>Half the span of the instantaneous frequency, against the tone.</summary>
    public static double Deviation(this PartialTrack track) =>
        (track.FrequencyHz.Max() - track.FrequencyHz.Min()) / 2 / track.MixedHz;

    /// <summary>A source's speed against that of sound, which is its greatest Doppler shift.</summary>
    public static double Mach(double radiusMetres, double rpm) => radiusMetres * Math.Tau * rpm / 60 / SoundSpeed;

    public static Complex Delay(double hz, double metres) =>
        Complex.FromPolarCoordinates(1, -Math.Tau * hz * metres / SoundSpeed);

    public static IEnumerable<double> Turn(int steps) =>
        Enumerable.Range(0, steps).Select(i => 0.1 + (Math.Tau * i / steps));

    /// <summary>The inverted high band of a second-order Linkwitz-Riley crossover.</summary>
    public static Complex High(double hz, double cornerHz) =>
        -Low(hz, cornerHz) * Complex.Pow(Tones.S(hz, cornerHz), 2);

    public static Complex Low(double hz, double cornerHz) => 1 / Complex.Pow(1 + Tones.S(hz, cornerHz), 2);

    public static void AssertNear(Complex expected, Complex actual, double errorDb = -60) =>
        Assert.InRange(Tones.ErrorDb(actual, expected), double.NegativeInfinity, errorDb);
}
