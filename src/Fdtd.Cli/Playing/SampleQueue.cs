namespace Fdtd.Cli.Playing;

/// <summary>Carries samples from one thread to one other, with no lock and no allocation.</summary>
internal sealed class SampleQueue(int capacity)
{
    private readonly float[] ring = new float[capacity];
    private long written;
    private long read;

    public int Count => (int)(Volatile.Read(ref written) - Volatile.Read(ref read));

    public int Room => ring.Length - Count;

    /// <summary>Takes all of the samples, or none if they do not fit.</summary>
    public bool TryWrite(ReadOnlySpan<float> samples)
    {
        if (samples.Length > Room)
        {
            return false;
        }

        int start = (int)(written % ring.Length), first = Math.Min(samples.Length, ring.Length - start);
        samples[..first].CopyTo(ring.AsSpan(start));
        samples[first..].CopyTo(ring);
        Volatile.Write(ref written, written + samples.Length);
        return true;
    }

    /// <summary>Gives as many samples as there are and as fit.</summary>
    public int Read(Span<float> buffer)
    {
        int count = Math.Min(buffer.Length, Count);
        int start = (int)(read % ring.Length), first = Math.Min(count, ring.Length - start);
        ring.AsSpan(start, first).CopyTo(buffer);
        ring.AsSpan(0, count - first).CopyTo(buffer[first..]);
        Skip(count);
        return count;
    }

    /// <summary>For the reader, and for no more than there are.</summary>
    public void Skip(int count) => Volatile.Write(ref read, read + count);
}
