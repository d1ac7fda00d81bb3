using Fdtd.Core.Signals;

namespace Fdtd.Core.Analysis.Modulation;

/// <summary>Chooses the partials of a recording that can be measured, and measures them.</summary>
internal static class Partials
{
    public const double ShortestSeconds = 0.15;

    private const int MaxPartials = 24;
    private const double WeakestDb = -45;

    /// <summary>More FM than any rotor gives.</summary>
    private const double MaxFmPercent = 8;

    /// <summary>
    /// With a tone, its partial comes first, and the others only if there is a dry recording. Without, the strongest
    /// comes first.
    /// </summary>
    /// <param name="dry">What went into the cabinet, if known: as long as the recording, and in time with it.</param>
    /// <param name="sampleRateHz">The rate of both.</param>
    /// <param name="toneHz">The partial to measure, if any.</param>
    public static List<PartialModulation> Measure(float[] wet, float[]? dry, int sampleRateHz, double? toneHz)
    {
        Range part = dry is null || toneHz is not null ? Range.All : SustainDetector.LongestChord(dry, sampleRateHz);
        double startSeconds = (double)part.Start.Value / sampleRateHz;
        var wetFinder = new PartialFinder(wet.AsSpan(part), sampleRateHz, isDry: false);
        PartialFinder finder = dry is null ? wetFinder : new PartialFinder(dry.AsSpan(part), sampleRateHz, isDry: true);
        var wetHilbert = new Hilbert(wet.AsSpan(part), sampleRateHz);
        Hilbert? dryHilbert = dry is null ? null : new Hilbert(dry.AsSpan(part), sampleRateHz);

        List<PartialModulation> measured = [];
        foreach ((SpectralPeak peak, PartialBand wide) in Choose(finder, wetFinder, toneHz))
        {
            PartialBand band = wetFinder.Narrow(wide);
            PartialTrack track = dryHilbert is null
                ? SustainDetector.LongestStretch(wetHilbert.Track(band))
                : SustainDetector.Transfer(wetHilbert.Track(band), dryHilbert.Track(band));
            if (dry is null && toneHz is null && track.Seconds >= ShortestSeconds)
            {
                // The peak leans toward the Doppler shift of the loudest angle. The mean over time does not.
                double meanHz = Math.Clamp(track.FrequencyHz.Average(), peak.LowHz, peak.HighHz);
                track = SustainDetector.LongestStretch(
                    wetHilbert.Track(band = wetFinder.Narrow(finder.BandOf(peak, meanHz))));
            }

            if (track.Seconds >= ShortestSeconds && track.Analytic.Any(z => z != 0))
            {
                double levelDb = Decibels.FromPower(peak.Power / finder.Peaks.Max(other => other.Power));
                track = track with { StartSeconds = track.StartSeconds + startSeconds };
                measured.Add(new PartialModulation(band, levelDb, track, isTransfer: dry is not null));
            }
            else if (band.CenterHz == toneHz)
            {
                return [];
            }
        }

        // Where two partials were taken for one, their beats give a large FM that is in time with no rotor.
        List<PartialModulation> single = [.. measured.Where(partial =>
            partial.RotationHz is not null || partial.FmPercent < MaxFmPercent || partial.FrequencyHz == toneHz)];
        return single.Count > 0 ? single : measured;
    }

    private static IEnumerable<(SpectralPeak Peak, PartialBand Band)> Choose(
        PartialFinder finder, PartialFinder wetFinder, double? toneHz)
    {
        if (finder.Peaks.Count == 0)
        {
            throw new InputException("it holds no partials, only noise or clicks. Analyse a held tone or note.");
        }

        SpectralPeak[] apart =
        [
            .. finder.Peaks.Where(peak =>
                peak.Power > finder.Peaks[0].Power * Decibels.ToPower(WeakestDb) && finder.StandsAlone(peak)),
        ];
        IEnumerable<(SpectralPeak Peak, PartialBand Band)> found = apart
            .Select(peak => (Peak: peak, Band: finder.BandOf(peak, peak.CenterHz)))
            .Where(partial => wetFinder.Holds(partial.Band))
            .Take(MaxPartials);
        if (toneHz is not { } hz)
        {
            return found.Any() ? found : throw new InputException(apart.Length > 0 && finder != wetFinder
                ? "it holds no partial that is also held in the dry input."
                : "its partials lie too close to be measured apart. "
                    + "Analyse a single note, or name the tone to measure.");
        }

        SpectralPeak tone = finder.At(hz) ?? throw new InputException(
            $"it holds no tone at {hz} Hz. Its strongest partial lies near {finder.Peaks[0].CenterHz:0} Hz.");
        return found
            .Where(partial => finder != wetFinder && partial.Peak != tone)
            .Prepend((tone, finder.BandOf(tone, hz)));
    }
}
