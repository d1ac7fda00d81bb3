using System.Diagnostics;
using Fdtd.Core.Motion;
using Fdtd.Scenes.Playback;

namespace Fdtd.Cli.Playing;

/// <summary>
/// What the sound card's thread does: it takes stereo from a queue through a player, and keeps figures for the display.
/// </summary>
/// <param name="blockFrames">The size of block that the devices were asked for.</param>
/// <param name="isLive">Whether the queue is filled by a sound input, and not ahead of time.</param>
internal sealed class Performance(Player player, int blockFrames, bool isLive)
{
    /// <summary>A live input gets this many blocks of lead, since its thread is not in step with this one.</summary>
    public const int LeadBlocks = 2;

    private const int ChunkSamples = 2048;
    private const double QueueSeconds = 2;

    /// <summary>Input that is further ahead than this would be heard as an echo, and is dropped.</summary>
    private const double MaxBacklogSeconds = 0.1;

    private readonly LoudspeakerGuard guard = new(player.SampleRateHz, inputChannels: 2);
    private readonly float[] input = new float[ChunkSamples];
    private readonly double[] rpms = new double[player.Motions.Length];
    private volatile Exception? failure;
    private bool isFlowing = !isLive;
    private long lastFilled;
    private long frames;
    private int dropouts;
    private float peak;

    public SampleQueue Queue { get; } = new(2 * ((int)(QueueSeconds * player.SampleRateHz) + (8 * blockFrames)));

    /// <summary>The frames played so far. Any thread may ask for this and the other figures.</summary>
    public long Frames => Volatile.Read(ref frames);

    /// <summary>How often the input ran dry or over, or a block came later than the device's buffer lasts.</summary>
    public int Dropouts => Volatile.Read(ref dropouts);

    public IReadOnlyList<double> Rpms => rpms;

    public float LoudestPeak => guard.OutputPeak;

    /// <summary>What has ended the sound; null while it plays.</summary>
    public Exception? Failure => failure;

    /// <summary>The output's peak since the last call.</summary>
    public float TakePeak() => Interlocked.Exchange(ref peak, 0);

    public void Fill(Span<float> output)
    {
        try
        {
            if (failure is null && TakesInput(output.Length))
            {
                Play(output);
                return;
            }
        }
        catch (Exception error)
        {
            // It would end the process if it left this thread, so the command's own thread throws it.
            failure = error;
        }

        output.Clear();
        lastFilled = 0;
    }

    /// <summary>After the input has run dry, it builds up its lead again before the sound goes on.</summary>
    private bool TakesInput(int samples)
    {
        int lead = 2 * LeadBlocks * blockFrames, waiting = Queue.Count;
        int backlog = 2 * Math.Max((int)(MaxBacklogSeconds * player.SampleRateHz), 2 * SoundCard.Periods * blockFrames);
        bool isOver = isLive && waiting > samples + backlog;
        if (isOver)
        {
            Queue.Skip(waiting - samples - lead);
        }

        bool wasFlowing = isFlowing;
        isFlowing = waiting >= samples + (wasFlowing ? 0 : lead);
        dropouts += wasFlowing && (isOver || !isFlowing) ? 1 : 0;
        return isFlowing;
    }

    private void Play(Span<float> output)
    {
        float blockPeak = 0;
        for (int done = 0; done < output.Length; done += ChunkSamples)
        {
            Span<float> wet = output.Slice(done, Math.Min(ChunkSamples, output.Length - done));
            Span<float> dry = input.AsSpan(0, Queue.Read(input.AsSpan(0, wet.Length)));
            guard.CheckInput(dry);
            player.Process(dry, wet);
            guard.CheckOutput(wet);
            foreach (float sample in wet)
            {
                blockPeak = Math.Max(blockPeak, Math.Abs(sample));
            }
        }

        ReadOnlySpan<RotorMotion> motions = player.Motions;
        for (int i = 0; i < rpms.Length; i++)
        {
            rpms[i] = motions[i].LatestRpm;
        }

        double bufferSeconds =
            (double)SoundCard.Periods * Math.Max(blockFrames, output.Length / 2) / player.SampleRateHz;
        dropouts += lastFilled != 0 && Stopwatch.GetElapsedTime(lastFilled).TotalSeconds > bufferSeconds ? 1 : 0;
        lastFilled = Stopwatch.GetTimestamp();
        Volatile.Write(ref peak, Math.Max(peak, blockPeak));
        Volatile.Write(ref frames, frames + (output.Length / 2));
    }
}
