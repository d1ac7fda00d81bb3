using Fdtd.Core.Description;

namespace Fdtd.Core;

/// <summary>
/// Turns blocks of input into blocks of microphone signals. The samples do not depend on how the input is cut into
/// blocks.
/// </summary>
public abstract class RotaryModel : IDisposable
{
    private protected RotaryModel()
    {
    }

    /// <summary>The rate of input and output alike.</summary>
    public abstract int SampleRateHz { get; }

    /// <summary>The number of interleaved input channels: 1, or 2 for a model set up for stereo input.</summary>
    public virtual int InputChannels => 1;

    /// <summary>The name of each output channel, in order. For a model made from a scene, its mics.</summary>
    public abstract IReadOnlyList<string> Outputs { get; }

    /// <summary>
    /// The delay that filters and buffers add: output frame n belongs to input frame n − LatencyFrames. The time that
    /// sound takes to reach a mic is part of the result and is not counted.
    /// </summary>
    public abstract int LatencyFrames { get; }

    /// <summary>Takes any number of input frames and writes as many output frames, both interleaved.</summary>
    /// <exception cref="ArgumentException">The input ends within a frame, or the output is too short.</exception>
    public abstract void Process(ReadOnlySpan<float> input, Span<float> output);

    /// <summary>
    /// Moves the speed switch, from the next input frame on. The scene's own later speed changes no longer happen. Call
    /// it between calls to Process.
    /// </summary>
    public abstract void SetSpeed(RotorSpeed speed);

    /// <summary>Releases threads, devices and memory.</summary>
    public void Dispose()
    {
        Release();
        GC.SuppressFinalize(this);
    }

    /// <summary>Saves or restores all that a model of the same scene needs to go on with the same samples.</summary>
    internal abstract void Persist(StateArchive archive);

    /// <summary>Process calls this first, so that a refused block leaves the model as it was.</summary>
    private protected void RequireWholeFrames(ReadOnlySpan<float> input, ReadOnlySpan<float> output)
    {
        (int channels, int outputs) = (InputChannels, Outputs.Count);
        if (input.Length % channels != 0 || output.Length < (long)input.Length / channels * outputs)
        {
            throw new ArgumentException(
                $"Give whole frames of {channels} channel(s), and room for as many of {outputs}.");
        }
    }

    private protected virtual void Release()
    {
    }
}
