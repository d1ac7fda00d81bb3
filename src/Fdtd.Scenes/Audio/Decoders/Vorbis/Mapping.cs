namespace Fdtd.Scenes.Audio.Decoders.Vorbis;

/// <summary>
/// Which floor and residue code each channel, and which channels are coupled (Vorbis I specification, section 4.3).
/// </summary>
internal sealed class Mapping
{
    private readonly (int Magnitude, int Angle)[] couplings;
    private readonly Floor[] floorOfChannel;
    private readonly (Residue Residue, int[] Channels)[] submaps;

    public Mapping(BitReader bits, int channels, Floor[] floors, Residue[] residues)
    {
        BitReader.Require(bits.Read(16) == 0);
        int count = bits.Flag() ? bits.Read(4) + 1 : 1, channelBits = BitReader.WidthOf(channels - 1);
        couplings = bits.Flag() ? bits.List(8, () => (bits.Read(channelBits), bits.Read(channelBits))) : [];
        BitReader.Require(bits.Read(2) == 0);
        int[] submapOfChannel = bits.Repeat(channels, () => count > 1 ? bits.Read(4) : 0);
        (int Unused, Floor Floor, Residue Residue)[] coders =
            bits.Repeat(count, () => (bits.Read(8), floors[bits.Read(8)], residues[bits.Read(8)]));
        floorOfChannel = [.. submapOfChannel.Select(submap => coders[submap].Floor)];
        submaps = [.. coders.Select((coder, submap) => (
            coder.Residue,
            Enumerable.Range(0, channels).Where(channel => submapOfChannel[channel] == submap).ToArray()))];
    }

    /// <summary>Reads a block's spectrum, of so many bins, for each channel.</summary>
    public void Read(BitReader bits, float[][] spectra, int bins)
    {
        int[]?[] envelopes = [.. floorOfChannel.Select(floor => floor.Read(bits))];
        bool[] isCoded = [.. envelopes.Select(envelope => envelope is not null)];
        foreach ((int magnitude, int angle) in couplings)
        {
            isCoded[magnitude] = isCoded[angle] = isCoded[magnitude] || isCoded[angle];
        }

        Array.ForEach(spectra, Array.Clear);
        foreach ((Residue residue, int[] channels) in submaps)
        {
            residue.Read(bits, channels, isCoded, spectra, bins);
        }

        foreach ((int magnitude, int angle) in couplings.Reverse())
        {
            Uncouple(spectra[magnitude].AsSpan(0, bins), spectra[angle]);
        }

        for (int channel = 0; channel < spectra.Length; channel++)
        {
            if (envelopes[channel] is { } envelope)
            {
                floorOfChannel[channel].Apply(envelope, spectra[channel].AsSpan(0, bins));
            }
            else
            {
                Array.Clear(spectra[channel]);
            }
        }
    }

    /// <summary>A pair is coded as the larger of its values, and a difference whose sign says which that was.</summary>
    private static void Uncouple(Span<float> magnitudes, Span<float> angles)
    {
        for (int i = 0; i < magnitudes.Length; i++)
        {
            float larger = magnitudes[i], difference = larger > 0 ? angles[i] : -angles[i];
            (magnitudes[i], angles[i]) = angles[i] > 0 ? (larger, larger - difference) : (larger + difference, larger);
        }
    }
}
