using Fdtd.Core.Signals;

namespace Fdtd.Core.Analysis.Modulation;

/// <summary>A peak in the spectrum: a partial with the sidebands that a rotor gave it.</summary>
internal sealed record SpectralPeak(double LowHz, double HighHz, double CenterHz, double Power);

/// <summary>Finds the partials of a recording, and the filter that takes out each.</summary>
internal sealed class PartialFinder
{
    private const double LowestHz = 25;
    private const double WindowSeconds = 0.7;

    /// <summary>
    /// The sidebands of the fastest and widest rotors span this share of a partial's frequency, and this margin.
    /// </summary>
    private const double SpanShare = 0.075, SpanMarginHz = 22;

    /// <summary>A peak that is wider than this share of its frequency and this margin is several partials.</summary>
    private const double SingleWidthShare = 0.12, SingleWidthMarginHz = 70;

    /// <summary>One that is wider than these is a band of noise.</summary>
    private const double NoiseWidthShare = 0.3, NoiseWidthMarginHz = 80;

    /// <summary>
    /// The spectrum is smoothed over this share of the frequency to either side, and at least this far.
    /// </summary>
    private const double BlurShare = 0.006, MinBlurHz = 9;

    /// <summary>
    /// A neighbour within the first of these levels spoils a partial or joins it. One within the second narrows its
    /// filter.
    /// </summary>
    private const double DisturbingDb = 20, FilteredOutDb = 30;

    /// <summary>
    /// A band holds a partial if its power is this many times the noise's, and this share of the recording's.
    /// </summary>
    private const double MinPowerOverNoise = 10, MinShareOfPower = 1e-6;

    /// <summary>
    /// A band is narrowed until the spectrum at its edge is this many times the noise, but not below these widths.
    /// </summary>
    private const double EdgeOverNoise = 6, MinPassHz = 20, MinSlopeHz = 60;

    /// <summary>The noise floor of a band is the lowest of this many values to either side of its centre.</summary>
    private const int FloorSteps = 50;

    /// <summary>How far the spectrum must fall on both sides of a partial.</summary>
    private static readonly double Prominence = Decibels.ToPower(12);

    /// <summary>The weakest partial that is looked at, against the strongest.</summary>
    private static readonly double Weakest = Decibels.ToPower(-80);

    private readonly Spectrum spectrum;
    private readonly double[] smooth;

    /// <summary>In a dry recording the lines are sharp, so two that lie close together are two partials.</summary>
    public PartialFinder(ReadOnlySpan<float> samples, int sampleRateHz, bool isDry)
    {
        spectrum = Spectrum.OfWhole(samples, sampleRateHz, (int)(WindowSeconds * sampleRateHz));
        smooth = Blur(Blur(spectrum.Power));
        List<SpectralPeak> peaks = [];
        foreach (SpectralPeak peak in FindPeaks().OrderByDescending(peak => peak.Power))
        {
            int owner = isDry ? -1 : peaks.FindIndex(h => Math.Abs(h.CenterHz - peak.CenterHz) < SpanHz(h.CenterHz));
            if (owner < 0)
            {
                peaks.Add(peak);
            }
            else if (peak.Power > peaks[owner].Power * Decibels.ToPower(-DisturbingDb))
            {
                SpectralPeak main = peaks[owner];
                peaks[owner] = PeakOf(Math.Min(peak.LowHz, main.LowHz), Math.Max(peak.HighHz, main.HighHz));
            }
        }

        Peaks = [.. peaks.Where(peak => peak.Power > Weakest * peaks[0].Power)];
    }

    /// <summary>The partials, the strongest first.</summary>
    public IReadOnlyList<SpectralPeak> Peaks { get; }

    /// <summary>The partial that a tone belongs to, if there is one.</summary>
    public SpectralPeak? At(double toneHz) => Peaks
        .Where(peak => Math.Abs(peak.CenterHz - toneHz) < SpanHz(toneHz) / 2
            || (peak.LowHz < toneHz && toneHz < peak.HighHz))
        .MaxBy(peak => peak.Power);

