using System.Buffers.Binary;
using System.IO.Hashing;
using Fdtd.Core;

namespace Fdtd.Scenes.Checkpoints;

/// <summary>
/// One checkpoint: "FDTDCKPT", the format (int32), the run's id (16 bytes), the state, and the XXH128 of all before it.
/// Every later format keeps the first two fields and the last, so that a newer file can be told from a damaged one.
/// </summary>
internal static class CheckpointFile
{
    public const int Format = 1;
    public const int HeaderBytes = 28;
    public const int ChecksumBytes = 16;

    private const int BufferBytes = 1 << 16;

    private static ReadOnlySpan<byte> Magic => "FDTDCKPT"u8;

    public static void Write(Stream stream, Guid run, Action<StateArchive> persist)
    {
        var hash = new XxHash128();

        // Not disposed of: after a failed write, that would try the write again.
        var buffered = new BufferedStream(new HashingStream(stream, hash), BufferBytes);
        Span<byte> header = stackalloc byte[HeaderBytes];
        Magic.CopyTo(header);
        BinaryPrimitives.WriteInt32LittleEndian(header[8..], Format);
        run.TryWriteBytes(header[12..]);
        buffered.Write(header);
        persist(StateArchive.SavingTo(buffered));
        buffered.Flush();
        stream.Write(hash.GetCurrentHash());
    }

    /// <summary>Checks the whole file before any of it reaches <paramref name="persist"/>.</summary>
    /// <exception cref="InvalidDataException">It cannot be used. The message is a clause that says why.</exception>
    /// <exception cref="InputException">A newer version of the tool wrote it.</exception>
    public static void Read(Stream stream, string name, Guid run, Action<StateArchive> persist)
    {
        long end = stream.Length - ChecksumBytes;
        if (end < HeaderBytes || !ChecksumHolds(stream, end))
        {
            throw new InvalidDataException("its checksum does not match");
        }

        Span<byte> header = stackalloc byte[HeaderBytes];
        stream.Position = 0;
        stream.ReadExactly(header);
        int format = header.StartsWith(Magic) ? BinaryPrimitives.ReadInt32LittleEndian(header[8..]) : 0;
        if (format > Format)
        {
            throw new InputException(
                $"{name} has format {format}, and this version reads up to {Format}. "
                + "Resume with the newer version, or turn on overwriting to start over.");
        }

        if (format < 1 || new Guid(header[12..]) != run)
        {
            throw new InvalidDataException("it is not a checkpoint of this run");
        }

        try
        {
            persist(StateArchive.RestoringFrom(stream));
        }
        catch (Exception failure)
            when (failure is EndOfStreamException or ArgumentException or IndexOutOfRangeException)
        {
            throw new InvalidDataException("its state does not fit the model", failure);
        }

        if (stream.Position != end)
        {
            throw new InvalidDataException("its state does not fit the model");
        }
    }

    private static bool ChecksumHolds(Stream stream, long end)
    {
        var hash = new XxHash128();
        byte[] buffer = new byte[BufferBytes];
        stream.Position = 0;
        for (long left = end; left > 0; left -= buffer.Length)
        {
            Span<byte> part = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
            stream.ReadExactly(part);
            hash.Append(part);
        }

        Span<byte> stored = buffer.AsSpan(0, ChecksumBytes);
        stream.ReadExactly(stored);
        return stored.SequenceEqual(hash.GetCurrentHash());
    }

    private sealed class HashingStream(Stream inner, XxHash128 hash) : Stream
    {
        public override bool CanRead => false;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            // In pieces, since a stream may copy what it is given, and a field can take gigabytes.
            for (int start = 0; start < buffer.Length; start += BufferBytes)
            {
                ReadOnlySpan<byte> piece = buffer.Slice(start, Math.Min(BufferBytes, buffer.Length - start));
                hash.Append(piece);
                inner.Write(piece);
            }
        }

        public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

        public override void Flush() => inner.Flush();

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();
    }
}
