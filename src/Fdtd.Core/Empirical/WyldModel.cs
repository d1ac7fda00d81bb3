using Fdtd.Core.Controls;
using Fdtd.Core.Description;
using Fdtd.Core.Empirical.Parts;
using Fdtd.Core.Signals;

namespace Fdtd.Core.Empirical;

/// <summary>
/// Andrew Wyld's Aunt Leslie: two opposite horns and a drum, each heard through a moving delay and a one-pole
/// low-pass. Unless input_mode is mono when the model is made, its input is stereo.
/// </summary>
/// <remarks>
/// The path to a mic k radii from the axis is r (1 + √((k − cos θ)² + sin² θ)), and the cutoff is linear in cos θ.
/// </remarks>
public sealed class WyldModel : EmpiricalModel
{
    internal const string Name = "wyld";

    private const int Drum = 2;
    private const double MaxRadii = 20;

    /// <summary>For each input_mode, the shares of left and right in the first horn and then in the second.</summary>
    private readonly double[][] routings =
        [[0.5, 0.5, 0.5, 0.5], [0.5, 0.5, 0.5, 0.5], [1, 0, 0, 1], [0.5, -0.5, -0.5, 0.5]];

    private readonly SteeredMotor horn;
    private readonly SteeredMotor drum;
    private readonly Knobs knobs;
    private readonly int crossoverOrder;
    private readonly double hornRadius;
    private readonly double drumRadius;
    private readonly Sightline[] hornLines;
    private readonly (int Source, Sightline Line)[] paths;
    private readonly Sightline[] moved;
    private readonly Tap[] taps;
    private readonly DelayLine[] lines;
    private readonly Crossover[] crossovers;
    private readonly Smoothed[] shares = new Smoothed[4];
    private readonly Glide[] routes = new Glide[4];
    private readonly float[] work = new float[Block];
    private readonly float[] coefficients = new float[Block];
    private (double Crossover, double Horn, double Drum) gains;
    private Glide bassGain;

    /// <summary>The author's set-up, stereo out, with any controls given by name.</summary>
    public WyldModel(int sampleRateHz = 48000, IReadOnlyDictionary<string, object>? controls = null)
        : this(AuthorSetups.With(AuthorSetups.Wyld, controls), sampleRateHz)
    {
    }

    /// <summary>With a scene's rotors, speeds and [models.wyld], and an output for each of its mics.</summary>
    public WyldModel(Scene scene, int sampleRateHz)
        : base(
            Name, ControlCatalog.Wyld, scene, sampleRateHz, scene.Mics.Select(mic => mic.Name), DelayLine.LatencyFrames)
    {
        var cabinet = new HornAndDrum(scene);
        horn = Attach(cabinet.HornMotor(Panel));
        drum = Attach(cabinet.DrumMotor(Panel));
        (hornRadius, drumRadius) = (cabinet.Horn.RadiusMetres, cabinet.Drum.RadiusMetres);
        hornLines = cabinet.HornSightlines;
        knobs = new Knobs(Panel, scene, double.RadiansToDegrees(Math.Abs(SceneSpread)), SceneRadii);
        crossoverOrder = scene.Chain.CrossoverOrder;
        crossovers = new Crossover[Panel.Word("input_mode") == "mono" ? 1 : 2];
        paths =
        [
            .. hornLines.SelectMany(line => new[] { (0, line), (1, line) }),
            .. cabinet.DrumSightlines.Select(line => (Drum, line)),
        ];
        moved = new Sightline[paths.Length];
        taps = new Tap[paths.Length];
        double farthest = paths.Select(path => path.Line.DistanceMetres).Append(0).Max();
        double longest = farthest + ((MaxRadii + 2) * Math.Max(hornRadius, drumRadius));
        lines = [NewDelayLine(longest), NewDelayLine(longest), NewDelayLine(longest)];
    }

    /// <inheritdoc/>
    public override int InputChannels => crossovers.Length;

    /// <summary>The angle from the first horn mic to the second.</summary>
    private double SceneSpread => hornLines.Length < 2
        ? 0
        : Math.IEEERemainder(hornLines[1].BearingRadians - hornLines[0].BearingRadians, Math.Tau);

    private double SceneRadii => hornLines.Length > 0 && hornRadius > 0 ? hornLines[0].DistanceMetres / hornRadius : 1;

