namespace Fdtd.Scenes.Audio.Containers;

/// <summary>A named part of a file: where its content starts, and the length that its header gives.</summary>
internal readonly record struct Chunk(string Name, long Start, long Bytes);

/// <summary>Walks the chunks of RIFF, AIFF and Wave64 files. The outer length is ignored: it is often wrong.</summary>
internal static class Chunks
{
    /// <summary>Ends the walk through a long run of zeros, which reads as empty chunks.</summary>
    private const int MaxChunks = 10_000;

    public static IEnumerable<Chunk> From(HeaderBytes file, long at)
    {
        for (int i = 0; i < MaxChunks && at + 8 <= file.FileBytes; i++)
        {
            var chunk = new Chunk(file.Text(at), at + 8, file.UInt32(at + 4));
            yield return chunk;
            at = chunk.Start + chunk.Bytes;

            // A byte of padding should follow an odd length, but some programs leave it out.
            if (chunk.Bytes % 2 == 1 && !file.HasName(at))
            {
                at++;
            }
        }
    }

    /// <summary>
    /// Wave64 names a chunk by a GUID that starts with its RIFF name, and counts the 24 header bytes.
    /// </summary>
    public static IEnumerable<Chunk> OfWave64(HeaderBytes file, long at)
    {
        for (int i = 0; i < MaxChunks && at + 24 <= file.FileBytes; i++)
        {
            var chunk = new Chunk(file.Text(at), at + 24, Math.Max(0, file.Length64(at + 16) - 24));
            yield return chunk;
            at = (chunk.Start + chunk.Bytes + 7) & ~7L;
        }
    }

    /// <summary>The first chunk of each of two names, in whichever order they come.</summary>
    public static (Chunk Format, Chunk Data) Find(IEnumerable<Chunk> chunks, string formatName, string dataName)
    {
        Chunk? format = null, data = null;
        foreach (Chunk chunk in chunks)
        {
            format ??= chunk.Name == formatName ? chunk : null;
            data ??= chunk.Name == dataName ? chunk : null;
            if (format is { } foundFormat && data is { } foundData)
            {
                return (foundFormat, foundData);
            }
        }

        throw AudioFormatException.Damaged(format is null
            ? $"it has no '{formatName.Trim()}' chunk to describe its samples"
            : $"it has no '{dataName}' chunk, and so no samples");
    }

    /// <summary>
    /// The length of the data. A recorder that writes to a pipe, or crashes, leaves 0 or a huge placeholder there,
    /// and then the samples run to the end of the file.
    /// </summary>
    public static long DataBytes(HeaderBytes file, Chunk data, Action<string> warn)
    {
        long rest = Math.Max(0, file.FileBytes - data.Start);
        bool chunkFollows = rest >= 8 && file.HasName(data.Start) && file.UInt32(data.Start + 4) <= rest - 8;
        if (data.Bytes == 0 && rest > 0 && !chunkFollows)
        {
            warn("its header gives a length of 0, as an unfinished recording does. All that follows is read as audio.");
            return rest;
        }

        bool placeholder = data.Bytes is (>= 0x7EFF_0000 and <= 0x7F00_1000) or (>= 0x7FFF_0000 and <= 0x8000_0000)
            or (>= 0xFFFF_0000 and <= 0xFFFF_FFFF) or >= 1L << 61;
        bool wrapped = data.Bytes <= uint.MaxValue && rest - data.Bytes > uint.MaxValue;
        return (placeholder && data.Bytes > rest) || data.Bytes == uint.MaxValue || wrapped ? rest : data.Bytes;
    }
}
