using System.Numerics;

namespace Fdtd.Scenes.Audio.Decoders.Vorbis;

/// <summary>Reads a packet's fields, lowest bit first. Past its end it gives zeros.</summary>
internal sealed class BitReader(byte[] packet)
{
    private long position;

    /// <summary>An encoder may cut an audio packet short to hold its bit rate, so this need not be damage.</summary>
    public bool IsPastEnd => position > 8L * packet.Length;

    /// <summary>The number of bits that a value takes: the specification's ilog.</summary>
    public static int WidthOf(int value) => 32 - BitOperations.LeadingZeroCount((uint)value);

    public int Bit()
    {
        long at = position++;
        return at >> 3 < packet.Length ? (packet[at >> 3] >> (int)(at & 7)) & 1 : 0;
    }

    public bool Flag() => Bit() == 1;

    public int Read(int bits)
    {
        int value = 0;
        for (int i = 0; i < bits; i++)
        {
            value |= Bit() << i;
        }

        return value;
    }

    /// <summary>A list whose length, less one, comes first in so many bits.</summary>
    public T[] List<T>(int countBits, Func<T> readOne) => Repeat(Read(countBits) + 1, readOne);

    public T[] Repeat<T>(int count, Func<T> readOne)
    {
        var items = new T[count];
        for (int i = 0; i < count; i++)
        {
            items[i] = readOne();
            Require(!IsPastEnd);
        }

        return items;
    }

    /// <exception cref="InvalidDataException">The condition, which the format demands, does not hold.</exception>
    public static void Require(bool condition)
    {
        if (!condition)
        {
            throw new InvalidDataException("A header breaks the Vorbis specification.");
        }
    }
}
