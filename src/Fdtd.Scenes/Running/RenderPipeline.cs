using System.Diagnostics;
using Fdtd.Core;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Checkpoints;

namespace Fdtd.Scenes.Running;

/// <summary>
/// The state of a run: input goes through the model, whose latency is removed, and into the audio writer. It owns all
/// its parts except the model.
/// </summary>
internal sealed class RenderPipeline(
    RunLength length, SceneInput source, RotaryModel model, RunAudioWriter audioWriter, IRunObserver? observer)
    : IDisposable
{
    /// <summary>Bounds the block where a scene has many mics.</summary>
    private const int MaxSamples = 1 << 21;

    /// <summary>A tail this far below its peak is over. That leaves room to measure a decay of 60 dB.</summary>
    private const double QuietDb = -70;

    private float[] input = [];
    private float[] output = [];
    private long framesFed;
    private double modelSeconds;

    public RotaryModel Model => model;

    public RunAudioWriter AudioWriter => audioWriter;

    public IRunObserver? Observer => observer;

    public long FramesFed => framesFed;

    /// <summary>It grows step by step while the output rings on.</summary>
    public long FramesToFeed =>
        length.NextEnd(audioWriter.Frames, () => audioWriter.TailDb < QuietDb) + model.LatencyFrames;

    public double ModelSeconds => modelSeconds;

    /// <summary>
    /// Feeds at least one frame and at most <paramref name="max"/>. Past its end the input is silence.
    /// </summary>
    public void Advance(long max)
    {
        int mics = model.Outputs.Count;
        int count = (int)Math.Min(Math.Min(max, MaxSamples / mics), FramesToFeed - framesFed);
        Span<float> dry = Buffer(ref input, count);
        Span<float> wet = Buffer(ref output, count * mics);
        dry[source.Read(dry)..].Clear();

        long start = Stopwatch.GetTimestamp();
        model.Process(dry, wet);
        modelSeconds += Stopwatch.GetElapsedTime(start).TotalSeconds;

        int early = (int)Math.Clamp(model.LatencyFrames - framesFed, 0, count);
        audioWriter.Append(wet[(early * mics)..]);
        observer?.Observe(dry);
        framesFed += count;
    }

    /// <summary>After a restore, reads the input up to where the model is. Decoders cannot all seek exactly.</summary>
    public void CatchUp(CancellationToken cancellation)
    {
        for (long left = framesFed; left > 0; left -= BlockPacer.MaxFrames)
        {
            cancellation.ThrowIfCancellationRequested();
            source.Skip(Math.Min(left, BlockPacer.MaxFrames));
        }
    }

    public void Persist(StateArchive archive)
    {
        int latency = model.LatencyFrames;
        archive.Value(ref latency);
        archive.Value(ref framesFed);
        archive.Value(ref modelSeconds);
        if (latency != model.LatencyFrames || framesFed < 0 || framesFed > length.MaxFrames + latency)
        {
            throw new InvalidDataException("its state does not fit the model");
        }

        audioWriter.Persist(archive, Math.Max(framesFed - latency, 0));
        model.Persist(archive);
        observer?.Persist(archive);
    }

    public void Dispose()
    {
        observer?.Dispose();
        audioWriter.Dispose();
        source.Dispose();
    }

    private static Span<float> Buffer(ref float[] buffer, int length)
    {
        buffer = buffer.Length < length ? new float[length] : buffer;
        return buffer.AsSpan(0, length);
    }
}
