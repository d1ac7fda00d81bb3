using Fdtd.Scenes.Audio.Containers;

namespace Fdtd.Scenes.Audio.Decoders.Vorbis;

/// <summary>
/// The fine structure of the spectra, as sums of codebook vectors (Vorbis I specification, section 8).
/// </summary>
internal sealed class Residue
{
    private const int Passes = 8;

    private readonly bool interleavesChannels;
    private readonly int begin;
    private readonly int end;
    private readonly int partitionSize;
    private readonly Codebook classBook;
    private readonly Codebook?[][] booksByClassAndPass;
    private float[] interleaved = [];

    public Residue(BitReader bits, Codebook[] books)
    {
        int type = bits.Read(16);
        if (type is not (1 or 2))
        {
            throw AudioFormatException.Unsupported("Ogg Vorbis with residue type 0, as the earliest encoders wrote,");
        }

        interleavesChannels = type == 2;
        (begin, end, partitionSize) = (bits.Read(24), bits.Read(24), bits.Read(24) + 1);
        int classes = bits.Read(6) + 1;
        classBook = books[bits.Read(8)];
        int[] passMasks = bits.Repeat(classes, () => bits.Read(3) | (bits.Flag() ? bits.Read(5) << 3 : 0));
        booksByClassAndPass = [.. passMasks.Select(mask => Enumerable.Range(0, Passes)
            .Select(pass => ((mask >> pass) & 1) == 1 ? books[bits.Read(8)] : null).ToArray())];
    }

    /// <summary>Adds to the spectra of some channels, which start as zeros. A silent channel is not coded.</summary>
    public void Read(BitReader bits, int[] channels, bool[] isCoded, float[][] spectra, int bins)
    {
        float[][] coded = [.. channels.Where(channel => isCoded[channel]).Select(channel => spectra[channel])];
        if (!interleavesChannels || coded.Length == 0)
        {
            ReadVectors(bits, coded, bins);
            return;
        }

        int length = channels.Length * bins;
        interleaved = interleaved.Length < length ? new float[length] : interleaved;
        Array.Clear(interleaved, 0, length);
        ReadVectors(bits, [interleaved], length);
        for (int i = 0; i < length; i++)
        {
            spectra[channels[i % channels.Length]][i / channels.Length] = interleaved[i];
        }
    }

    /// <summary>Where the packet ends early, what has been read stands.</summary>
    private void ReadVectors(BitReader bits, float[][] vectors, int length)
    {
        int partitions = Math.Max(0, Math.Min(end, length) - begin) / partitionSize;
        int perWord = classBook.Dimensions, classCount = booksByClassAndPass.Length;
        var classes = new int[vectors.Length, partitions + perWord];
        for (int pass = 0; pass < Passes; pass++)
        {
            for (int partition = 0; partition < partitions; partition++)
            {
                // One code word gives the classes of several partitions, as the digits of a number.
                for (int v = 0; pass == 0 && partition % perWord == 0 && v < vectors.Length; v++)
                {
                    int word = classBook.ReadEntry(bits);
                    if (word == Codebook.NoEntry)
                    {
                        return;
                    }

                    for (int digit = perWord - 1; digit >= 0; digit--, word /= classCount)
                    {
                        classes[v, partition + digit] = word % classCount;
                    }
                }

                for (int v = 0; v < vectors.Length; v++)
                {
                    if (booksByClassAndPass[classes[v, partition]][pass] is { } book
                        && !TryAdd(bits, book, vectors[v].AsSpan(begin + (partition * partitionSize), partitionSize)))
                    {
                        return;
                    }
                }
            }
        }
    }

    private static bool TryAdd(BitReader bits, Codebook book, Span<float> partition)
    {
        for (int at = 0; at < partition.Length; at += book.Dimensions)
        {
            ReadOnlySpan<float> vector = book.ReadVector(bits);
            if (vector.IsEmpty)
            {
                return false;
            }

            for (int i = 0; i < Math.Min(vector.Length, partition.Length - at); i++)
            {
                partition[at + i] += vector[i];
            }
        }

        return true;
    }
}
