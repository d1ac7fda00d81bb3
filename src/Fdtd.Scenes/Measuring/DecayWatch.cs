using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Core.Signals;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Experiments;

namespace Fdtd.Scenes.Measuring;

/// <summary>Follows the response of one compartment until it has decayed at every mic, in every octave.</summary>
/// <param name="scene">The compartment alone.</param>
/// <param name="octaves">From the lowest up.</param>
internal sealed class DecayWatch(Scene scene, FrequencyBand[] octaves)
{
    /// <summary>A band with less than this share of a mic's strongest holds little but rounding noise.</summary>
    private const double AudibleShare = 1e-7;

    /// <summary>The power of a mic that hears nothing, where a source at 1 m gives 1.</summary>
    private const double SilentPower = 1e-20;

    private const double Growth = 1.3;

    /// <summary>Time for the last source to start, its sound to make a detour, and the lowest octave to form.</summary>
    public double ShortestSeconds => DelaySeconds
        + (1.5 * scene.Compartments[0].SizeMetres.Length / scene.SpeedsIn(0).Min()) + (3 / octaves[0].MiddleHz);

    private double DelaySeconds { get; } = scene.Rotors.Max(source => source.Free?.DelaySeconds) ?? 0;

    public static bool IsAudible(double power, double strongest) =>
        power > Math.Max(SilentPower, AudibleShare * strongest);

    /// <summary>A band's mean power, without the input's high-pass, which would add 0.4 dB at 16 Hz.</summary>
    public static double LevelDb(PulseSpectrum spectrum, FrequencyBand band) =>
        Decibels.FromPower(spectrum.Power(band))
        - Decibels.FromAmplitude(DcBlocker.ResponseAt(band.MiddleHz).Magnitude);

    /// <summary>The share of a band's energy that comes in about the last third of a response.</summary>
    public static double LateShare(FrequencyBand band, PulseSpectrum whole, PulseSpectrum early) =>
        PulseSpectrum.Power(band, (1, whole), (-1, early)) / whole.Power(band);

    /// <summary>Whether the late share of every octave fell below the given one in time.</summary>
    public bool Follow(ImpulseRecording recording, double lateShare, double longestSeconds, Action<double> report)
    {
        double fitsInMemory = (double)AudioClip.MaxSamples / Math.Max(1, recording.Mics) / recording.SampleRateHz;
        double longest = Math.Max(ShortestSeconds, Math.Min(DelaySeconds + longestSeconds, fitsInMemory));
        for (double seconds = ShortestSeconds; ; seconds = Math.Min(longest, Growth * seconds))
        {
            // The length is not known yet, so the progress is a share of the longest.
            double from = Math.Max(0, recording.Seconds);
            recording.ExtendTo(seconds, share => report(0.99 * double.Lerp(from, seconds, share) / longest));
            bool hasDecayed = Enumerable.Range(0, recording.Mics).All(mic => HasDecayed(recording, mic, lateShare));
            if (hasDecayed || seconds >= longest)
            {
                report(1);
                return hasDecayed;
            }
        }
    }

    public PulseSpectrum[] SpectraOf(ImpulseRecording recording) =>
        [.. Enumerable.Range(0, recording.Mics).Select(mic => SpectrumOf(recording, mic))];

    /// <summary>The spectrum of a mic's response, or of its first three quarters on the same bins.</summary>
    public PulseSpectrum SpectrumOf(ImpulseRecording recording, int mic, bool isEarly = false) => PulseSpectrum.Of(
        recording[mic][..^(isEarly ? (recording.Frames - recording.LeadFrames) / 4 : 0)],
        recording.SampleRateHz,
        Math.Max(recording.Frames, (int)(32 * recording.SampleRateHz / octaves[0].MiddleHz)),
        scene.Compartments[0].MaxFrequencyHz);

    private bool HasDecayed(ImpulseRecording recording, int mic, double lateShare)
    {
        (PulseSpectrum whole, PulseSpectrum early) = (SpectrumOf(recording, mic), SpectrumOf(recording, mic, true));
        double strongest = octaves.Max(whole.Power);
        return octaves.Where(band => IsAudible(whole.Power(band), strongest))
            .All(band => LateShare(band, whole, early) < lateShare);
    }
}
