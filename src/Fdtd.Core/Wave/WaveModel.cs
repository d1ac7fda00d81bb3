using Fdtd.Core.Description;
using Fdtd.Core.Motion;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Wave;

/// <summary>The direct solver: p_tt/c² − ∇²p = s(t) δ(x − x_s(t)), stepped on every compartment of a scene.</summary>
internal sealed class WaveModel : RotaryModel
{
    private readonly SourceFeeds feeds;
    private readonly RotorMotion[] motions;
    private readonly List<CompartmentModel> compartments = [];
    private readonly float[] feedFrames;
    private readonly int lookaheadFrames;
    private long framesIn;

    public WaveModel(Scene scene, Backend backend, int sampleRateHz)
    {
        SampleRateHz = sampleRateHz;
        Outputs = [.. scene.Mics.Select(mic => mic.Name)];
        feeds = new SourceFeeds(scene, sampleRateHz);
        motions = [.. Enumerable.Range(0, scene.Rotors.Length).Select(rotor => new RotorMotion(scene, rotor))];
        feedFrames = new float[CompartmentModel.MaxFramesAtOnce * motions.Length];
        try
        {
            for (int compartment = 0; compartment < scene.Compartments.Length; compartment++)
            {
                compartments.Add(
                    new CompartmentModel(scene, compartment, backend, motions, sampleRateHz, feeds.LatencyFrames));
            }
        }
        catch
        {
            Dispose();
            throw;
        }

        lookaheadFrames = compartments.Max(compartment => compartment.LookaheadFrames);
        LatencyFrames = feeds.LatencyFrames + (2 * ComponentFilter.LatencyFrames) + lookaheadFrames;
    }

    public override int SampleRateHz { get; }

    public override IReadOnlyList<string> Outputs { get; }

    public override int LatencyFrames { get; }

    /// <summary>Set it before the first Process, and before restoring a state that was saved with it.</summary>
    public void Watch(FieldWatch watch) => compartments.ForEach(compartment => compartment.Stepper.Watch = watch);

    public override void Process(ReadOnlySpan<float> input, Span<float> output)
    {
        RequireWholeFrames(input, output);
        int mics = Outputs.Count;
        output[..(input.Length * mics)].Clear();
        while (!input.IsEmpty)
        {
            int frames = Math.Min(input.Length, CompartmentModel.MaxFramesAtOnce);
            int silent = (int)Math.Clamp(lookaheadFrames - framesIn, 0, frames);
            feeds.Process(input[..frames], feedFrames);
            foreach (CompartmentModel compartment in compartments)
            {
                compartment.Write(feedFrames, frames);
                compartment.AddMics(output[(silent * mics)..], frames - silent);
            }

            framesIn += frames;
            input = input[frames..];
            output = output[(frames * mics)..];
        }
    }

    public override void SetSpeed(RotorSpeed speed)
    {
        foreach (RotorMotion motion in motions)
        {
            motion.SetSpeed((double)framesIn / SampleRateHz, speed);
        }
    }

    internal override void Persist(StateArchive archive)
    {
        archive.Value(ref framesIn);
        feeds.Persist(archive);
        Array.ForEach(motions, motion => motion.Persist(archive));
        compartments.ForEach(compartment => compartment.Persist(archive));
    }

    private protected override void Release()
    {
        compartments.ForEach(compartment => compartment.Dispose());
        feeds.Dispose();
    }
}
