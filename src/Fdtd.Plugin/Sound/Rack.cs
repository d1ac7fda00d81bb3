using Fdtd.Core;
using Fdtd.Core.Controls;
using Fdtd.Core.Description;
using Fdtd.Core.Registry;
using Fdtd.Plugin.Description;
using Fdtd.Scenes.Cabinets;
using Fdtd.Scenes.Playback;

namespace Fdtd.Plugin.Sound;

/// <summary>
/// Every voice of one instance, and the mixer after them. All are loaded at the start, so that switching is instant.
/// <see cref="Adjust"/>, <see cref="Hear"/> and <see cref="Process"/> neither allocate nor lock.
/// </summary>
internal sealed class Rack
{
    /// <summary>A switch that would make more voices sound waits until one has rung out.</summary>
    private const int MaxAwake = 3;

    private readonly int rateHz;
    private readonly Action<string> warn;
    private readonly Voice[] voices;
    private readonly double referenceDb;
    private readonly StereoMixer mixer;
    private readonly (Knob Width, Knob Mix, Knob Gain) knobs;
    private readonly MidiListener midi = new();
    private readonly List<Voice> awake = new(MaxAwake);

    /// <summary>A voice for the user's file, on its way from the thread that loaded it.</summary>
    private Voice? offered;
    private Voice? chosen;
    private int wanted;
    private Settings settings;
    private Settings? applied;
    private RotorSpeed? portSpeed;
    private long framesSinceSteering;

    /// <param name="folder">The bundle.</param>
    /// <param name="warn">Is told of a file that cannot be played.</param>
    public Rack(string folder, int sampleRateHz, Action<string> warn)
    {
        (rateHz, this.warn) = (sampleRateHz, warn);
        var cabinets = Bundle.Scenes.ToDictionary(
            scene => scene, scene => new Lazy<Cabinet>(() => CabinetFile.Load(Bundle.PathOf(folder, scene))));
        voices =
        [
            .. Bundle.Choices.Select(choice => choice.Scene is null
                ? new Voice(rateHz, Status.NoFile)
                : Load(() => cabinets[choice.Scene].Value, choice.Kind)),
        ];
        referenceDb = (voices[0] as ModelVoice)?.LevelDb ?? 0;
        LatencyFrames = voices.Max(voice => voice.LatencyFrames);
        mixer = new StereoMixer(rateHz, Ports.MaxLatencyFrames);
        mixer.DryDelay.Frames = LatencyFrames;
        ControlPanel panel = mixer.Panel;
        knobs =
            (panel.Live(StereoMixer.Width.Name), panel.Live(StereoMixer.Mix.Name), panel.Live(StereoMixer.Gain.Name));
    }

    /// <summary>The same for every voice. It grows only if the user's file needs more than the bundle's.</summary>
    public int LatencyFrames { get; private set; }

    public RotorSpeed Position => settings.Speed;

    public Status Status => voices[wanted].Status;

    /// <summary>Loads the user's file, or with null forgets it. Any thread but the audio thread may call it.</summary>
    public void LoadOwnFile(string? path) => Volatile.Write(
        ref offered,
        path is null ? new Voice(rateHz, Status.NoFile) : Load(() => CabinetFile.Load(path), ModelKind.Baked));

    /// <summary>Takes the control ports' values, by <see cref="Port"/>, and a file that has been loaded.</summary>
    public void Adjust(ReadOnlySpan<float> ports)
    {
        // The switch follows whichever moved last, its port or MIDI.
        var speed = (RotorSpeed)ports[(int)Port.Speed];
        settings = new Settings(
            speed == portSpeed ? settings.Speed : speed,
            ports[(int)Port.SlowSpeed],
            ports[(int)Port.FastSpeed],
            ports[(int)Port.Drive],
            ports[(int)Port.Balance],
            ports[(int)Port.MatchLoudness] == 1 ? referenceDb : null);
        portSpeed = speed;
        wanted = (int)ports[(int)Port.Model];
        knobs.Width.Target = ports[(int)Port.StereoWidth];
        knobs.Mix.Target = ports[(int)Port.Mix];
        knobs.Gain.Target = ports[(int)Port.Gain];
        midi.PedalMode = ports[(int)Port.Pedal] == 1 ? SwitchMode.Toggle : SwitchMode.Hold;
        midi.WheelMode = ports[(int)Port.Wheel] == 1 ? SwitchMode.ThreeWay : SwitchMode.Hold;
        if (Interlocked.Exchange(ref offered, null) is { } loaded)
        {
            voices[Bundle.OwnFileChoice] = loaded;
            loaded.Steer(applied ?? settings);
            loaded.Idle(double.PositiveInfinity);
            mixer.DryDelay.Frames = LatencyFrames = Math.Max(LatencyFrames, loaded.LatencyFrames);
            chosen?.Pad(LatencyFrames);
        }
    }

    public void Hear(ReadOnlySpan<byte> message) =>
        settings = settings with { Speed = midi.Hear(message, settings.Speed) ?? settings.Speed };

    /// <summary>Takes at most <see cref="Voice.MaxFrames"/> of interleaved stereo, and writes as many.</summary>
    public void Process(ReadOnlySpan<float> input, Span<float> output)
    {
        bool canSwitch = voices[wanted] != chosen && (voices[wanted].IsAwake || awake.Count < MaxAwake);
        if (canSwitch || settings != applied)
        {
            SteerAll();
        }

        if (canSwitch)
        {
            Choose(voices[wanted]);
        }

        output.Clear();
        for (int i = awake.Count - 1; i >= 0; i--)
        {
            awake[i].AddTo(output, input, awake[i] == chosen);
            if (!awake[i].IsAwake)
            {
                SteerAll(justAsleep: awake[i]);
                awake.RemoveAt(i);
            }
        }

        mixer.Process(input, dryChannels: 2, output);
        framesSinceSteering += input.Length / 2;
    }

    /// <summary>Silences every voice and puts its rotors back, so that each export of a project is the same.</summary>
    public void Reset()
    {
        Array.ForEach(voices, voice => voice.Reset());
        mixer.Reset();
        awake.Clear();
        (chosen, applied, portSpeed) = (null, null, null);
    }

    private Voice Load(Func<Cabinet> cabinet, ModelKind kind)
    {
        try
        {
            return new ModelVoice(cabinet(), kind, rateHz);
        }
        catch (Exception failure)
        {
            warn($"{failure.Message} The dry signal plays in place of the {kind.Name} model.");
            return new Voice(rateHz, failure is InputException ? Status.BadFile : Status.Fault);
        }
    }

    /// <summary>
    /// The motors of a sleeping voice keep up with the switch, so that it takes over at the same speed. At the start
    /// they are at their speeds already.
    /// </summary>
    private void SteerAll(Voice? justAsleep = null)
    {
        foreach (Voice voice in voices)
        {
            if (!voice.IsAwake && voice != justAsleep)
            {
                voice.Idle((double)framesSinceSteering / rateHz);
            }

            if (settings != applied)
            {
                voice.Steer(settings);
            }

            if (applied is null)
            {
                voice.Idle(double.PositiveInfinity);
            }
        }

        (applied, framesSinceSteering) = (settings, 0);
    }

    private void Choose(Voice voice)
    {
        voice.Pad(LatencyFrames);
        if (!voice.IsAwake)
        {
            voice.Wake(atOnce: chosen is null);
            awake.Add(voice);
        }

        chosen = voice;
    }
}
