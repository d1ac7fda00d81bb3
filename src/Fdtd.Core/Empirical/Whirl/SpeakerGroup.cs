using Fdtd.Core.Controls;
using Fdtd.Core.Signals;

namespace Fdtd.Core.Empirical.Whirl;

/// <summary>
/// The turning loudspeakers that share a band and a cabinet, panned by level and time across the outputs that hear
/// them. Loudspeakers and outputs are each spread evenly from left (−1) to right (1).
/// </summary>
internal sealed class SpeakerGroup
{
    /// <summary>The latency of a voice and of its panning.</summary>
    public const int LatencyFrames = 2 * DelayLine.LatencyFrames;

    private const int Block = Glide.BlockFrames;
    private const double LongestPanSeconds = 0.002;

    /// <summary>Echoes go mostly to the side channel, so they cancel in mono and do not colour a steady tone.</summary>
    private const double MiddleEchoes = 0.3;

    private readonly Voice[] voices;
    private readonly int[] outputs;
    private readonly Knobs knobs;
    private readonly int rateHz;
    private readonly HilbertPair hilbert;
    private readonly CabinetEchoes cabinet;
    private readonly DelayLine[] panLines;
    private readonly (Glide Delay, Glide Gain)[] pans;
    private readonly (Glide Middle, Glide Side)[] echoes;
    private readonly float[] inPhase = new float[Block];
    private readonly float[] quadrature = new float[Block];
    private readonly float[] sum = new float[Block];
    private readonly float[] work = new float[Block];
    private Glide feedback;

    public SpeakerGroup(Voice[] voices, int[] outputs, Knobs knobs, int rateHz)
    {
        (this.voices, this.outputs, this.knobs, this.rateHz) = (voices, outputs, knobs, rateHz);
        hilbert = new HilbertPair(rateHz);
        cabinet = new CabinetEchoes(rateHz);
        panLines = [.. voices.Select(_ => new DelayLine(LongestPanSeconds * rateHz))];
        pans = new (Glide, Glide)[voices.Length * outputs.Length];
        echoes = new (Glide, Glide)[outputs.Length];
    }

    public void Steer(double seconds)
    {
        // Loudspeakers that turn add up by power, and so do their echoes.
        double reflections = knobs.Reflections.Value;
        double level = 1 / Math.Sqrt(voices.Length * (1 + (reflections * reflections / 4)));
        for (int v = 0; v < voices.Length; v++)
        {
            voices[v].Steer(seconds);
            for (int o = 0; o < outputs.Length; o++)
            {
                double toward = knobs.Width.Value * Place(v, voices.Length) * Place(o, outputs.Length);
                ref (Glide Delay, Glide Gain) pan = ref pans[(v * outputs.Length) + o];
                pan.Gain.To(level * Math.Sqrt(2) * double.CosPi((1 - toward) / 4));
                pan.Delay.To(knobs.PanDelay.Value * rateHz * Math.Max(0, -toward));
            }
        }

        feedback.To(knobs.Feedback.Value);
        for (int o = 0; o < outputs.Length; o++)
        {
            double side = knobs.Width.Value * Place(o, outputs.Length);
            echoes[o].Middle.To(level * reflections * MiddleEchoes);
            echoes[o].Side.To(level * reflections * side);
        }
    }

    public void Render(ReadOnlySpan<float> band, float[][] output)
    {
        hilbert.Process(band, inPhase, quadrature);
        hilbert.Flush();
        Array.Clear(sum);
        for (int v = 0; v < voices.Length; v++)
        {
            voices[v].Render(inPhase, quadrature, work);
            Samples.Add(work, sum);
            panLines[v].Write(work);
            for (int o = 0; o < outputs.Length; o++)
            {
                ref (Glide Delay, Glide Gain) pan = ref pans[(v * outputs.Length) + o];
                panLines[v].Read(pan.Delay, work);
                pan.Gain.AddScaled(work, output[outputs[o]]);
            }
        }

        (float[] middle, float[] side) = (inPhase, quadrature);
        cabinet.Process(sum, feedback, middle, side);
        for (int o = 0; o < outputs.Length; o++)
        {
            echoes[o].Middle.AddScaled(middle, output[outputs[o]]);
            echoes[o].Side.AddScaled(side, output[outputs[o]]);
        }
    }

    public void Persist(StateArchive archive)
    {
        archive.Value(ref feedback);
        archive.Values(pans.AsSpan());
        archive.Values(echoes.AsSpan());
        hilbert.Persist(archive);
        cabinet.Persist(archive);
        Array.ForEach(voices, voice => voice.Persist(archive));
        Array.ForEach(panLines, line => line.Persist(archive));
    }

    private static double Place(int index, int count) => count == 1 ? 0 : (2.0 * index / (count - 1)) - 1;

    public sealed class Knobs(ControlPanel panel)
    {
        public Knob Reflections { get; } = panel.Add("reflections");
        public Knob Feedback { get; } = panel.Add("feedback");
        public Knob Width { get; } = panel.Add("width");
        public Knob PanDelay { get; } = panel.Add("pan_delay");
    }
}