    /// <summary>Whether it is one partial, and its sidebands would stay clear of its neighbours'.</summary>
    public bool StandsAlone(SpectralPeak peak) =>
        NearestHz(peak, DisturbingDb) >= SpanHz(peak.CenterHz)
        && (peak == Peaks[0] || peak.HighHz - peak.LowHz < (SingleWidthShare * peak.CenterHz) + SingleWidthMarginHz);

    public PartialBand BandOf(SpectralPeak peak, double centerHz) =>
        PartialBand.Around(centerHz, Math.Max(NearestHz(peak, FilteredOutDb), SpanHz(centerHz)), 2 * spectrum.TopHz);

    /// <summary>Whether a band holds more than noise or the leftovers of a filter.</summary>
    public bool Holds(PartialBand band)
    {
        double power = spectrum.PowerBetween(band.CenterHz - band.PassHz, band.CenterHz + band.PassHz);
        double noise = FloorIn(band) * 2 * band.PassHz / spectrum.BinHz;
        return power > MinPowerOverNoise * noise
            && power > MinShareOfPower * spectrum.PowerBetween(LowestHz, double.MaxValue);
    }

    /// <summary>
    /// Narrows a band to where the partial sinks into the noise, which would inflate the depth and the FM.
    /// </summary>
    public PartialBand Narrow(PartialBand band)
    {
        double threshold = EdgeOverNoise * FloorIn(band), passHz = band.PassHz;
        while (passHz > MinPassHz
            && Math.Max(SmoothAt(band.CenterHz - passHz), SmoothAt(band.CenterHz + passHz)) < threshold)
        {
            passHz -= spectrum.BinHz;
        }

        double slopeHz = Math.Min(band.StopHz - band.PassHz, Math.Max(passHz, MinSlopeHz));
        return band with { PassHz = passHz, StopHz = passHz + slopeHz };
    }

    private static double SpanHz(double centerHz) => (SpanShare * centerHz) + SpanMarginHz;

    private double NearestHz(SpectralPeak peak, double withinDb) => Peaks
        .Where(other => other != peak && other.Power > peak.Power * Decibels.ToPower(-withinDb))
        .Select(other => Math.Abs(other.CenterHz - peak.CenterHz))
        .DefaultIfEmpty(double.PositiveInfinity)
        .Min();

    private double SmoothAt(double hz) => Series.At(smooth, hz / spectrum.BinHz);

    private double FloorIn(PartialBand band) => Enumerable.Range(-FloorSteps, (2 * FloorSteps) + 1)
        .Min(step => SmoothAt(band.CenterHz + (band.StopHz * step / FloorSteps)));

    private SpectralPeak PeakOf(double lowHz, double highHz) =>
        new(lowHz, highHz, spectrum.CentroidHz(lowHz, highHz), spectrum.PowerBetween(lowHz, highHz));

    /// <summary>
    /// Runs the sidebands of one partial together. Running sums would lose the weak bins to rounding.
    /// </summary>
    private double[] Blur(double[] power) => [.. Enumerable.Range(0, power.Length).Select(bin =>
    {
        int reach = (int)Math.Max(MinBlurHz / spectrum.BinHz, BlurShare * bin);
        double sum = 0;
        foreach (double value in power.AsSpan(Math.Max(0, bin - reach)..Math.Min(power.Length, bin + reach + 1)))
        {
            sum += value;
        }

        return sum / ((2 * reach) + 1);
    })];

    private IEnumerable<SpectralPeak> FindPeaks()
    {
        for (int bin = (int)(LowestHz / spectrum.BinHz); bin < smooth.Length - 1; bin++)
        {
            if (smooth[bin] > smooth[bin - 1] && Foot(bin, -1) is { } low && Foot(bin, 1) is { } high
                && (high - low) * spectrum.BinHz < (NoiseWidthShare * bin * spectrum.BinHz) + NoiseWidthMarginHz)
            {
                yield return PeakOf(low * spectrum.BinHz, high * spectrum.BinHz);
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
