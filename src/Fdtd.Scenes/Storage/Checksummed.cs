using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Fdtd.Scenes.Storage;

/// <summary>Writes or reads unmanaged values on a stream, and keeps a checksum of their bytes.</summary>
internal sealed class Checksummed(Stream stream)
{
    private readonly XxHash3 hash = new();

    public ulong Checksum => hash.GetCurrentHashAsUInt64();

    public void Write<T>(T value)
        where T : unmanaged => WriteAll([value]);

    public void WriteAll<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        hash.Append(MemoryMarshal.AsBytes(values));
        stream.Write(MemoryMarshal.AsBytes(values));
    }

    public T Read<T>()
        where T : unmanaged => Read<T>(1)[0];

    /// <exception cref="InvalidDataException">The length is negative or past the limit.</exception>
    public int ReadCount(int max) => Read<int>() is >= 0 and int count && count <= max
        ? count
        : throw new InvalidDataException("a length is impossible");

    /// <exception cref="EndOfStreamException">
    /// The stream is too short. That is checked before any memory is allocated.
    /// </exception>
    public unsafe T[] Read<T>(int count)
        where T : unmanaged
    {
        T[] values = (long)count * sizeof(T) <= stream.Length - stream.Position
            ? new T[count]
            : throw new EndOfStreamException();
        stream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        hash.Append(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }
}
