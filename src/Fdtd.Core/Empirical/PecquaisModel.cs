using Fdtd.Core.Controls;
using Fdtd.Core.Description;
using Fdtd.Core.Empirical.Parts;
using Fdtd.Core.Empirical.Whirl;
using Fdtd.Core.Motion;
using Fdtd.Core.Signals;

namespace Fdtd.Core.Empirical;

/// <summary>
/// Jean-Loup Pecquais' turning loudspeakers (2025): Doppler shift, phase rotation, directivity and cabinet echoes,
/// with the input's loudness and timbre kept. When the motors stop, it fades to the dry signal.
/// </summary>
public sealed class PecquaisModel : EmpiricalModel
{
    internal const string Name = "pecquais";

    private const double ShortestFadeSeconds = 0.05;

    private readonly Knob inertia;
    private readonly double sceneInertia;
    private readonly double crossoverGain;
    private readonly SteeredMotor[] motors;

    // A field, since a lambda at the place of use would be allocated in the first audio callback.
    private readonly Predicate<SteeredMotor> isDriven = motor => motor.Motion.TargetRpm != 0;

    private readonly (Band Band, SpeakerGroup Group)[] turning;
    private readonly (Band Band, int Output)[] still;
    private readonly (Band Band, int Output)[] dry;
    private readonly DelayLine[] bands =
        [.. Enum.GetValues<Band>().Select(_ => new DelayLine(SpeakerGroup.LatencyFrames))];

    private readonly float[] low = new float[Block];
    private readonly float[] high = new float[Block];
    private State state = new() { Fade = double.NaN };
    private Glide lowGain = Glide.Steady(1);
    private Glide highGain = Glide.Steady(1);

    /// <summary>
    /// The author's set-up, mono in and stereo out: japan-whirl, unless the controls name the other preset.
    /// </summary>
    public PecquaisModel(int sampleRateHz = 48000, IReadOnlyDictionary<string, object>? controls = null)
        : this(AuthorSetups.With(AuthorSetups.Pecquais, controls), sampleRateHz)
    {
    }

    /// <summary>With a scene's rotors, speeds and [models.pecquais], and an output for each of its mics.</summary>
    public PecquaisModel(Scene scene, int sampleRateHz)
        : base(Name, ControlCatalog.Pecquais, scene, sampleRateHz, scene.Mics.Select(mic =>
            mic.Name), SpeakerGroup.LatencyFrames)
    {
        var layout = SpeakerLayout.Of(scene, Panel);
        Knob rpm = Panel.Add("rpm");
        inertia = Panel.Add("inertia");
        var knobs = new SpeakerGroup.Knobs(Panel);
        crossoverGain = SecondOrder.Prewarp(layout.CrossoverHz, sampleRateHz);

        int[] OutputsOn(int compartment) =>
            [.. scene.Mics.Index().Where(m => m.Item.Compartment == compartment).Select(m => m.Index)];
        double front = new HornAndDrum(scene).FrontRadians;
        Dictionary<Directivity, SecondOrder?> shelves = [];
        List<SteeredMotor> made = [];

        Voice VoiceOf(Speaker speaker, int index)
        {
            var motion = new RotorMotion(speaker.Rotor, speaker.RotorIndex, scene.SpeedChanges);
            made.Add(Attach(new SteeredMotor(motion, rpm, inertia, inertia)));
            Directivity cone = DirectivityOf(speaker);
            if (!shelves.TryGetValue(cone, out SecondOrder? shelf))
            {
                shelves[cone] = shelf = Panel.Setting("compensation") == 1 ? cone.Compensation() : null;
            }

            return new Voice(speaker, made[^1], cone, shelf, new(FramesPerMetre, front, index));
        }

        IEnumerable<IGrouping<(int Compartment, Band Band), Speaker>> Groups(Func<Speaker, bool> which) =>
            layout.Speakers.Where(which).GroupBy(speaker => (speaker.Rotor.Compartment, speaker.Rotor.Band));
        turning =
        [
            .. Groups(speaker => !speaker.IsStill).Select(group => (group.Key.Band,
                new SpeakerGroup([.. group.Select(VoiceOf)], OutputsOn(group.Key.Compartment), knobs, sampleRateHz))),
        ];
        still = [.. Groups(s => s.IsStill).SelectMany(g => OutputsOn(g.Key.Compartment).Select(o => (g.Key.Band, o)))];
        dry =
        [
            .. Groups(_ => true).GroupBy(group => group.Key.Compartment).SelectMany(compartment =>
                OutputsOn(compartment.Key).Select(o =>
                    (compartment.Count() == 1 ? compartment.Single().Key.Band : Band.Full, o))),
        ];
        motors = [.. made];
        sceneInertia = layout.Speakers.Max(s => s.IsStill ? null : (double?)s.Rotor.Motor.SpinDownSeconds) ?? 0;
    }

    private protected override void Steer(double seconds)
    {
        foreach ((_, SpeakerGroup group) in turning)
        {
            group.Steer(seconds);
        }

        double goal = Array.Exists(motors, isDriven) ? 1 : 0;
        double fadeSeconds = double.IsNaN(inertia.Target) ? sceneInertia : inertia.Target;
        double step = Block / (Math.Max(ShortestFadeSeconds, fadeSeconds) * SampleRateHz);
        state.Fade = double.IsNaN(state.Fade) ? goal : Math.Clamp(goal, state.Fade - step, state.Fade + step);

        // Wet and dry have no fixed phase between them, so they add up by power.
        (double wet, double rest) = double.SinCosPi(Generators.Fade(state.Fade) / 2);
        state.Wet.To(wet);
        state.Dry.To(rest);
        lowGain.To(Balance.Low);
        highGain.To(Balance.High);
    }

    private protected override void Render(float[][] input, float[][] output)
    {
        state.Crossover.Split(crossoverGain, input[0], low, high);
        state.Crossover.Flush();
        lowGain.Scale(low);
        highGain.Scale(high);
        bands[(int)Band.Full].Write(input[0]);
        bands[(int)Band.Low].Write(low);
        bands[(int)Band.High].Write(high);
        foreach ((Band band, SpeakerGroup group) in turning)
        {
            group.Render(bands[(int)band].Delayed(0), output);
        }

        foreach ((Band band, int channel) in still)
        {
            Samples.Add(bands[(int)band].Delayed(SpeakerGroup.LatencyFrames), output[channel]);
        }

        foreach ((Band band, int channel) in dry)
        {
            state.Wet.Scale(output[channel]);
            state.Dry.AddScaled(bands[(int)band].Delayed(SpeakerGroup.LatencyFrames), output[channel]);
        }
    }

    private protected override void PersistSignals(StateArchive archive)
    {
        archive.Value(ref state);
        Array.ForEach(bands, line => line.Persist(archive));
        Array.ForEach(turning, entry => entry.Group.Persist(archive));
    }

    private Directivity DirectivityOf(Speaker speaker) => new(
        SampleRateHz,
        speaker.DiameterMetres * FramesPerMetre,
        Panel.Setting("cutoff_max")!.Value,
        Panel.Setting("comb")!.Value,
        Panel.Word("directivity") == "cardioid");

    private struct State
    {
        /// <summary>The wet share, from 0 to 1. It is NaN until the first block sets it.</summary>
        public double Fade;
        public Glide Wet;
        public Glide Dry;
        public PowerCrossover Crossover;
    }
}
