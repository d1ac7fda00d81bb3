using System.Collections.Immutable;
using Fdtd.Core.Description;

namespace Fdtd.Core.Signals;

/// <summary>The built-in inputs. Each is mono, band-limited, and peaks at 1 or below.</summary>
internal static class Generators
{
    /// <summary>A tone or sweep fades in and out within its length, and outside its gaps.</summary>
    public const double FadeSeconds = 0.01;

    public static ISampleSource Create(InputSignal signal, int sampleRateHz) => signal switch
    {
        ToneSignal tone => Tone(tone, sampleRateHz),
        SweepSignal sweep => Sweep(sweep, sampleRateHz),
        PulseSignal pulse => Pulse(pulse, sampleRateHz),
        PluckSignal pluck => new ChordSource(pluck.Chords, Instrument.PluckedString(), sampleRateHz),
        OrganSignal organ => new ChordSource(organ.Chords, Instrument.Organ(organ.Drawbars), sampleRateHz),
        RecordingSignal recording => recording.Open(sampleRateHz),
        _ => throw new ArgumentException($"{signal} is not a built-in input.", nameof(signal)),
    };

    /// <summary>The time of a pulse's peak, late enough for it to start from silence.</summary>
    public static double PeakSeconds(PulseSignal pulse) => 1.5 / pulse.CenterHz;

    /// <summary>Rises from 0 to 1 as x does. Slope and curvature are 0 at both ends, so a tone gains no DC.</summary>
    public static double Fade(double x) => x >= 1 ? 1 : x <= 0 ? 0 : x - (double.SinPi(2 * x) / Math.Tau);

    private static Formula Tone(ToneSignal tone, int rateHz)
    {
        RequireBelowNyquist("tone", tone.FrequencyHz, rateHz);
        return new Formula(tone.LengthSeconds, rateHz, t =>
            Envelope(t, tone.LengthSeconds, tone.Gaps) * double.SinPi(2 * tone.FrequencyHz * t));
    }

    private static Formula Sweep(SweepSignal sweep, int rateHz)
    {
        RequireBelowNyquist("sweep", Math.Max(sweep.FromHz, sweep.ToHz), rateHz);
        double growth = Math.Log(sweep.ToHz / sweep.FromHz) / sweep.LengthSeconds;
        return new Formula(sweep.LengthSeconds, rateHz, t =>
        {
            double cycles = sweep.FromHz * (growth == 0 ? t : (Math.Exp(growth * t) - 1) / growth);
            return Envelope(t, sweep.LengthSeconds, []) * double.SinPi(2 * cycles);
        });
    }

    private static Formula Pulse(PulseSignal pulse, int rateHz)
    {
        RequireBelowNyquist("pulse", pulse.CenterHz, rateHz);
        double peak = PeakSeconds(pulse);
        return new Formula(2 * peak, rateHz, t =>
        {
            double x = Math.PI * pulse.CenterHz * (t - peak);
            return (1 - (2 * x * x)) * Math.Exp(-x * x);
        });
    }

    private static double Envelope(double t, double lengthSeconds, ImmutableArray<Gap> gaps)
    {
        double level = Fade(t / FadeSeconds) * Fade((lengthSeconds - t) / FadeSeconds);
        foreach (Gap gap in gaps)
        {
            level *= Fade(Math.Max(gap.FromSeconds - t, t - gap.ToSeconds) / FadeSeconds);
        }

        return level;
    }

    private static void RequireBelowNyquist(string kind, double frequencyHz, int rateHz)
    {
        if (frequencyHz >= rateHz / 2.0)
        {
            throw new InputException(FormattableString.Invariant(
                $"A {kind} at {frequencyHz} Hz is too high for {rateHz} Hz audio. Lower it, or raise the rate."));
        }
    }

    private sealed class Formula(double lengthSeconds, int rateHz, Func<double, double> valueAt) : ISampleSource
    {
        private long position;

        public long Frames { get; } = (long)Math.Round(lengthSeconds * rateHz);

        public int Read(Span<float> buffer)
        {
            int frames = (int)Math.Min(buffer.Length, Frames - position);
            for (int i = 0; i < frames; i++)
            {
                buffer[i] = (float)valueAt((double)position++ / rateHz);
            }

            return frames;
        }
    }
}
