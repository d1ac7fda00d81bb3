using System.Numerics;
using Fdtd.Core.Description;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;
using Fdtd.Core.Wave;

namespace Fdtd.Core.Verification;

/// <summary>Sets up small scenes, records them through the whole wave model, and measures the recordings.</summary>
internal static class Bench
{
    public const int RateHz = 48_000;
    public const double SpeedMetresPerSecond = 340;

    /// <summary>Air alone, with the paper's speed of sound and by default its resolution.</summary>
    public static Scene Empty(
        Point size, Boundary boundary, double maxFrequencyHz = 2000, double pointsPerWavelength = 31)
    {
        var compartment = new Compartment
        {
            SizeMetres = size,
            Boundary = boundary,
            MaxFrequencyHz = maxFrequencyHz,
            PointsPerWavelength = pointsPerWavelength,
        };
        return new Scene
        {
            Air = new Air { SpeedMetresPerSecond = SpeedMetresPerSecond },
            Compartments = [compartment],
            Input = new Input { Spectrum = InputSpectrum.Line },
        };
    }

    public static Scene With(this Scene scene, Scheme scheme) =>
        scene with
        {
            Compartments =
            [.. scene.Compartments.Select(compartment => compartment with { Scheme = scheme })]
        };

    public static Scene Playing(this Scene scene, InputSignal signal) =>
        scene with { Input = scene.Input with { Signal = signal } };

    public static Scene WithStillSource(this Scene scene, Point position, Source? source = null)
    {
        var rotor = new Rotor { Center = position, RadiusMetres = 0, Motor = new Motor { ConstantRpm = 0 } };
        return scene with { Rotors = [rotor with { Sources = [source ?? new Source()] }] };
    }

    /// <summary>Adds one of [[sources]]. A path or a plane wave has no use for the position.</summary>
    public static Scene WithSource(this Scene scene, FreeSource free, Point position = default)
    {
        Rotor parked = scene.WithStillSource(free.Path?.Points[0].At ?? position).Rotors[0];
        return scene with { Rotors = scene.Rotors.Add(parked with { Free = free }) };
    }

    public static Scene WithMics(this Scene scene, params IEnumerable<Point> positions) => scene with
    {
        Mics = [.. positions.Select((position, index) => new Mic { Name = $"mic{index}", Position = position })],
    };

    public static Scene WithWall(
        this Scene scene, Material material, double thicknessMetres, params IEnumerable<Point> path)
    {
        var wall = new Wall { Paths = [[.. path]], Material = material, ThicknessMetres = thicknessMetres };
        return scene with { Walls = scene.Walls.Add(wall) };
    }

    /// <summary>White noise within ±0.5, the same in every run.</summary>
    public static float[] Noise(int frames)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, frames).Select(_ => random.NextSingle() - 0.5f)];
    }

    /// <summary>Each mic's signal for the scene's own built-in input, with sample n at time n / RateHz.</summary>
    public static float[][] Record(Scene scene, Backend backend, double seconds)
    {
        var input = new float[(int)(seconds * RateHz)];
        Generators.Create(scene.Input.Signal, RateHz).Read(input);
        using var model = new WaveModel(scene, backend, RateHz);
        return Record(model, input);
    }

    /// <summary>Each output of a model, as long as the input and with the model's latency taken out.</summary>
    public static float[][] Record(RotaryModel model, float[] input)
    {
        int channels = model.Outputs.Count;
        var output = new float[(input.Length + model.LatencyFrames) * channels];
        model.Process([.. input, .. new float[model.LatencyFrames]], output);
        var signals = new float[channels][];
        for (int channel = 0; channel < channels; channel++)
        {
            signals[channel] = new float[input.Length];
            for (int n = 0; n < input.Length; n++)
            {
                signals[channel][n] = output[((n + model.LatencyFrames) * channels) + channel];
            }
        }

        return signals;
    }

    public static double Energy(ReadOnlySpan<float> signal)
    {
        double sum = 0;
        foreach (double sample in signal)
        {
            sum += sample * sample;
        }

        return sum;
    }

    /// <summary>The energy of the difference, relative to that of the expected signal.</summary>
    public static double ErrorDb(ReadOnlySpan<float> actual, ReadOnlySpan<float> expected)
    {
        double error = 0;
        for (int n = 0; n < expected.Length; n++)
        {
            error += Math.Pow((double)actual[n] - expected[n], 2);
        }

        return Decibels.FromPower(error / Energy(expected));
    }

    /// <summary>The largest figure, or NaN if any is NaN. LINQ's Max would pass over it.</summary>
    public static double Worst(this IEnumerable<double> figures) => figures.Aggregate(Math.Max);

    /// <summary>Σ x[n] e^(+iωn/RateHz): the amplitude of e^(−iωt), as the exact solutions write it.</summary>
    public static Complex Transform(ReadOnlySpan<float> signal, double frequencyHz)
    {
        var turn = Complex.FromPolarCoordinates(1, Math.Tau * frequencyHz / RateHz);
        Complex sum = 0;
        for (int n = signal.Length - 1; n >= 0; n--)
        {
            sum = (sum * turn) + signal[n];
        }

        return sum;
    }

    /// <summary>The response at one frequency, from a recording of a pulse.</summary>
    public static Complex Response(ReadOnlySpan<float> recording, PulseSignal pulse, double frequencyHz)
    {
        ISampleSource source = Generators.Create(pulse, RateHz);
        var input = new float[source.Frames];
        source.Read(input);
        return Transform(recording, frequencyHz) / Transform(input, frequencyHz);
    }
}
