using Fdtd.Core.Signals;

namespace Fdtd.Core.Analysis;

/// <summary>
/// The RMS difference in dB between two long-term spectra in third-octave bands, apart from their gain.
/// </summary>
internal static class SpectralDistance
{
    /// <summary>The bands are counted from the one at 1 kHz, and run from 50 Hz to 20 kHz.</summary>
    private const int BandsEachSide = 13;

    private const int MinBands = 3;

    /// <summary>Bands in which the input has next to nothing say nothing about a model.</summary>
    private const double EmptyBandDb = -40;

    /// <summary>
    /// The lowest level, against a spectrum's strongest band, so that one missing band cannot outweigh all others.
    /// </summary>
    private const double FloorDb = -60;

    private static readonly double HalfBand = Math.Pow(2, 1 / 6.0);

    /// <summary>
    /// Over the bands below <paramref name="topHz"/> that the input fills. Null if there are not three.
    /// </summary>
    public static double? Between(Spectrum one, Spectrum other, Spectrum input, double topHz)
    {
        double[] centers =
        [
            .. Enumerable.Range(-BandsEachSide, (2 * BandsEachSide) + 1).Select(band => 1000 * Math.Pow(2, band / 3.0))
                .Where(hz => hz * HalfBand <= topHz),
        ];
        double[] Levels(Spectrum spectrum)
        {
            double[] powers = [.. centers.Select(hz => spectrum.PowerBetween(hz / HalfBand, hz * HalfBand))];
            double strongest = powers.DefaultIfEmpty().Max();
            return [.. powers.Select(power => Math.Max(FloorDb, Decibels.FromPower(power / strongest)))];
        }

        double[] filled = Levels(input);
        double[] differences =
            [.. Levels(one).Zip(Levels(other), (a, b) => a - b).Where((_, band) => filled[band] > EmptyBandDb)];
        double gain = differences.DefaultIfEmpty().Average();
        return differences.Length < MinBands || double.IsNaN(gain)
            ? null
            : Math.Sqrt(differences.Average(d => (d - gain) * (d - gain)));
    }
}
