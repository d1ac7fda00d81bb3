namespace Fdtd.Scenes.Audio.Decoders.Vorbis;

/// <summary>A Huffman code, whose entries may stand for vectors (Vorbis I specification, section 3).</summary>
internal sealed class Codebook
{
    /// <summary>What <see cref="ReadEntry"/> gives when the packet has ended.</summary>
    public const int NoEntry = -1;

    private const int SyncPattern = 0x564342;
    private const int MaxCodeBits = 32;

    /// <summary>Far more than any encoder uses. It bounds what a damaged header can allocate.</summary>
    private const int MaxValues = 1 << 20;

    /// <summary>
    /// A node holds the index of its two children, or ~entry for a leaf, or 0 if no code leads to it.
    /// </summary>
    private readonly int[] tree;
    private readonly float[] vectors;

    public Codebook(BitReader bits)
    {
        BitReader.Require(bits.Read(24) == SyncPattern);
        Dimensions = bits.Read(16);
        int entries = bits.Read(24);
        BitReader.Require(Dimensions > 0 && (long)entries * Dimensions <= MaxValues);
        tree = BuildTree(ReadCodeLengths(bits, entries));
        vectors = ReadVectors(bits, entries);
    }

    public int Dimensions { get; }

    public int ReadEntry(BitReader bits)
    {
        int node = tree[0];
        while (node > 0)
        {
            node = tree[node + bits.Bit()];
        }

        return node == 0 || bits.IsPastEnd ? NoEntry : ~node;
    }

    /// <summary>Empty when the packet has ended.</summary>
    public ReadOnlySpan<float> ReadVector(BitReader bits) =>
        ReadEntry(bits) is not NoEntry and var entry ? vectors.AsSpan(entry * Dimensions, Dimensions) : [];

    /// <summary>0 marks an entry that is not used.</summary>
    private static int[] ReadCodeLengths(BitReader bits, int entries)
    {
        bool isOrdered = bits.Flag();
        if (!isOrdered)
        {
            bool isSparse = bits.Flag();
            return bits.Repeat(entries, () => !isSparse || bits.Flag() ? bits.Read(5) + 1 : 0);
        }

        var lengths = new int[entries];
        for (int done = 0, length = bits.Read(5) + 1; done < entries; length++)
        {
            BitReader.Require(length <= MaxCodeBits);
            int count = bits.Read(BitReader.WidthOf(entries - done));
            Array.Fill(lengths, length, done, count);
            done += count;
        }

        return lengths;
    }

    /// <summary>
    /// Each entry takes the lowest free code of its length, which leaves at most one free node a depth.
    /// </summary>
    private static int[] BuildTree(int[] lengths)
    {
        List<int> nodes = [0];
        var freeAtDepth = new int?[MaxCodeBits + 1];
        freeAtDepth[0] = 0;
        foreach ((int entry, int length) in lengths.Index().Where(code => code.Item > 0))
        {
            int depth = Array.FindLastIndex(freeAtDepth, length, free => free is not null);
            BitReader.Require(depth >= 0);
            int node = freeAtDepth[depth]!.Value;
            freeAtDepth[depth] = null;
            while (depth < length)
            {
                node = nodes[node] = nodes.Count;
                nodes.AddRange([0, 0]);
                freeAtDepth[++depth] = node + 1;
            }

            nodes[node] = ~entry;
        }

        // A code of a single entry takes one bit, of either value.
        return nodes is [_, int only, 0] ? [1, only, only] : [.. nodes];
    }

    /// <summary>A sign bit, an exponent of 10 bits with a bias of 788, and a mantissa of 21.</summary>
    private static float ReadFloat(BitReader bits) =>
        MathF.ScaleB(bits.Read(21), bits.Read(10) - 788) * (bits.Flag() ? -1 : 1);

    private float[] ReadVectors(BitReader bits, int entries)
    {
        const int None = 0, Lattice = 1, Listed = 2;
        int kind = bits.Read(4);
        BitReader.Require(kind <= Listed);
        if (kind == None)
        {
            return [];
        }

        (float minimum, float step, int valueBits, bool isCumulative) =
            (ReadFloat(bits), ReadFloat(bits), bits.Read(4) + 1, bits.Flag());

        // The half keeps the root of an exact power from rounding down.
        int count = kind == Lattice ? (int)Math.Pow(entries + 0.5, 1.0 / Dimensions) : entries * Dimensions;
        int[] steps = bits.Repeat(count, () => bits.Read(valueBits));
        var values = new float[entries * Dimensions];
        for (int entry = 0, at = 0; entry < entries; entry++)
        {
            for (int dimension = 0, digits = entry; dimension < Dimensions; dimension++, at++, digits /= count)
            {
                float before = isCumulative && dimension > 0 ? values[at - 1] : 0;
                values[at] = (steps[kind == Lattice ? digits % count : at] * step) + minimum + before;
            }
        }

        return values;
    }
}
