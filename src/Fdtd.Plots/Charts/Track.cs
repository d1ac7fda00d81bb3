using Fdtd.Scenes.Audio;

namespace Fdtd.Plots.Charts;

/// <summary>One channel of audio. Its blocks are read afresh for each picture, so it can be of any length.</summary>
/// <param name="Label">What the picture calls it.</param>
/// <param name="SampleRateHz">Its rate.</param>
/// <param name="Frames">Its length.</param>
/// <param name="Blocks">Its samples. A block need only last until the next is asked for.</param>
internal sealed record Track(string Label, int SampleRateHz, long Frames, IEnumerable<ReadOnlyMemory<float>> Blocks)
{
    public const int MaxInPicture = 32;

    /// <summary>The time of the first sample.</summary>
    public double StartSeconds { get; private init; }

    /// <summary>The track that this was cut from, if it was.</summary>
    public Track? Uncut { get; private init; }

    public double EndSeconds => StartSeconds + ((double)Frames / SampleRateHz);

    public static Track Of(string label, int sampleRateHz, float[] samples) =>
        new(label, sampleRateHz, samples.Length, [samples]);

    /// <summary>A track for each channel of an audio file. Several channels are told apart by number.</summary>
    public static Track[] FromFile(string path, string label, Action<string>? warn = null)
    {
        using var reader = AudioReader.Open(path);
        if (reader.Frames == 0)
        {
            throw reader.NoSamples();
        }

        reader.Warnings.ToList().ForEach(warning => warn?.Invoke(warning));
        return
        [
            .. Enumerable.Range(0, reader.Channels).Select(channel => new Track(
                reader.Channels == 1 ? label : $"{label}, channel {channel + 1}",
                reader.SampleRateHz,
                reader.Frames,
                ReadChannel(path, channel))),
        ];
    }

    /// <summary>The part between two times, which may be empty.</summary>
    public Track Between(double fromSeconds, double toSeconds)
    {
        long first = (long)Math.Clamp(Math.Round((fromSeconds - StartSeconds) * SampleRateHz), 0, Frames);
        long end = (long)Math.Clamp(Math.Round((toSeconds - StartSeconds) * SampleRateHz), first, Frames);
        return this with
        {
            Uncut = Uncut ?? this,
            Frames = end - first,
            Blocks = Cut(first, end),
            StartSeconds = StartSeconds + ((double)first / SampleRateHz),
        };
    }

    private static IEnumerable<ReadOnlyMemory<float>> ReadChannel(string path, int channel)
    {
        using var reader = AudioReader.Open(path);
        float[] block = reader.NewBlock();
        for (int frames = reader.Read(block); frames > 0; frames = reader.Read(block))
        {
            for (int frame = 0; frame < frames; frame++)
            {
                block[frame] = block[(frame * reader.Channels) + channel];
            }

            yield return block.AsMemory(0, frames);
        }
    }

    private IEnumerable<ReadOnlyMemory<float>> Cut(long first, long end)
    {
        long position = 0;
        foreach (ReadOnlyMemory<float> block in Blocks)
        {
            int from = (int)Math.Clamp(first - position, 0, block.Length);
            yield return block[from..(int)Math.Clamp(end - position, from, block.Length)];
            position += block.Length;
            if (position >= end)
            {
                yield break;
            }
        }
    }
}
