using Fdtd.Scenes.Audio.Containers;

namespace Fdtd.Scenes.Audio.Decoders.Vorbis;

/// <summary>
/// The envelope of a block's spectrum, as straight lines on a decibel scale (Vorbis I specification, section 7).
/// </summary>
internal sealed class Floor
{
    /// <summary>The mark of a point that the curve leaves out.</summary>
    private const int Skipped = -1;

    /// <summary>256 steps of 140 / 256 dB, of which the last is 0 dB.</summary>
    private static readonly float[] Amplitudes =
        [.. Enumerable.Range(-255, 256).Select(step => (float)Math.Pow(10, step * 7 / 256.0))];

    private readonly PartitionClass[] partitions;
    private readonly int multiplier;
    private readonly int[] bins;
    private readonly int[] byRisingBin;

    /// <summary>For each point after the two ends, the nearest earlier points on either side.</summary>
    private readonly (int Low, int High)[] neighbours;

    public Floor(BitReader bits, Codebook[] books)
    {
        if (bits.Read(16) != 1)
        {
            throw AudioFormatException.Unsupported("Ogg Vorbis with floor type 0, as the earliest encoders wrote,");
        }

        int[] classOfPartition = bits.Repeat(bits.Read(5), () => bits.Read(4));
        PartitionClass[] classes = bits.Repeat(classOfPartition.DefaultIfEmpty(-1).Max() + 1, () =>
        {
            (int points, int choiceBits) = (bits.Read(3) + 1, bits.Read(2));
            return new PartitionClass(
                points,
                choiceBits,
                choiceBits > 0 ? books[bits.Read(8)] : null,
                bits.Repeat(1 << choiceBits, () => bits.Read(8) is > 0 and var number ? books[number - 1] : null));
        });
        partitions = [.. classOfPartition.Select(index => classes[index])];
        multiplier = bits.Read(2) + 1;
        int binBits = bits.Read(4);
        bins = [0, 1 << binBits, .. bits.Repeat(partitions.Sum(part => part.Points), () => bits.Read(binBits))];
        BitReader.Require(bins.Distinct().Count() == bins.Length);
        byRisingBin = [.. Enumerable.Range(0, bins.Length).OrderBy(point => bins[point])];
        neighbours = [.. Enumerable.Range(2, bins.Length - 2).Select(point => (
            byRisingBin.Last(other => other < point && bins[other] < bins[point]),
            byRisingBin.First(other => other < point && bins[other] > bins[point])))];
    }

    private int Range => multiplier switch { 1 => 256, 2 => 128, 3 => 86, _ => 64 };

    /// <summary>The height of each point. Null if the channel is silent in this block.</summary>
    public int[]? Read(BitReader bits)
    {
        if (!bits.Flag())
        {
            return null;
        }

        var coded = new int[bins.Length];
        int endBits = BitReader.WidthOf(Range - 1), point = 2;
        (coded[0], coded[1]) = (bits.Read(endBits), bits.Read(endBits));
        foreach (PartitionClass part in partitions)
        {
            int choices = part.ChoiceBook?.ReadEntry(bits) ?? 0;
            for (int i = 0; i < part.Points; i++, choices >>= part.ChoiceBits)
            {
                coded[point++] = part.Books[choices & (part.Books.Length - 1)]?.ReadEntry(bits) ?? 0;
            }
        }

        return bits.IsPastEnd ? null : Heights(coded);
    }

    /// <summary>Multiplies a spectrum by the curve through the points.</summary>
    public void Apply(int[] heights, Span<float> spectrum)
    {
        int bin = 0, from = 0;
        foreach (int to in byRisingBin.Skip(1).Where(point => heights[point] != Skipped))
        {
            for (; bin < Math.Min(bins[to], spectrum.Length); bin++)
            {
                spectrum[bin] *= Amplitude(OnLine(from, multiplier * heights[from], to, multiplier * heights[to], bin));
            }

            from = to;
        }

        for (; bin < spectrum.Length; bin++)
        {
            spectrum[bin] *= Amplitude(multiplier * heights[from]);
        }
    }

    private static float Amplitude(int step) => Amplitudes[Math.Clamp(step, 0, Amplitudes.Length - 1)];

    /// <summary>The format prescribes this integer division, which rounds toward the first height.</summary>
    private int OnLine(int from, int fromHeight, int to, int toHeight, int bin) =>
        fromHeight + ((toHeight - fromHeight) * (bin - bins[from]) / (bins[to] - bins[from]));

    /// <summary>
    /// Each point is coded as its distance from the line between its neighbours: 0, −1, 1, −2 and so on.
    /// </summary>
    private int[] Heights(int[] coded)
    {
        int[] heights = [.. coded];
        var isUsed = new bool[bins.Length];
        isUsed[0] = isUsed[1] = true;
        for (int point = 2; point < bins.Length; point++)
        {
            (int low, int high) = neighbours[point - 2];
            int predicted = OnLine(low, heights[low], high, heights[high], bins[point]), code = coded[point];
            int roomAbove = Range - predicted;
            int height = code < 2 * Math.Min(roomAbove, predicted)
                ? predicted + (code % 2 == 1 ? -(code + 1) / 2 : code / 2)
                : roomAbove > predicted ? code : Range - 1 - code;
            heights[point] = code == 0 ? predicted : Math.Max(0, height);
            if (code != 0)
            {
                isUsed[low] = isUsed[high] = isUsed[point] = true;
            }
        }

        return [.. heights.Select((height, point) => isUsed[point] ? height : Skipped)];
    }

    /// <summary>A group of points, with a code that chooses the book of each.</summary>
    private sealed record PartitionClass(int Points, int ChoiceBits, Codebook? ChoiceBook, Codebook?[] Books);
}
