using Fdtd.Core;
using Fdtd.Core.Description;

namespace Fdtd.Scenes.Audio;

/// <summary>A stretch of a file, held in memory for analysis or drawing.</summary>
internal sealed record AudioClip(int SampleRateHz, float[][] Channels)
{
    /// <summary>Over all channels: 400 MB, or 17 minutes of stereo at 48 kHz.</summary>
    public const int MaxSamples = 100_000_000;

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public int Frames => Channels[0].Length;

    public double Seconds => (double)Frames / SampleRateHz;

    /// <summary>Reads from a time on, for at most a length. A file without samples is refused.</summary>
    public static AudioClip Load(string path, double fromSeconds = 0, double maxSeconds = double.PositiveInfinity)
    {
        using AudioReader reader = AudioReader.Open(path);
        long first = (long)Math.Round(fromSeconds * reader.SampleRateHz);
        long frames = (long)Math.Min(reader.Frames - first, Math.Round(maxSeconds * reader.SampleRateHz));
        if (frames * reader.Channels > MaxSamples)
        {
            throw new InputException(
                $"{path}: at most {MaxSamples / reader.Channels / reader.SampleRateHz} s of this file fit in memory "
                + "at once. Choose a shorter part.");
        }

        float[][] channels = [.. Enumerable.Range(0, reader.Channels).Select(_ => new float[Math.Max(0, frames)])];
        float[] block = reader.NewBlock();
        long at = -first;
        for (int count; at < frames && (count = reader.Read(block)) > 0; at += count)
        {
            for (long i = Math.Max(0, -at); i < Math.Min(count, frames - at); i++)
            {
                for (int c = 0; c < channels.Length; c++)
                {
                    channels[c][at + i] = block[(i * channels.Length) + c];
                }
            }
        }

        int held = (int)Math.Min(at, frames);
        if (held <= 0)
        {
            throw first > 0 && reader.Frames > 0
                ? new InputException($"{path}: the file ends before {fromSeconds} s. Choose an earlier start.")
                : reader.NoSamples();
        }

        return new AudioClip(reader.SampleRateHz, held < frames ? [.. channels.Select(c => c[..held])] : channels)
        {
            Warnings = reader.Warnings,
        };
    }

    /// <summary>The mean of the channels.</summary>
    public float[] Mono()
    {
        var mono = new float[Frames];
        foreach (float[] channel in Channels)
        {
            for (int i = 0; i < mono.Length; i++)
            {
                mono[i] += channel[i] / Channels.Length;
            }
        }

        return mono;
    }

    public void Save(string path, SampleFormat format = SampleFormat.Float32, int ditherSeed = 0)
    {
        using var writer = WavWriter.Create(path, new WavFormat(SampleRateHz, Channels.Length, format), ditherSeed);
        const int BlockFrames = 4096;
        var block = new float[BlockFrames * Channels.Length];
        for (int start = 0; start < Frames; start += BlockFrames)
        {
            int count = Math.Min(BlockFrames, Frames - start) * Channels.Length;
            for (int i = 0; i < count; i++)
            {
                block[i] = Channels[i % Channels.Length][start + (i / Channels.Length)];
            }

            writer.Write(block.AsSpan(0, count));
        }
    }
}
