using System.Runtime.InteropServices;

namespace Fdtd.Core;

/// <summary>
/// Writes state to a stream or reads it from a stream. One Persist method serves both directions, so saving and
/// restoring cannot fall out of step. The order and types of the values are part of the checkpoint format.
/// </summary>
internal sealed class StateArchive
{
    private readonly Stream stream;

    private StateArchive(Stream stream, bool isRestoring)
    {
        this.stream = stream;
        IsRestoring = isRestoring;
    }

    public bool IsRestoring { get; }

    public static StateArchive SavingTo(Stream stream) => new(stream, isRestoring: false);

    public static StateArchive RestoringFrom(Stream stream) => new(stream, isRestoring: true);

    public void Value<T>(ref T value)
        where T : unmanaged => Values(new Span<T>(ref value));

    /// <summary>A run of values whose length both sides know.</summary>
    public void Values<T>(Span<T> values)
        where T : unmanaged
    {
        Span<byte> bytes = MemoryMarshal.AsBytes(values);
        if (IsRestoring)
        {
            stream.ReadExactly(bytes);
        }
        else
        {
            stream.Write(bytes);
        }
    }

    /// <summary>The length of a run that varies. A stored length above <paramref name="max"/> is damage.</summary>
    public int Count(int count, int max)
    {
        Value(ref count);
        return count >= 0 && count <= max
            ? count
            : throw new InvalidDataException($"The saved state holds a length of {count} where at most {max} fits.");
    }
}
