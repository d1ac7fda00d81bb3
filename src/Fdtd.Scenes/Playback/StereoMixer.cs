using Fdtd.Core.Controls;
using Fdtd.Core.Empirical;
using Fdtd.Core.Signals;
using static Fdtd.Core.Empirical.Control;

namespace Fdtd.Scenes.Playback;

/// <summary>
/// The controls after the mics: out = gain · (mix · (M ± width · S) + (1 − mix) · dry), where M and S are the mean
/// and half the difference of the wet sides. The dry signal is delayed by the model's latency.
/// </summary>
internal sealed class StereoMixer
{
    public static readonly Control Width =
        Number("stereo_width", 0, 2, 1, "The width of the wet sound: 0 is mono, and 1 is as the mics hear it.");

    public static readonly Control Mix = Number("mix", 0, 1, 1, "From the dry input at 0 to the wet sound at 1.");

    public static readonly Control Gain = Number("gain", -60, 24, 0, "The level of the output, in dB.");

    private readonly int rateHz;
    private readonly Knob widthKnob;
    private readonly Knob mixKnob;
    private readonly Knob gainKnob;
    private Fader width;
    private Fader mix;
    private Fader gain;

    public StereoMixer(int sampleRateHz, int latencyFrames)
    {
        Panel = new ControlPanel("The mixer", [Width, Mix, Gain]);
        (widthKnob, mixKnob, gainKnob) = (Panel.Add(Width.Name), Panel.Add(Mix.Name), Panel.Add(Gain.Name));
        DryDelay = new StereoDelay(latencyFrames);
        rateHz = sampleRateHz;
        Reset();
    }

    public ControlPanel Panel { get; }

    public StereoDelay DryDelay { get; }

    /// <summary>Forgets the dry signal, and has the controls start at their targets.</summary>
    public void Reset()
    {
        DryDelay.Clear();
        width = mix = gain = new Fader(rateHz);
    }

    /// <summary>Works on interleaved stereo in place. It takes the first two dry channels, or the only one.</summary>
    public void Process(ReadOnlySpan<float> dry, int dryChannels, Span<float> wet)
    {
        (double widthGoal, double mixGoal) = (widthKnob.Target, mixKnob.Target);
        double gainGoal = Decibels.ToAmplitude(gainKnob.Target);
        int second = Math.Min(1, dryChannels - 1);
        for (int from = 0, to = 0; from < dry.Length; from += dryChannels, to += 2)
        {
            (float left, float right) = DryDelay.Next(Samples.Guard(dry[from]), Samples.Guard(dry[from + second]));
            width.Advance(widthGoal);
            mix.Advance(mixGoal);
            gain.Advance(gainGoal);

            // Written as a change to each side, so that the default settings leave every bit as it is.
            double widening = (width.Value - 1) * ((double)wet[to] - wet[to + 1]) / 2;
            (double wetGain, double dryGain) = (gain.Value * mix.Value, gain.Value * (1 - mix.Value));
            wet[to] = (float)((wetGain * (wet[to] + widening)) + (dryGain * left));
            wet[to + 1] = (float)((wetGain * (wet[to + 1] - widening)) + (dryGain * right));
        }
    }
}
