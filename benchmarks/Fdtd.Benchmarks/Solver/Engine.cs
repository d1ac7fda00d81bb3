using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;
using Fdtd.Core.Wave;

namespace Fdtd.Benchmarks.Solver;

/// <summary>The whole wave model, from audio to audio, with sound in every part of its field.</summary>
internal sealed class Engine : IDisposable
{
    private const int RateHz = 48_000;
    private const double UpdatesPerCall = 2e9;

    private readonly Backend backend;
    private readonly WaveModel model;
    private readonly float[] input;
    private readonly float[] output;

    public Engine(Scene scene, Backend backend)
    {
        this.backend = backend;
        model = new WaveModel(scene with { SpeedChanges = [new SpeedChange(0, RotorSpeed.Fast)] }, backend, RateHz);
        input = Bench.Noise(FramesPerCall(scene));
        output = new float[input.Length * model.Outputs.Count];

        double crossingSeconds = scene.Compartments[0].SizeMetres.Length / scene.Air.SpeedMetresPerSecond;
        for (int frames = 0; frames < model.LatencyFrames + (crossingSeconds * RateHz); frames += input.Length)
        {
            Advance();
        }
    }

    /// <summary>
    /// Cell updates in one call to <see cref="Advance"/>, on all compartments, absorbing layers included.
    /// </summary>
    public static double Updates(Scene scene) => FramesPerCall(scene) * UpdatesPerFrame(scene);

    /// <summary>Of audio in one call.</summary>
    public static double AudioSeconds(Scene scene) => (double)FramesPerCall(scene) / RateHz;

    public void Advance() => model.Process(input, output);

    public void FallSilent() => Array.Clear(input);

    public void Dispose()
    {
        model.Dispose();
        backend.Dispose();
    }

    private static double UpdatesPerFrame(Scene scene) => Enumerable.Range(0, scene.Compartments.Length)
        .Select(compartment => Grid.For(scene, compartment)).Sum(grid => grid.Cells / grid.TimeStepSeconds / RateHz);

    private static int FramesPerCall(Scene scene) =>
        (int)Math.Clamp(UpdatesPerCall / UpdatesPerFrame(scene), 32, 10 * RateHz);
}
