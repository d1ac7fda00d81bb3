using Fdtd.Core.Description;
using Fdtd.Core.Signals;

namespace Fdtd.Scenes.Audio;

/// <summary>
/// A scene's input, be it a file or a generator, at a model's rate. The input's gain is left to the model.
/// </summary>
internal sealed class SceneInput : ISampleSource, IDisposable
{
    private readonly ISampleSource source;
    private readonly int channels;

    private SceneInput(ISampleSource source, int channels)
    {
        this.source = source;
        this.channels = channels;
    }

    public long Frames => source.Frames;

    /// <summary>Of a file. Reading to its end can add one.</summary>
    public IReadOnlyList<string> Warnings => (source as FileSource)?.Warnings ?? [];

    /// <summary>Quick: of a file it reads only the header. <see cref="InputScan"/> looks at the samples.</summary>
    public static SceneInput Open(Scene scene, int sampleRateHz, int channels = 1) =>
        Open(scene.Input.Signal, sampleRateHz, channels);

    public static SceneInput Open(InputSignal signal, int sampleRateHz, int channels = 1) => new(
        signal is FileSignal file
            ? new FileSource(file.Path, sampleRateHz, channels, file.Channel)
            : Generators.Create(signal, sampleRateHz),
        channels);

    /// <summary>The recordings that a scene names: its input first, and then those of its sources.</summary>
    public static IEnumerable<FileSignal> FilesOf(Scene scene) => scene.Rotors
        .Select(rotor => (rotor.Free?.Signal as RecordingSignal)?.File)
        .Prepend(scene.Input.Signal as FileSignal)
        .OfType<FileSignal>();

    /// <summary>How long it is until the last of a scene's sources has played its signal.</summary>
    public static long FramesPlayed(Scene scene, int sampleRateHz) => scene.Rotors
        .Select(rotor => (Signal: rotor.Free?.Signal ?? scene.Input.Signal, Delay: rotor.Free?.DelaySeconds ?? 0))
        .DefaultIfEmpty((Signal: scene.Input.Signal, Delay: 0))
        .GroupBy(played => played.Signal, played => played.Delay)
        .Max(delays =>
        {
            using SceneInput input = Open(delays.Key, sampleRateHz);
            return input.Frames + (long)Math.Ceiling(delays.Max() * sampleRateHz);
        });

    public int Read(Span<float> buffer)
    {
        if (source is FileSource || channels == 1)
        {
            return source.Read(buffer);
        }

        // A generator is mono. Spreading from the back leaves each sample in place until it is needed.
        int frames = source.Read(buffer[..(buffer.Length / channels)]);
        for (int i = (frames * channels) - 1; i >= 0; i--)
        {
            buffer[i] = buffer[i / channels];
        }

        return frames;
    }

    /// <summary>Passes over frames by reading them, so that what follows is the same to the bit.</summary>
    public void Skip(long frames)
    {
        const int BlockFrames = 1 << 14;
        var block = new float[BlockFrames * channels];
        for (int read = 1; frames > 0 && read > 0; frames -= read)
        {
            read = Read(block.AsSpan(0, (int)Math.Min(frames, BlockFrames) * channels));
        }
    }

    /// <summary>The next frames, with silence past the end.</summary>
    public float[] Take(int frames)
    {
        var samples = new float[frames * channels];
        Read(samples);
        return samples;
    }

    public void Dispose() => (source as IDisposable)?.Dispose();
}