    private protected override void Tune()
    {
        gains = (
            SecondOrder.Prewarp(knobs.Crossover.Value, SampleRateHz),
            Balance.High * Decibels.ToAmplitude(knobs.HornLevel.Value) / (1 + knobs.SecondHorn.Value),
            Balance.Low * Decibels.ToAmplitude(knobs.DrumLevel.Value) / InputChannels);
        for (int i = 0; i < paths.Length; i++)
        {
            moved[i] = Moved(paths[i].Line);
        }
    }

    private protected override void Steer(double seconds)
    {
        for (int i = 0; i < routes.Length; i++)
        {
            // Each share fades by itself: the choice's index would pass through the modes in between.
            shares[i].Advance(routings[(int)knobs.InputMode.Target][i], KnobShare);
            routes[i].To(gains.Horn * shares[i].Value * (i < 2 ? 1 : knobs.SecondHorn.Value));
        }

        bassGain.To(gains.Drum);
        (double hornAngle, double drumAngle) = (horn.Motion.AngleAt(seconds), drum.Motion.AngleAt(seconds));
        for (int i = 0; i < paths.Length; i++)
        {
            (int source, Sightline line) = (paths[i].Source, moved[i]);
            double radius = source == Drum ? drumRadius : hornRadius;
            double angle = source == Drum ? drumAngle : hornAngle + (source * Math.PI);
            double cosine = Math.Cos(angle - line.BearingRadians);
            double cutoffHz = double.Lerp(knobs.CutoffMin.Value, knobs.CutoffMax.Value, (1 + cosine) / 2);
            taps[i].Delay.To(FramesPerMetre * (radius + line.DistanceFrom(radius, cosine)));
            taps[i].Cutoff.To(OnePole.GainFor(cutoffHz, SampleRateHz));
        }
    }

    private protected override void Render(float[][] input, float[][] output)
    {
        Array.Clear(work);
        for (int side = 0; side < crossovers.Length; side++)
        {
            crossovers[side].Split(crossoverOrder, gains.Crossover, input[side], coefficients, input[side]);
            crossovers[side].Flush();
            bassGain.AddScaled(coefficients, work);
        }

        lines[Drum].Write(work);
        for (int source = 0; source < Drum; source++)
        {
            Array.Clear(work);
            routes[2 * source].AddScaled(input[0], work);
            routes[(2 * source) + 1].AddScaled(input[InputChannels - 1], work);
            lines[source].Write(work);
        }

        for (int i = 0; i < paths.Length; i++)
        {
            lines[paths[i].Source].Read(taps[i].Delay, work);
            taps[i].Cutoff.Fill(coefficients);
            taps[i].LowPass.SweepLowPass(work, coefficients);
            taps[i].LowPass.Flush();
            Samples.Add(work, output[paths[i].Line.Output]);
        }
    }

    private protected override void PersistSignals(StateArchive archive)
    {
        archive.Value(ref bassGain);
        archive.Values<Smoothed>(shares);
        archive.Values<Glide>(routes);
        archive.Values<Crossover>(crossovers);
        archive.Values<Tap>(taps);
        Array.ForEach(lines, line => line.Persist(archive));
    }

    /// <summary>Applies mic_distance and mic_angle to a mic. The first two spread about their bisector.</summary>
    private Sightline Moved(Sightline line)
    {
        double spread = SceneSpread;
        double opening = (Math.CopySign(double.DegreesToRadians(knobs.MicAngle.Value), spread) - spread) / 2;
        int side = hornLines.Length < 2 ? 0
            : line.Output == hornLines[0].Output ? -1
            : line.Output == hornLines[1].Output ? 1
            : 0;
        double distance = line.DistanceMetres + ((knobs.MicDistance.Value - SceneRadii) * hornRadius);
        return new Sightline(line.Output, Math.Max(0, distance), line.BearingRadians + (side * opening));
    }

    private struct Tap
    {
        public Glide Delay;
        public Glide Cutoff;
        public OnePole LowPass;
    }

    private sealed class Knobs(ControlPanel panel, Scene scene, double micDegrees, double micRadii)
    {
        public Knob InputMode { get; } = panel.Add("input_mode");
        public Knob MicAngle { get; } = panel.Add("mic_angle", micDegrees);
        public Knob MicDistance { get; } = panel.Add("mic_distance", micRadii);
        public Knob CutoffMin { get; } = panel.Add("cutoff_min");
        public Knob CutoffMax { get; } = panel.Add("cutoff_max");
        public Knob SecondHorn { get; } = panel.Add("second_horn");
        public Knob Crossover { get; } = panel.Add("crossover", scene.Chain.CrossoverHz);
        public Knob HornLevel { get; } = panel.Add("horn_level");
        public Knob DrumLevel { get; } = panel.Add("drum_level");
    }
}
