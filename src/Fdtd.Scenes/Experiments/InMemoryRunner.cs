using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Core.Solver;
using Fdtd.Core.Wave;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Fields;

namespace Fdtd.Scenes.Experiments;

/// <summary>Short simulations that are made for a picture, and leave no files.</summary>
internal sealed class InMemoryRunner(Backend backend, IProgress<double>? progress = null)
{
    private const int BlockFrames = 128;

    /// <summary>The start of a scene's input, padded with silence.</summary>
    public static float[] Input(Scene scene, int frames)
    {
        using var input = SceneInput.Open(scene, scene.Output.SampleRateHz);
        return input.Take(frames);
    }

    /// <summary>The signal at each mic, from the scene's model and on the input's clock.</summary>
    public float[][] Record(Scene scene, double seconds)
    {
        using RotaryModel model = Models.Create(scene, scene.Model, backend, scene.Output.SampleRateHz);
        using var input = SceneInput.Open(scene, model.SampleRateHz, model.InputChannels);
        int frames = (int)Math.Round(seconds * model.SampleRateHz);
        float[][] signals = [.. model.Outputs.Select(_ => new float[frames])];
        Play(model, input, frames, (frame, samples) =>
        {
            for (int output = 0; output < signals.Length; output++)
            {
                signals[output][frame] = samples[output];
            }
        });
        return signals;
    }

    /// <summary>Runs the direct solver on one compartment, as far as the last of the times.</summary>
    public void Watch(Scene scene, int compartment, IReadOnlyList<double> timesSeconds, Action<FieldFrame> take)
    {
        using var model = new WaveModel(scene, backend, scene.Output.SampleRateHz);
        using var input = SceneInput.Open(scene, model.SampleRateHz);

        // With a lead that reaches back past the start, this compartment runs throughout and the others rest.
        model.Watch(new FieldWatch(timesSeconds, [compartment], take) { LeadSeconds = timesSeconds[^1] + 1 });
        Play(model, input, (long)(timesSeconds[^1] * model.SampleRateHz) + 2, (_, _) => { });
    }

    /// <summary>A few snapshots of one compartment, held in memory.</summary>
    public FieldSeries Snapshots(Scene scene, int compartment, IReadOnlyList<double> timesSeconds)
    {
        var map = CompartmentMap.Of(scene, compartment);
        var frames = new List<Snapshot>();
        Watch(scene, compartment, timesSeconds, frame => frames.Add(map.Take(frame)));
        return FieldSeries.Of(map, frames);
    }

    private void Play(RotaryModel model, SceneInput input, long frames, Action<long, ReadOnlySpan<float>> take)
    {
        int outputs = model.Outputs.Count;
        float[] dry = new float[BlockFrames * model.InputChannels];
        float[] wet = new float[BlockFrames * outputs];
        for (long first = -model.LatencyFrames; first < frames; first += BlockFrames)
        {
            dry.AsSpan(input.Read(dry) * model.InputChannels).Clear();
            model.Process(dry, wet);
            for (long frame = Math.Max(0, first); frame < Math.Min(frames, first + BlockFrames); frame++)
            {
                take(frame, wet.AsSpan((int)(frame - first) * outputs, outputs));
            }

            progress?.Report((double)(first + model.LatencyFrames) / (frames + model.LatencyFrames));
        }
    }
}
