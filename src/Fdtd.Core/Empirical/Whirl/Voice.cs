using Fdtd.Core.Empirical.Parts;
using Fdtd.Core.Signals;

namespace Fdtd.Core.Empirical.Whirl;

/// <summary>
/// The sound of one turning loudspeaker, θ being its angle from the listener: a phase shift of Φ = θ − sin(2θ) / 2, a
/// delay of 2 r |sin(θ/2)| / c, its directivity, and a shelf that compensates for the directivity's loss.
/// </summary>
internal sealed class Voice
{
    private const int Block = Glide.BlockFrames;

    private readonly Speaker speaker;
    private readonly Directivity directivity;
    private readonly SecondOrder? shelf;
    private readonly double armFrames;
    private readonly double startRadians;
    private readonly double startPhase;
    private readonly int sense;
    private readonly DelayLine line;
    private readonly float[] work = new float[Block];
    private State state;

    public Voice(Speaker speaker, SteeredMotor motor, Directivity directivity, SecondOrder? shelf, Position placing)
    {
        (this.speaker, this.directivity, this.shelf) = (speaker, directivity, shelf);
        Motor = motor;
        armFrames = speaker.Rotor.RadiusMetres * placing.FramesPerMetre;
        startRadians = speaker.Rotor.StartAngleRadians + speaker.OffsetRadians - placing.FrontRadians;

        // Each loudspeaker turns its phase against its neighbour's and starts a quarter turn behind it, which makes
        // the two uncorrelated over each turn. Otherwise a pair would cancel in mono for seconds on end.
        sense = (placing.Index % 2 == 0) == speaker.Rotor.Clockwise ? -1 : 1;
        startPhase = -placing.Index * Math.PI / 2;
        line = new DelayLine((2 * armFrames) + directivity.DiameterFrames);
    }

    public SteeredMotor Motor { get; }

    public void Steer(double seconds)
    {
        double turned = Motor.Motion.AngleAt(seconds) - speaker.Rotor.StartAngleRadians;
        double angle = startRadians + (speaker.Rate * turned);
        (double halfSine, double halfCosine) = Math.SinCos(angle / 2);
        (double sine, double cosine) = (2 * halfSine * halfCosine, 1 - (2 * halfSine * halfSine));
        (double phaseSine, double phaseCosine) = Math.SinCos(startPhase + (sense * (angle - (sine * cosine))));
        state.InPhase.To(phaseCosine);
        state.Quadrature.To(-phaseSine);

        double delay = 2 * armFrames * Math.Abs(halfSine);
        state.NearRim.To(delay);
        state.FarRim.To(delay + (directivity.DiameterFrames * Math.Abs(sine)));
        state.NearShare.To(1 - directivity.Comb);
        state.FarShare.To(directivity.Comb);
        (double side, double back) = directivity.GainsAt(sine, cosine);
        state.SideCutoff.To(side);
        state.BackCutoff.To(back);
    }

    /// <summary>Writes a block, later than its input by a delay line's latency.</summary>
    public void Render(ReadOnlySpan<float> inPhase, ReadOnlySpan<float> quadrature, Span<float> output)
    {
        inPhase.CopyTo(work);
        state.InPhase.Scale(work);
        state.Quadrature.AddScaled(quadrature, work);
        line.Write(work);

        line.Read(state.NearRim, output);
        state.NearShare.Scale(output);
        line.Read(state.FarRim, work);
        state.FarShare.AddScaled(work, output);

        state.SideCutoff.Fill(work);
        state.Side.SweepLowPass(output, work);
        state.BackCutoff.Fill(work);
        state.Back.SweepLowPass(output, work);
        if (shelf is { } design)
        {
            state.Shelf.Process(design, output, output);
        }

        state.Side.Flush();
        state.Back.Flush();
        state.Shelf.Flush();
    }

    public void Persist(StateArchive archive)
    {
        archive.Value(ref state);
        line.Persist(archive);
    }

    /// <param name="FramesPerMetre">The sample rate over the speed of sound.</param>
    /// <param name="FrontRadians">The direction of the listener.</param>
    /// <param name="Index">Its place among the loudspeakers that share its band.</param>
    public readonly record struct Position(double FramesPerMetre, double FrontRadians, int Index);

    private struct State
    {
        public Glide InPhase;
        public Glide Quadrature;
        public Glide NearRim;
        public Glide FarRim;
        public Glide NearShare;
        public Glide FarShare;
        public Glide SideCutoff;
        public Glide BackCutoff;
        public OnePole Side;
        public OnePole Back;
        public StateVariableFilter Shelf;
    }
}
