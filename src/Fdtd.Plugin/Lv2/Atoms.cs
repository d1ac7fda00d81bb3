using System.Runtime.InteropServices;

namespace Fdtd.Plugin.Lv2;

/// <summary>
/// Walks the events of a sequence or the properties of an object. Both start with eight bytes of their own, and then
/// each item is a tag of eight bytes and an atom. An item that overruns its container ends the walk.
/// </summary>
internal ref struct AtomReader(ReadOnlySpan<byte> body)
{
    private const int HeadBytes = 16;

    private ReadOnlySpan<byte> rest = body[Math.Min(body.Length, sizeof(long))..];

    /// <summary>An event's frame. The lower half is a property's key.</summary>
    public long Tag { get; private set; }

    public uint Type { get; private set; }

    public ReadOnlySpan<byte> Body { get; private set; }

    public static int Padded(int bytes) => (bytes + 7) & ~7;

    public bool MoveNext()
    {
        Atom atom = rest.Length < HeadBytes ? default : MemoryMarshal.Read<Atom>(rest[sizeof(long)..]);
        if (atom.Size > rest.Length - HeadBytes)
        {
            return false;
        }

        (Tag, Type) = (MemoryMarshal.Read<long>(rest), atom.Type);
        Body = rest.Slice(HeadBytes, (int)atom.Size);
        rest = rest[Math.Min(rest.Length, HeadBytes + Padded(Body.Length))..];
        return true;
    }
}

/// <summary>The patch messages by which a host and the plug-in tell each other of the cabinet file.</summary>
internal sealed class PatchMessages(Urids ids)
{
    /// <summary>Whether an object asks for the parameters' values.</summary>
    public bool IsGet(ReadOnlySpan<byte> body) => KindOf(body) == ids.Get;

    /// <summary>The path that an object sets, with its final zero; empty if it sets none.</summary>
    public ReadOnlySpan<byte> PathSetBy(ReadOnlySpan<byte> body)
    {
        bool isOurs = false;
        ReadOnlySpan<byte> path = [];
        for (var property = new AtomReader(body); KindOf(body) == ids.Set && property.MoveNext();)
        {
            isOurs |= (uint)property.Tag == ids.Property
                && MemoryMarshal.TryRead(property.Body, out uint key) && key == ids.Cabinet;
            path = (uint)property.Tag == ids.Value && property.Type == ids.Path ? property.Body : path;
        }

        return isOurs ? path : [];
    }

    /// <summary>A whole event at frame 0 that sets the path.</summary>
    public byte[] SetEvent(string path)
    {
        byte[] text = Host.Terminated(path);
        uint[] property = [ids.Property, 0, sizeof(uint), ids.Urid, ids.Cabinet, 0];
        uint[] body = [0, ids.Set, .. property, ids.Value, 0, (uint)text.Length, ids.Path];
        uint[] words = [0, 0, (uint)((body.Length * sizeof(uint)) + text.Length), ids.Object, .. body];
        byte[] padding = new byte[AtomReader.Padded(text.Length) - text.Length];
        return [.. MemoryMarshal.AsBytes(words.AsSpan()), .. text, .. padding];
    }

    private static uint KindOf(ReadOnlySpan<byte> body) =>
        body.Length < sizeof(long) ? 0 : MemoryMarshal.Read<uint>(body[sizeof(uint)..]);
}
