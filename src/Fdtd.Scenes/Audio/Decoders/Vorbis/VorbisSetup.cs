using Fdtd.Scenes.Audio.Containers;

namespace Fdtd.Scenes.Audio.Decoders.Vorbis;

/// <summary>What the three header packets of a stream say (Vorbis I specification, section 4.2).</summary>
internal sealed class VorbisSetup
{
    public const int HeaderPackets = 3;

    private const int MinBlock = 64;
    private const int MaxBlock = 8192;

    private readonly (bool IsLong, Mapping Mapping)[] modes;

    /// <summary>The second packet holds only tags, and is not needed.</summary>
    public VorbisSetup(byte[] identification, byte[] setup)
    {
        BitReader bits = Open(identification, Signature);
        BitReader.Require(bits.Read(32) == 0);
        (Channels, SampleRateHz) = (bits.Read(8), bits.Read(32));
        AudioFormatException.ThrowIfBeyondLimits(SampleRateHz, Channels);
        const int BitRates = 3;
        bits.Repeat(BitRates, () => bits.Read(32));
        (ShortBlock, LongBlock) = (1 << bits.Read(4), 1 << bits.Read(4));
        BitReader.Require(ShortBlock >= MinBlock && ShortBlock <= LongBlock && LongBlock <= MaxBlock);

        bits = Open(setup, "\u0005vorbis"u8);
        Codebook[] books = bits.List(8, () => new Codebook(bits));
        BitReader.Require(bits.List(6, () => bits.Read(16)).All(placeholder => placeholder == 0));
        Floor[] floors = bits.List(6, () => new Floor(bits, books));
        Residue[] residues = bits.List(6, () => new Residue(bits, books));
        Mapping[] mappings = bits.List(6, () => new Mapping(bits, Channels, floors, residues));
        modes = bits.List(6, () =>
        {
            bool isLong = bits.Flag();
            BitReader.Require(bits.Read(32) == 0);
            return (isLong, mappings[bits.Read(8)]);
        });
        BitReader.Require(bits.Flag());
    }

    /// <summary>How the first packet starts.</summary>
    public static ReadOnlySpan<byte> Signature => "\u0001vorbis"u8;

    public int Channels { get; }

    public int SampleRateHz { get; }

    public int ShortBlock { get; }

    public int LongBlock { get; }

    /// <summary>Reads the start of a packet. Null if it holds no audio.</summary>
    public VorbisBlock? ReadBlock(BitReader bits)
    {
        if (bits.Flag() || bits.IsPastEnd)
        {
            return null;
        }

        (bool isLong, Mapping mapping) = modes[bits.Read(BitReader.WidthOf(modes.Length - 1))];
        int Neighbour() => isLong && bits.Flag() ? LongBlock : ShortBlock;
        return new VorbisBlock(isLong ? LongBlock : ShortBlock, Neighbour(), Neighbour(), mapping);
    }

    private static BitReader Open(byte[] packet, ReadOnlySpan<byte> signature)
    {
        BitReader.Require(packet.AsSpan().StartsWith(signature));
        return new BitReader(packet[signature.Length..]);
    }
}

/// <summary>One audio packet's block.</summary>
/// <param name="Size">Its length in samples.</param>
/// <param name="RiseSize">The size of block whose window slope it rises with.</param>
/// <param name="FallSize">The size of block whose window slope it falls with.</param>
/// <param name="Mapping">How its spectra are coded.</param>
internal readonly record struct VorbisBlock(int Size, int RiseSize, int FallSize, Mapping Mapping)
{
    /// <summary>
    /// A block completes the frames from the middle of the one before to its own. The first has size 0.
    /// </summary>
    public int FramesAfter(int previousSize) => previousSize == 0 ? 0 : (previousSize + Size) / 4;
}
