using System.Buffers.Binary;

namespace Fdtd.Scenes.Reading.Midi;

/// <summary>An event of a MIDI file.</summary>
/// <param name="Tick">Its time from the start of the file.</param>
/// <param name="Status">Its kind, and for a channel message its channel.</param>
/// <param name="MetaType">The kind of a meta event.</param>
/// <param name="Data">The bytes after these, without any length.</param>
internal readonly record struct MidiEvent(long Tick, byte Status, byte MetaType, ArraySegment<byte> Data)
{
    public const byte SystemExclusive = 0xF0;
    public const byte Escape = 0xF7;
    public const byte Meta = 0xFF;
}

/// <summary>The events of a standard MIDI file, in the order of their ticks.</summary>
/// <remarks>
/// NAudio is not used: it refuses a whole file for a stray byte in a note, or else skips the event with its delay,
/// which would shift all later ones unnoticed. Here an event is passed over by its length, whatever it holds.
/// </remarks>
/// <param name="Division">Ticks per beat, or SMPTE time if the highest of its 16 bits is set.</param>
/// <param name="Events">Of all tracks together, since a tempo change holds for them all.</param>
internal sealed record MidiTracks(int Division, List<MidiEvent> Events)
{
    private const byte EndOfTrack = 0x2F;
    private const int ChunkHeaderBytes = 8;

    /// <exception cref="FormatException">The file is damaged.</exception>
    /// <exception cref="EndOfStreamException">The file is cut short.</exception>
    public static MidiTracks Read(ArraySegment<byte> file)
    {
        ArraySegment<byte> header = TakeChunk(ref file);
        if (header is not [0, 0 or 1, _, _, _, _, ..])
        {
            throw new FormatException("it is not of type 0 or 1");
        }

        // Some programs state too few tracks, and some pad a chunk with zeros.
        List<MidiEvent> events = [];
        for (int tracks = BinaryPrimitives.ReadUInt16BigEndian(header[2..]); ;)
        {
            file = file[Math.Max(0, file.AsSpan().IndexOfAnyExcept((byte)0))..];
            if (file.AsSpan().StartsWith("MTrk"u8))
            {
                ReadTrack(TakeChunk(ref file), events);
                tracks--;
            }
            else if (tracks > 0)
            {
                TakeChunk(ref file);
            }
            else
            {
                return new(BinaryPrimitives.ReadUInt16BigEndian(header[4..]), [.. events.OrderBy(e => e.Tick)]);
            }
        }
    }

    private static void ReadTrack(ArraySegment<byte> track, List<MidiEvent> events)
    {
        byte running = 0;
        bool hasStrayByte = false;
        for (long tick = 0; !IsPadding(track);)
        {
            tick += TakeNumber(ref track);
            byte status = track is [< 0x80, ..] ? running : Take(ref track, 1)[0];
            byte metaType = status == MidiEvent.Meta ? Take(ref track, 1)[0] : default;
            if (metaType == EndOfTrack)
            {
                return;
            }

            long length = status switch
            {
                0 => throw new FormatException("a track starts in the middle of an event"),
                MidiEvent.Meta or MidiEvent.SystemExclusive or MidiEvent.Escape => TakeNumber(ref track),
                (>= 0xC0 and < 0xE0) or 0xF1 or 0xF3 => 1,
                < 0xF0 or 0xF2 => 2,
                _ => 0,
            };
            events.Add(new MidiEvent(tick, status, metaType, Take(ref track, length)));
            if (status < MidiEvent.SystemExclusive)
            {
                running = status;
                hasStrayByte |= events[^1].Data.Any(data => data >= 0x80);
            }
        }

        // Had the byte been the status of another event, all after it was misread, and so the end was missed.
        if (hasStrayByte)
        {
            throw new FormatException("an event lacks some of its bytes");
        }
    }

    private static bool IsPadding(ArraySegment<byte> rest) => !rest.AsSpan().ContainsAnyExcept((byte)0);

    private static ArraySegment<byte> TakeChunk(ref ArraySegment<byte> rest)
    {
        long length = BinaryPrimitives.ReadUInt32BigEndian(Take(ref rest, ChunkHeaderBytes)[4..]);
        return Take(ref rest, length);
    }

    /// <summary>Up to four bytes of seven bits each. All but the last have their highest bit set.</summary>
    private static int TakeNumber(ref ArraySegment<byte> rest)
    {
        for (int number = 0, count = 0; count < 4; count++)
        {
            byte next = Take(ref rest, 1)[0];
            number = (number << 7) | (next & 0x7F);
            if (next < 0x80)
            {
                return number;
            }
        }

        throw new FormatException("a delay or a length takes more than four bytes");
    }

    private static ArraySegment<byte> Take(ref ArraySegment<byte> rest, long count)
    {
        ArraySegment<byte> taken = count <= rest.Count ? rest[..(int)count] : throw new EndOfStreamException();
        rest = rest[taken.Count..];
        return taken;
    }
}
