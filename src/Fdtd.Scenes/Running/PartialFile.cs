using System.IO.Hashing;
using System.Runtime.InteropServices;
using Fdtd.Core;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Running;

/// <summary>
/// The float samples of one output so far, in a WAV file that is playable after every block. A checkpoint holds their
/// checksum, so a resume never builds on audio that was cut, edited or lost.
/// </summary>
internal sealed class PartialFile(Disk disk, string path, WavFormat format, RunLength length) : IDisposable
{
    private const int BlockSamples = 1 << 16;

    private readonly XxHash3 hash = new();
    private WavWriter? writer;

    public TailMeter Tail { get; } = new(format.Channels, length);

    private WavWriter Writer => writer ??= new WavWriter(disk.Open(path, FileMode.Create), path, format);

    public void Append(ReadOnlySpan<float> samples)
    {
        Writer.Write(samples);
        Writer.Flush();
        hash.Append(MemoryMarshal.AsBytes(samples));
        Tail.Add(samples);
    }

    /// <summary>Saving puts the samples on the device. Restoring checks them, and drops any that came later.</summary>
    public void Persist(StateArchive archive, long frames)
    {
        ulong checksum = hash.GetCurrentHashAsUInt64();
        archive.Value(ref checksum);
        if (!archive.IsRestoring)
        {
            Writer.Flush(toDisk: true);
            return;
        }

        var file = new FileInfo(path);
        if (!file.Exists || file.Length < format.FileBytes(frames))
        {
            throw new InvalidDataException($"{file.Name} no longer holds all the audio that it counts on");
        }

        foreach (Memory<float> block in Blocks(frames))
        {
            hash.Append(MemoryMarshal.AsBytes(block.Span));
            Tail.Add(block.Span);
        }

        writer = hash.GetCurrentHashAsUInt64() == checksum
            ? new WavWriter(disk.Open(path, FileMode.Open), path, format, frames)
            : throw new InvalidDataException($"the audio in {file.Name} has changed since");
    }

    /// <summary>The first frames, in whole frames. Each block replaces the one before, and may be changed.</summary>
    public IEnumerable<Memory<float>> Blocks(long frames)
    {
        int blockFrames = BlockSamples / format.Channels;
        float[] samples = new float[Math.Min(frames, blockFrames) * format.Channels];
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        stream.Position = format.HeaderBytes;
        for (long left = frames; left > 0; left -= blockFrames)
        {
            Memory<float> block = samples.AsMemory(0, (int)Math.Min(left, blockFrames) * format.Channels);
            stream.ReadExactly(MemoryMarshal.AsBytes(block.Span));
            yield return block;
        }
    }

    public void Dispose() => writer?.Dispose();
}
