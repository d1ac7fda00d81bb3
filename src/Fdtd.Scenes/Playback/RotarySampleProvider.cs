using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Core.Empirical;
using NAudio.Wave;

namespace Fdtd.Scenes.Playback;

/// <summary>
/// Plays an NAudio source through any model. A source with other channels than the model takes is mixed down. When
/// the source ends, the model rings out for <see cref="Tail"/>.
/// </summary>
/// <remarks>
/// <see cref="Read"/> throws an <see cref="InputException"/>, which ends playback, rather than pass on a NaN or a
/// sample beyond 16 times full scale. Such samples mean that the source does not deliver 32-bit floats.
/// </remarks>
public sealed class RotarySampleProvider : ISampleProvider
{
    private const int ChunkFrames = 512;

    private readonly ISampleProvider source;
    private readonly Player player;
    private readonly LoudspeakerGuard guard;
    private readonly int latencyFrames;
    private readonly float[] input;
    private readonly float[] output;
    private int inputCount;
    private int outputStart;
    private int outputEnd;
    private long framesSinceEnd;

    /// <summary>The caller disposes of the model afterwards.</summary>
    /// <param name="source">Audio at the model's sample rate.</param>
    /// <param name="model">Any model.</param>
    /// <param name="scene">
    /// The model's scene, for its mix named stereo or else its first two mics. Null gives all the model's outputs.
    /// </param>
    /// <exception cref="InputException">The two sample rates differ.</exception>
    public RotarySampleProvider(ISampleProvider source, RotaryModel model, Scene? scene = null)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(model);
        if (source.WaveFormat.SampleRate != model.SampleRateHz)
        {
            throw new InputException($"The source runs at {source.WaveFormat.SampleRate} Hz and the model at "
                + $"{model.SampleRateHz} Hz. Make the model with the source's rate.");
        }

        this.source = source;
        player = new Player(model, source.WaveFormat.Channels, scene);
        guard = new LoudspeakerGuard(model.SampleRateHz, player.InputChannels);
        latencyFrames = model.LatencyFrames;
        input = new float[ChunkFrames * player.InputChannels];
        output = new float[ChunkFrames * player.OutputChannels];
        WaveFormat = WaveFormat.CreateIeeeFloatWaveFormat(model.SampleRateHz, player.OutputChannels);
    }

    /// <inheritdoc/>
    public WaveFormat WaveFormat { get; }

    /// <summary>How long the output goes on after the source, beside the model's latency. By default 0.25 s.</summary>
    public TimeSpan Tail { get; init; } = TimeSpan.FromSeconds(0.25);

    /// <summary>The model's controls, and in stereo <c>stereo_width</c>, <c>mix</c> and <c>gain</c>.</summary>
    public IReadOnlyList<Control> Controls => [.. player.Controls];

    /// <summary>Sets a numeric control, from any thread. It glides to its value from the next read on.</summary>
    /// <exception cref="InputException">There is no such live control, or the value is not allowed.</exception>
    public void Set(string control, double value) => player.Knob(control).Set(value);

    /// <summary>
    /// Moves the speed switch at the next read, and ends the scene's own schedule. Any thread may call it.
    /// </summary>
    public void SetSpeed(RotorSpeed speed) => player.RequestSpeed(speed);

    /// <inheritdoc/>
    public int Read(Span<float> buffer)
    {
        int filled = 0;
        while (filled < buffer.Length && (outputStart < outputEnd || Render(buffer.Length - filled)))
        {
            int count = Math.Min(buffer.Length - filled, outputEnd - outputStart);
            output.AsSpan(outputStart, count).CopyTo(buffer[filled..]);
            outputStart += count;
            filled += count;
        }

        return filled;
    }

    /// <summary>Takes no more from the source than is needed, which would add latency. False at the end.</summary>
    private bool Render(int samplesWanted)
    {
        int channels = player.InputChannels;
        int wanted = Math.Min(ChunkFrames, ((samplesWanted - 1) / player.OutputChannels) + 1);
        int read = source.Read(input.AsSpan(inputCount, (wanted * channels) - inputCount));
        if (read > 0)
        {
            framesSinceEnd = 0;
            inputCount += read;
        }
        else
        {
            long tailFrames = latencyFrames + (long)(Tail.TotalSeconds * WaveFormat.SampleRate);
            int silent = (int)Math.Clamp(tailFrames - framesSinceEnd, 0, wanted);
            framesSinceEnd += silent;
            inputCount = silent * channels;
            input.AsSpan(0, inputCount).Clear();
        }

        // A source may stop in the middle of a frame; the rest of that frame waits for the next read.
        int frames = inputCount / channels;
        Span<float> whole = input.AsSpan(0, frames * channels);
        inputCount -= whole.Length;
        guard.CheckInput(whole);
        player.Process(whole, output);
        guard.CheckOutput(output.AsSpan(0, frames * player.OutputChannels));
        input.AsSpan(whole.Length, inputCount).CopyTo(input);
        (outputStart, outputEnd) = (0, frames * player.OutputChannels);
        return read > 0 || frames > 0;
    }
}
