using Fdtd.Core;
using Fdtd.Core.Controls;
using Fdtd.Core.Description;
using Fdtd.Core.Empirical;
using Fdtd.Core.Motion;
using Fdtd.Scenes.Audio;
using Terms = System.Collections.Immutable.ImmutableArray<(int Mic, double Factor)>;

namespace Fdtd.Scenes.Playback;

/// <summary>
/// A model as a live effect: it fits any input's channels to the model, mixes the model's outputs, and takes the
/// speed switch and the controls from any thread. <see cref="Process"/> neither allocates nor locks.
/// </summary>
internal sealed class Player
{
    private const int NoRequest = -1;
    private const int ChunkFrames = 1024;
    private const int WarmUpBlockFrames = 128;
    private const double WarmUpSeconds = 0.25;

    private readonly RotaryModel model;
    private readonly OutputFile mix;
    private readonly StereoMixer? mixer;
    private readonly ControlPanel[] panels;
    private readonly float[] fitted;
    private readonly float[] mics;
    private int request = NoRequest;

    /// <summary>With a scene, the output is its stereo. With none, it is all of the model's outputs.</summary>
    public Player(RotaryModel model, int inputChannels, Scene? scene)
    {
        if (scene is not null && !scene.Mics.Select(mic => mic.Name).SequenceEqual(model.Outputs))
        {
            throw new ArgumentException("The model's outputs are not this scene's mics.", nameof(scene));
        }

        this.model = model;
        InputChannels = inputChannels;
        mix = scene is null ? new OutputFile("all", [.. model.Outputs.Select((_, i) => Only(i))]) : StereoOf(scene);
        mixer = OutputChannels == 2 ? new StereoMixer(model.SampleRateHz, model.LatencyFrames) : null;
        panels = [.. new[] { (model as IAdjustable)?.Panel, mixer?.Panel }.OfType<ControlPanel>()];
        fitted = new float[ChunkFrames * model.InputChannels];
        mics = new float[ChunkFrames * model.Outputs.Count];
    }

    public int InputChannels { get; }

    public int SampleRateHz => model.SampleRateHz;

    /// <summary>Whether the model hears the mean of several channels.</summary>
    public bool MixesDown => InputChannels > model.InputChannels;

    public int OutputChannels => mix.Channels.Length;

    /// <summary>The model's controls, and for stereo those of the <see cref="StereoMixer"/>.</summary>
    public IEnumerable<Control> Controls => panels.SelectMany(panel => panel.Controls);

    /// <summary>For the thread that plays. The direct solver shows none.</summary>
    public ReadOnlySpan<RotorMotion> Motions => model is IAdjustable adjustable ? adjustable.Motions : [];

    /// <exception cref="InputException">There is no such live control.</exception>
    public Knob Knob(string control) =>
        Array.Find(panels, panel => panel.Controls.Any(known => known.Name == control))?.Live(control)
        ?? throw new InputException($"There is no control '{control}'. These can be set: "
            + $"{string.Join(", ", Controls.Where(known => known.IsLive).Select(known => known.Name))}.");

    /// <summary>
    /// Plays silence and then rewinds, so that the compiler's pauses come before the audio and not in it.
    /// </summary>
    public void WarmUp()
    {
        Action rewind = Mark();
        float[] silence = new float[WarmUpBlockFrames * InputChannels];
        float[] output = new float[WarmUpBlockFrames * OutputChannels];
        RequestSpeed(RotorSpeed.Fast);
        for (int frames = 0; frames < WarmUpSeconds * SampleRateHz; frames += WarmUpBlockFrames)
        {
            Process(silence, output);
        }

        rewind();
    }

    /// <summary>Gives an action that puts the model back to where it is now.</summary>
    public Action Mark()
    {
        ApplyKnobs();
        using var saved = new MemoryStream();
        model.Persist(StateArchive.SavingTo(saved));
        byte[] state = saved.ToArray();
        return () =>
        {
            model.Persist(StateArchive.RestoringFrom(new MemoryStream(state)));
            mixer?.Reset();
        };
    }

    /// <summary>Lets the motors follow the switch and the knobs for a time in which no audio is played.</summary>
    public void Idle(double seconds)
    {
        ApplyKnobs();
        foreach (RotorMotion motion in Motions)
        {
            motion.Idle(seconds);
        }
    }

    /// <summary>Takes effect at the start of the next call to <see cref="Process"/>.</summary>
    public void RequestSpeed(RotorSpeed speed) => Volatile.Write(ref request, (int)speed);

    /// <summary>Takes whole interleaved frames and writes as many.</summary>
    public void Process(ReadOnlySpan<float> input, Span<float> output)
    {
        if (Interlocked.Exchange(ref request, NoRequest) is not NoRequest and var speed)
        {
            model.SetSpeed((RotorSpeed)speed);
        }

        while (input.Length >= InputChannels)
        {
            int frames = Math.Min(ChunkFrames, input.Length / InputChannels);
            Span<float> heard = mics.AsSpan(0, frames * model.Outputs.Count);
            model.Process(Fit(input[..(frames * InputChannels)]), heard);
            mix.Mix(heard, model.Outputs.Count, output);
            mixer?.Process(input[..(frames * InputChannels)], InputChannels, output);
            input = input[(frames * InputChannels)..];
            output = output[(frames * OutputChannels)..];
        }
    }

    /// <summary>The mix named stereo, or else the first two mics. A single channel goes to both sides.</summary>
    private static OutputFile StereoOf(Scene scene)
    {
        OutputFile? named = OutputFile.Of(scene with { Output = new Output() })
            .Skip(scene.Mics.Length)
            .FirstOrDefault(file => file.Stem.Equals("stereo", StringComparison.OrdinalIgnoreCase));
        Terms[] channels = [.. named?.Channels ?? scene.Mics.Select((_, i) => Only(i))];
        return new OutputFile("stereo", [channels[0], channels[Math.Min(1, channels.Length - 1)]]);
    }

    private static Terms Only(int output) => [(output, 1)];

    /// <summary>A model reads its knobs at the start of a block, even an empty one.</summary>
    private void ApplyKnobs() => model.Process([], []);

    /// <summary>Where the channels differ in number, each of the model's gets the mean of the input's.</summary>
    private ReadOnlySpan<float> Fit(ReadOnlySpan<float> input)
    {
        int channels = model.InputChannels;
        if (channels == InputChannels)
        {
            return input;
        }

        int frames = input.Length / InputChannels;
        for (int frame = 0; frame < frames; frame++)
        {
            float sum = 0;
            foreach (float sample in input.Slice(frame * InputChannels, InputChannels))
            {
                sum += sample;
            }

            fitted.AsSpan(frame * channels, channels).Fill(sum / InputChannels);
        }

        return fitted.AsSpan(0, frames * channels);
    }
}
