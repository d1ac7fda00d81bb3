using System.Runtime.InteropServices;
using Fdtd.Core.Description;
using Fdtd.Core.Solver;
using Fdtd.Core.Wave;

namespace Fdtd.Scenes.Experiments;

/// <summary>What a scene's mics hear of one input sample of 1, by the direct solver. It can be made longer.</summary>
internal sealed class ImpulseRecording : IDisposable
{
    private const int BlockFrames = 128;

    private readonly WaveModel model;
    private readonly List<float>[] signals;
    private readonly float[] dry = new float[BlockFrames];
    private readonly float[] wet;
    private int framesToDrop;

    public ImpulseRecording(Scene scene, Backend backend)
    {
        SampleRateHz = scene.Output.SampleRateHz;
        model = new WaveModel(scene, backend, SampleRateHz);
        wet = new float[BlockFrames * scene.Mics.Length];
        dry[0] = 1;

        // The band limit has no delay, so it rings for twelve periods ahead of the impulse too.
        double lowestLimitHz = scene.Compartments.Min(compartment => compartment.MaxFrequencyHz);
        LeadFrames = BlockFrames + (int)(12 * SampleRateHz / lowestLimitHz);
        framesToDrop = Math.Max(0, model.LatencyFrames - LeadFrames);
        signals =
            [.. scene.Mics.Select(_ => new List<float>(new float[Math.Max(0, LeadFrames - model.LatencyFrames)]))];
    }

    public int SampleRateHz { get; }

    /// <summary>The frames ahead of time 0, which are the same in number on every grid.</summary>
    public int LeadFrames { get; }

    public int Mics => signals.Length;

    /// <summary>The frames so far, the lead included.</summary>
    public int Frames { get; private set; }

    /// <summary>How far past time 0 it has been recorded.</summary>
    public double Seconds => (double)(Frames - LeadFrames) / SampleRateHz;

    public ReadOnlySpan<float> this[int mic] => CollectionsMarshal.AsSpan(signals[mic])[..Frames];

    /// <summary>Goes on to a time, and reports the share that is done. The report may throw, to cancel.</summary>
    public void ExtendTo(double seconds, Action<double> report)
    {
        int from = signals[0].Count;
        Frames = Math.Max(Frames, LeadFrames + (int)Math.Round(seconds * SampleRateHz));
        while (signals[0].Count < Frames)
        {
            model.Process(dry, wet);
            dry[0] = 0;
            int dropped = Math.Min(framesToDrop, BlockFrames);
            framesToDrop -= dropped;
            for (int sample = dropped * Mics; sample < wet.Length; sample++)
            {
                signals[sample % Mics].Add(wet[sample]);
            }

            report(Math.Min(1, (double)(signals[0].Count - from) / (Frames - from)));
        }
    }

    public void Dispose() => model.Dispose();
}
