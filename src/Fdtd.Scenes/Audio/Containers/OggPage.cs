using System.Buffers.Binary;

namespace Fdtd.Scenes.Audio.Containers;

/// <summary>A page of an Ogg file whose checksum is right (RFC 3533, section 6).</summary>
internal sealed class OggPage
{
    private const int HeaderLength = 27;
    private const int ChecksumAt = 22;

    private static readonly uint[] Checksums = [.. Enumerable.Range(0, 256).Select(value => Enumerable.Range(0, 8)
        .Aggregate((uint)value << 24, (sum, _) => (sum << 1) ^ (sum >> 31 == 1 ? 0x04C11DB7u : 0)))];

    private readonly byte[] bytes;

    private OggPage(long start, byte[] bytes) => (Start, this.bytes) = (start, bytes);

    public long Start { get; }

    public long End => Start + bytes.Length;

    public bool ContinuesPacket => (bytes[5] & 1) != 0;

    public bool BeginsStream => (bytes[5] & 2) != 0;

    public bool EndsStream => (bytes[5] & 4) != 0;

    /// <summary>The stream's count of samples after the last packet that ends here; −1 if none does.</summary>
    public long Granule => BinaryPrimitives.ReadInt64LittleEndian(bytes.AsSpan(6));

    /// <summary>Names the stream, since the pages of several may alternate.</summary>
    public int Serial => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(14));

    public int Sequence => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(18));

    /// <summary>The lengths of the segments that the body is cut into. One below 255 ends a packet.</summary>
    public ArraySegment<byte> Segments => new(bytes, HeaderLength, bytes[HeaderLength - 1]);

    public ReadOnlySpan<byte> Body => bytes.AsSpan(HeaderLength + Segments.Count);

    /// <summary>The pages from a place on, up to the end of the file or the first that is damaged.</summary>
    public static IEnumerable<OggPage> ReadAll(HeaderBytes file, long start)
    {
        for (OggPage? page = Read(file, start); page is not null; page = Read(file, page.End))
        {
            yield return page;
        }
    }

    private static OggPage? Read(HeaderBytes file, long at)
    {
        if (file.Text(at) != "OggS" || file.Peek(at + HeaderLength - 1, 1) is not [byte segments])
        {
            return null;
        }

        int length = HeaderLength + segments + file.Peek(at + HeaderLength, segments).Sum(size => size);
        byte[] page = file.Peek(at, length);
        uint stated = BinaryPrimitives.ReadUInt32LittleEndian(page.AsSpan(ChecksumAt)), sum = 0;
        page.AsSpan(ChecksumAt, 4).Clear();
        foreach (byte next in page)
        {
            sum = (sum << 8) ^ Checksums[(sum >> 24) ^ next];
        }

        return sum == stated && page.Length == length ? new OggPage(at, page) : null;
    }
}
