using System.Numerics;
using Fdtd.Core.Analysis.Modulation;

namespace Fdtd.Core.Analysis;

/// <summary>Measures the spectrum, the modulation and the decay of a signal.</summary>
/// <remarks>A signal with no samples, or with one that is not finite, gives an <see cref="InputException"/>.</remarks>
public static class Measure
{
    /// <summary>
    /// The spectrum of a sound that goes on, by Welch's method with a Kaiser window. The window hides the signal's two
    /// ends, so measure a pulse with <see cref="FourierTransform"/>.
    /// </summary>
    /// <param name="samples">The signal.</param>
    /// <param name="sampleRateHz">Its rate.</param>
    /// <param name="windowLength">In samples. A shorter signal is taken as one window.</param>
    public static PowerSpectrum Spectrum(ReadOnlySpan<float> samples, int sampleRateHz, int windowLength = 65536)
    {
        Check(samples, sampleRateHz);
        ArgumentOutOfRangeException.ThrowIfLessThan(windowLength, 2);
        return new PowerSpectrum(Analysis.Spectrum.Of(samples, sampleRateHz, windowLength));
    }

    /// <summary>
    /// ∫ p(t) exp(−2πi f t) dt over the whole signal, with no window. For pulses that have died away, the ratio of two
    /// of these is a transfer function.
    /// </summary>
    /// <param name="samples">The signal, which starts at time 0.</param>
    /// <param name="sampleRateHz">Its rate.</param>
    /// <param name="frequencyHz">From 0 to half the rate.</param>
    public static Complex FourierTransform(ReadOnlySpan<float> samples, int sampleRateHz, double frequencyHz)
    {
        Check(samples, sampleRateHz);
        ArgumentOutOfRangeException.ThrowIfLessThan(frequencyHz, 0);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(frequencyHz, sampleRateHz / 2.0);
        Complex sum = 0;
        for (int n = 0; n < samples.Length; n++)
        {
            sum += Complex.FromPolarCoordinates(samples[n], -Math.Tau * frequencyHz * n / sampleRateHz);
        }

        return sum / sampleRateHz;
    }

    /// <summary>How fast a rotor turns, and how far it moves the level and the pitch of a held sound.</summary>
    /// <param name="samples">One mic's signal, of more than two turns.</param>
    /// <param name="sampleRateHz">Its rate.</param>
    /// <param name="toneHz">The partial to measure; null to find the partials and take their medians.</param>
    /// <exception cref="InputException">The signal is silent or too short, or holds no such tone.</exception>
    public static ModulationSummary Modulation(ReadOnlySpan<float> samples, int sampleRateHz, double? toneHz = null)
    {
        Check(samples, sampleRateHz);
        if (toneHz is not (null or > 0))
        {
            throw new ArgumentOutOfRangeException(nameof(toneHz), "A tone lies above 0 Hz.");
        }

        return new ModulationSummary(Analyse(samples, sampleRateHz, toneHz, null));
    }

    /// <summary>Depth, lobes, harmonics and Doppler radius of the modulation by band, and the cabinet's tone.</summary>
    /// <param name="wet">One mic's signal, of more than two turns. It gives no bands unless the rate is steady.</param>
    /// <param name="dry">What went into the cabinet, as long as that and in time with it.</param>
    /// <param name="sampleRateHz">The rate of both.</param>
    /// <exception cref="InputException">
    /// They differ in length, are silent or too short, or hold no partials.
    /// </exception>
    public static MotionSummary Motion(ReadOnlySpan<float> wet, ReadOnlySpan<float> dry, int sampleRateHz)
    {
        Check(wet, sampleRateHz);
        Check(dry, sampleRateHz);
        return wet.Length == dry.Length
            ? new MotionSummary(Analyse(wet, sampleRateHz, null, dry.ToArray()).Shapes(), isAgainstDry: true)
            : throw new InputException(
                $"The wet signal has {wet.Length} samples and the dry one {dry.Length}. Cut them to the same stretch.");
    }

    private static ModulationAnalysis Analyse(ReadOnlySpan<float> wet, int sampleRateHz, double? toneHz, float[]? dry)
    {
        try
        {
            return ModulationAnalysis.Of(wet.ToArray(), sampleRateHz, toneHz, dry);
        }
        catch (InputException refusal)
        {
            throw new InputException($"The signal cannot be measured: {refusal.Message}", refusal);
        }
    }

    /// <summary>EDT, T20, T30 and C80 in one band of an impulse response, which may end in noise.</summary>
    /// <param name="samples">The response.</param>
    /// <param name="sampleRateHz">Its rate.</param>
    /// <param name="bandHz">The band's nominal middle, such as 63 or 1000.</param>
    /// <param name="thirdOctave">Whether the band is a third of an octave wide, and not a whole one.</param>
    public static Reverberation Reverberation(
        ReadOnlySpan<float> samples, int sampleRateHz, double bandHz, bool thirdOctave = false)
    {
        Check(samples, sampleRateHz);
        return FrequencyBand.Named(bandHz, thirdOctave ? 1 : 3) is { } band && band.UpperHz < 0.49 * sampleRateHz
            ? new Reverberation(samples, sampleRateHz, band)
            : throw new ArgumentOutOfRangeException(
                nameof(bandHz), "Name a standard band that lies wholly below half the sample rate.");
    }

    private static void Check(ReadOnlySpan<float> samples, int sampleRateHz)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(sampleRateHz);
        if (samples.IsEmpty)
        {
            throw new InputException("The signal has no samples, so there is nothing to measure.");
        }

        for (int n = 0; n < samples.Length; n++)
        {
            if (!float.IsFinite(samples[n]))
            {
                throw new InputException($"Sample {n} of the signal is not a finite number.");
            }
        }
    }
}
