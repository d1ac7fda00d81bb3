using Fdtd.Core.Description;
using Fdtd.Core.Signals;
using Fdtd.Plugin.Description;
using Fdtd.Scenes.Playback;

namespace Fdtd.Plugin.Sound;

/// <summary>The settings that every voice follows. The speeds are in percent.</summary>
/// <param name="ReferenceDb">The level that every model is brought to; null to leave each as it is.</param>
internal readonly record struct Settings(
    RotorSpeed Speed, float SlowSpeed, float FastSpeed, float Drive, float BalanceDb, double? ReferenceDb);

/// <summary>
/// One thing that the plug-in can play. A voice that is no longer chosen has its input faded out, rings out, and then
/// sleeps at no cost. So it wakes with nothing old in it. This class itself passes the dry signal.
/// </summary>
internal class Voice(int sampleRateHz, Status status)
{
    public const int MaxFrames = 256;

    private const double FadeSeconds = 0.03;

    private readonly double fadeStep = 1 / (FadeSeconds * sampleRateHz);
    private readonly StereoDelay padding = new(Ports.MaxLatencyFrames);
    private readonly float[] faded = new float[2 * MaxFrames];
    private readonly float[] wet = new float[2 * MaxFrames];
    private double inputShare;
    private double outputShare;
    private int framesToRing;

    public Status Status => status;

    public bool IsAwake => outputShare > 0;

    public virtual int LatencyFrames => 0;

    /// <summary>How long it sounds after its input has ended, beside its latency.</summary>
    protected virtual int RingFrames => 0;

    /// <summary>Delays it to the plug-in's latency.</summary>
    public void Pad(int latencyFrames) => padding.Frames = latencyFrames - LatencyFrames;

    /// <summary>Starts it: at once before any sound, and otherwise with a fade.</summary>
    public void Wake(bool atOnce) => (inputShare, outputShare) = atOnce ? (1, 1) : (0, fadeStep);

    /// <summary>Adds at most <see cref="MaxFrames"/> of interleaved stereo to a sum.</summary>
    public void AddTo(Span<float> sum, ReadOnlySpan<float> input, bool isChosen)
    {
        for (int i = 0; i < input.Length; i += 2)
        {
            // Two models have no fixed phase between them, so they add up by power.
            inputShare = Math.Clamp(inputShare + (isChosen ? fadeStep : -fadeStep), 0, 1);
            float gain = inputShare == 1 ? 1 : (float)double.SinPi(Generators.Fade(inputShare) / 2);
            (faded[i], faded[i + 1]) = (gain * input[i], gain * input[i + 1]);
        }

        Play(faded.AsSpan(0, input.Length), wet);
        int ringFrames = RingFrames + LatencyFrames + padding.Frames;
        for (int i = 0; i < input.Length; i += 2)
        {
            framesToRing = inputShare > 0 ? ringFrames + MaxFrames : Math.Max(0, framesToRing - 1);
            outputShare = Math.Clamp(outputShare + (framesToRing > 0 ? fadeStep : -fadeStep), 0, 1);
            (float left, float right) = padding.Next(wet[i], wet[i + 1]);
            sum[i] += (float)outputShare * left;
            sum[i + 1] += (float)outputShare * right;
        }
    }

    /// <summary>Takes new settings, awake or asleep.</summary>
    public virtual void Steer(in Settings settings)
    {
    }

    /// <summary>Lets the motors change speed for a time in which the voice has slept.</summary>
    public virtual void Idle(double seconds)
    {
    }

    /// <summary>Goes back to sleep, as it was when it was made.</summary>
    public virtual void Reset()
    {
        (inputShare, outputShare) = (0, 0);
        padding.Clear();
    }

    protected virtual void Play(ReadOnlySpan<float> input, Span<float> output) => input.CopyTo(output);
}
