using Fdtd.Core;
using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Scenes.Audio;

namespace Fdtd.Scenes.Rendering;

/// <summary>A scene's input file, read once for its form and loudness and for how its channels add up.</summary>
internal sealed class RenderInput
{
    private const double MaxRingOutSeconds = 10;

    private readonly FileSignal file;
    private readonly int channels;
    private readonly double? cancellationDb;

    /// <param name="scene">Its input must be a file.</param>
    public RenderInput(Scene scene, CancellationToken token)
    {
        file = (FileSignal)scene.Input.Signal;
        using (var reader = AudioReader.Open(file.Path))
        {
            (SampleRateHz, channels, Depth) = (reader.SampleRateHz, reader.Channels, reader.Depth);
            var downmix = new DownmixMeter(channels);
            float[] block = reader.NewBlock();
            while (channels > 1 && reader.Read(block) is > 0 and int frames)
            {
                token.ThrowIfCancellationRequested();
                downmix.Add(block.AsSpan(0, frames * channels));
            }

            cancellationDb = channels > 1 && file.Channel is null ? downmix.CancellationDb : null;
        }

        // Little would be left of channels that cancel, and bringing that up to their loudness would be no cure.
        Scene = scene with
        {
            DurationSeconds = null,
            Snapshots = new Snapshots(),
            Input = scene.Input with { Signal = cancellationDb is null ? file : file with { Channel = 0 } },
            Output = scene.Output with
            {
                SampleRateHz = SampleRateHz,
                MaxRingOutSeconds = scene.Output.HasDefaultLength || scene.DurationSeconds is not null
                    ? scene.Output.MaxRingOutSeconds ?? MaxRingOutSeconds
                    : scene.Output.MaxRingOutSeconds,
            },
        };
        Lufs = MeasureLoudness(token);
    }

    /// <summary>The scene as it plays this file: at its rate, for its whole length, and with no snapshots.</summary>
    public Scene Scene { get; }

    public int SampleRateHz { get; }

    public SampleFormat Depth { get; }

    /// <summary>As it sounds from two loudspeakers, where a mono file comes from both.</summary>
    public double Lufs { get; }

    /// <summary>The dry signal, in stereo.</summary>
    public SceneInput OpenDry() => SceneInput.Open(file, SampleRateHz, channels: 2);

    public SceneInput OpenFor(RotaryModel model) =>
        model.InputChannels == 2 ? OpenDry() : SceneInput.Open(Scene, SampleRateHz);

    /// <summary>A sentence on what becomes of the file's channels; null for a mono file.</summary>
    public string? DescribeChannels(RotaryModel model)
    {
        string input = channels == 2 ? "The stereo input" : $"The input of {channels} channels";
        return channels == 1 ? null
            : file.Channel is { } chosen ? $"{input} plays with its channel {chosen + 1} alone."
            : model.InputChannels == 2 ? $"{input} goes into the model as left and right."
            : cancellationDb is { } lossDb
                ? $"{input} feeds the cabinet with its first channel alone, since {DownmixMeter.Describe(lossDb)}"
            : $"{input} is mixed down to mono for the cabinet, whose mics make the new stereo image.";
    }

    private double MeasureLoudness(CancellationToken token)
    {
        var meter = new LoudnessMeter(SampleRateHz, channels: 2);
        using SceneInput dry = OpenDry();
        float[] block = new float[1 << 15];
        while (dry.Read(block) is > 0 and int frames)
        {
            token.ThrowIfCancellationRequested();
            meter.Add(block.AsSpan(0, 2 * frames));
        }

        return meter.LufsAtAnyLevel;
    }
}
