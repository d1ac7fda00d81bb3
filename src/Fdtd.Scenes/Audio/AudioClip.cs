using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Audio;

/// <summary>Audio that is held in memory. Full scale is ±1.</summary>
public sealed class AudioClip
{
    /// <summary>Over all channels: 400 MB, or 17 minutes of stereo at 48 kHz.</summary>
    internal const int MaxSamples = 100_000_000;

    /// <summary>Wraps samples, with no copy.</summary>
    /// <param name="sampleRateHz">Their rate.</param>
    /// <param name="channels">One or more, of the same length.</param>
    public AudioClip(int sampleRateHz, params float[][] channels)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(sampleRateHz);
        if (channels is not [{ } first, ..] || channels.Any(channel => channel?.Length != first.Length))
        {
            throw new ArgumentException("Give one or more channels of the same length.", nameof(channels));
        }

        (SampleRateHz, Channels) = (sampleRateHz, channels);
    }

    /// <summary>The rate of every channel.</summary>
    public int SampleRateHz { get; }

    /// <summary>The samples of each channel.</summary>
    public float[][] Channels { get; }

    /// <summary>What was doubtful in the file that it was read from, such as an end that is cut off.</summary>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    /// <summary>The number of samples in a channel.</summary>
    public int Frames => Channels[0].Length;

    /// <summary>The length.</summary>
    public double Seconds => (double)Frames / SampleRateHz;

    /// <summary>Reads a file of any format that a scene can play, from a time on and for at most a length.</summary>
    /// <exception cref="InputException">
    /// The file cannot be read, holds no samples there, or would take more than 400 MB.
    /// </exception>
    public static AudioClip Load(string path, double fromSeconds = 0, double maxSeconds = double.PositiveInfinity)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(fromSeconds, 0);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(maxSeconds, 0);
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

    /// <summary>Writes a WAV file, in place of any that is there. It appears whole or not at all.</summary>
    /// <exception cref="InputException">An integer format would clip, and nothing was written.</exception>
    public void Save(string path, SampleFormat format = SampleFormat.Float32)
    {
        if (format != SampleFormat.Float32 && Channels.Any(channel => channel.Any(sample => !(Math.Abs(sample) <= 1))))
        {
            throw new InputException($"{path}: the audio goes beyond full scale. Lower it, or write 32-bit float.");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        Save(path, format, ditherSeed: 0);
    }

    internal void Save(string path, SampleFormat format, int ditherSeed) => AtomicFile.Write(path, file =>
    {
        using var writer = new WavWriter(file, path, new(SampleRateHz, Channels.Length, format), frames: 0, ditherSeed);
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

        writer.Flush(toDisk: true);
    });
}
