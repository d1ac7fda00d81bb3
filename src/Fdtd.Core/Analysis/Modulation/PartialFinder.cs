using Fdtd.Core.Signals;

namespace Fdtd.Core.Analysis.Modulation;

/// <summary>A hump in the spectrum: a partial with the sidebands that a rotor gave it.</summary>
internal sealed record SpectralPeak(double LowHz, double HighHz, double CenterHz, double Power);

/// <summary>Finds the partials of a recording, and the filter that takes out each.</summary>
internal sealed class PartialFinder
{
    private const double LowestHz = 25;
    private const double WindowSeconds = 0.7;

    /// <summary>How far the spectrum must fall on both sides of a partial.</summary>
    private static readonly double Prominence = Decibels.ToPower(12);

    /// <summary>Against the strongest partial; anything weaker is not looked at.</summary>
    private static readonly double Weakest = Decibels.ToPower(-80);

    private readonly Spectrum spectrum;
    private readonly double[] smooth;

    /// <summary>In a dry recording the lines are sharp, so two that lie close together are two partials.</summary>
    public PartialFinder(ReadOnlySpan<float> samples, int sampleRateHz, bool isDry)
    {
        spectrum = Spectrum.OfWhole(samples, sampleRateHz, (int)(WindowSeconds * sampleRateHz));
        smooth = Blur(Blur(spectrum.Power));
        List<SpectralPeak> peaks = [];
        foreach (SpectralPeak peak in FindHumps().OrderByDescending(peak => peak.Power))
        {
            int owner = isDry ? -1 : peaks.FindIndex(h => Math.Abs(h.CenterHz - peak.CenterHz) < SpanHz(h.CenterHz));
            if (owner < 0)
            {
                peaks.Add(peak);
            }
            else if (peak.Power > peaks[owner].Power / 100)
            {
                SpectralPeak main = peaks[owner];
                peaks[owner] = HumpOf(Math.Min(peak.LowHz, main.LowHz), Math.Max(peak.HighHz, main.HighHz));
            }
        }

        Humps = [.. peaks.Where(peak => peak.Power > Weakest * peaks[0].Power)];
    }

    /// <summary>The strongest first.</summary>
    public IReadOnlyList<SpectralPeak> Humps { get; }

    /// <summary>The partial that a tone belongs to, if there is one.</summary>
    public SpectralPeak? At(double toneHz) => Humps
        .Where(peak => Math.Abs(peak.CenterHz - toneHz) < SpanHz(toneHz) / 2
            || (peak.LowHz < toneHz && toneHz < peak.HighHz))
        .MaxBy(peak => peak.Power);

    /// <summary>Whether it is one partial, and its sidebands would stay clear of its neighbours'.</summary>
    public bool StandsAlone(SpectralPeak peak) =>
        NearestHz(peak, withinDb: 20) >= SpanHz(peak.CenterHz)
        && (peak == Humps[0] || peak.HighHz - peak.LowHz < (0.12 * peak.CenterHz) + 70);

    public PartialBand BandOf(SpectralPeak peak, double centerHz) =>
        PartialBand.Around(centerHz, Math.Max(NearestHz(peak, withinDb: 30), SpanHz(centerHz)), 2 * spectrum.TopHz);

    /// <summary>Whether a band holds more than noise or the leftovers of a filter.</summary>
    public bool Holds(PartialBand band)
    {
        double power = spectrum.PowerBetween(band.CenterHz - band.PassHz, band.CenterHz + band.PassHz);
        double noise = FloorIn(band) * 2 * band.PassHz / spectrum.BinHz;
        return power > 10 * noise && power > 1e-6 * spectrum.PowerBetween(LowestHz, double.MaxValue);
    }

    /// <summary>Closes a band in to where the partial sinks into the noise, which would widen every spread.</summary>
    public PartialBand Narrow(PartialBand band)
    {
        double threshold = 6 * FloorIn(band), passHz = band.PassHz;
        while (passHz > 20 && Math.Max(SmoothAt(band.CenterHz - passHz), SmoothAt(band.CenterHz + passHz)) < threshold)
        {
            passHz -= spectrum.BinHz;
        }

        double slopeHz = Math.Min(band.StopHz - band.PassHz, Math.Max(passHz, 60));
        return band with { PassHz = passHz, StopHz = passHz + slopeHz };
    }

    /// <summary>The width of a partial's sidebands from the fastest and widest rotors.</summary>
    private static double SpanHz(double centerHz) => (0.075 * centerHz) + 22;

    private double NearestHz(SpectralPeak peak, double withinDb) => Humps
        .Where(other => other != peak && other.Power > peak.Power * Decibels.ToPower(-withinDb))
        .Select(other => Math.Abs(other.CenterHz - peak.CenterHz))
        .DefaultIfEmpty(double.PositiveInfinity)
        .Min();

    private double SmoothAt(double hz) => Series.At(smooth, hz / spectrum.BinHz);

    private double FloorIn(PartialBand band) =>
        Enumerable.Range(-50, 101).Min(step => SmoothAt(band.CenterHz + (band.StopHz * step / 50)));

    private SpectralPeak HumpOf(double lowHz, double highHz) =>
        new(lowHz, highHz, spectrum.CentroidHz(lowHz, highHz), spectrum.PowerBetween(lowHz, highHz));

    /// <summary>
    /// Runs the sidebands of one partial together. Running sums would lose the weak bins to rounding.
    /// </summary>
    private double[] Blur(double[] power) => [.. Enumerable.Range(0, power.Length).Select(bin =>
    {
        int reach = (int)Math.Max(9 / spectrum.BinHz, 0.006 * bin);
        double sum = 0;
        foreach (double value in power.AsSpan(Math.Max(0, bin - reach)..Math.Min(power.Length, bin + reach + 1)))
        {
            sum += value;
        }

        return sum / ((2 * reach) + 1);
    })];

    private IEnumerable<SpectralPeak> FindHumps()
    {
        for (int bin = (int)(LowestHz / spectrum.BinHz); bin < smooth.Length - 1; bin++)
        {
            if (smooth[bin] > smooth[bin - 1] && Foot(bin, -1) is { } low && Foot(bin, 1) is { } high
                && (high - low) * spectrum.BinHz < (0.3 * bin * spectrum.BinHz) + 80)
            {
                yield return HumpOf(low * spectrum.BinHz, high * spectrum.BinHz);
                bin = high;
            }
        }
    }

    /// <summary>Where the spectrum has fallen far enough from a top; null if it first rises higher or ends.</summary>
    private int? Foot(int top, int direction)
    {
        for (int bin = top; bin >= 0 && bin < smooth.Length && smooth[bin] <= smooth[top]; bin += direction)
        {
            if (smooth[bin] < smooth[top] / Prominence)
            {
                return bin;
            }
        }

        return null;
    }
}
