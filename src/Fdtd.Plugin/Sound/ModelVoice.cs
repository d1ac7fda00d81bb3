using Fdtd.Core;
using Fdtd.Core.Baking;
using Fdtd.Core.Controls;
using Fdtd.Core.Description;
using Fdtd.Core.Empirical;
using Fdtd.Core.Motion;
using Fdtd.Core.Registry;
using Fdtd.Core.Signals;
using Fdtd.Plugin.Description;
using Fdtd.Scenes.Cabinets;
using Fdtd.Scenes.Playback;

namespace Fdtd.Plugin.Sound;

/// <summary>One model of a cabinet, with the same controls whichever model it is.</summary>
internal sealed class ModelVoice : Voice
{
    /// <summary>The light models' echoes are over by then, and so are the filters ahead of a response.</summary>
    private const double RingSeconds = 0.15;

    private readonly RotaryModel model;
    private readonly Player player;
    private readonly Knob gain;
    private readonly Action rewind;
    private readonly double sceneDrive;
    private readonly Preamp? preamp;
    private readonly float[] mono = new float[MaxFrames];
    private RotorSpeed? speed;

    /// <exception cref="InputException">The model cannot play this cabinet live.</exception>
    public ModelVoice(Cabinet cabinet, ModelKind kind, int sampleRateHz)
        : base(sampleRateHz, Status.Playing)
    {
        model = cabinet.CreateModel(kind, sampleRateHz);
        player = new Player(model, inputChannels: 1, cabinet.Scene);
        gain = player.Knob(StereoMixer.Gain.Name);
        rewind = player.Mark();
        sceneDrive = cabinet.Scene.Chain.Drive;
        preamp = kind.IsBaked ? null : new Preamp(sampleRateHz);
        LevelDb = cabinet.LevelsDb.GetValueOrDefault(kind.Name);
        LatencyFrames = model.LatencyFrames + (preamp is null ? 0 : Drive.LatencyFrames);
        RingFrames = (int)((RingSeconds + ((model as BakedModel)?.ResponseSeconds ?? 0)) * sampleRateHz);
        if (LatencyFrames > Ports.MaxLatencyFrames)
        {
            throw new InputException("The cabinet's band is too narrow for live use. Raise its max_frequency.");
        }
    }

    /// <summary>How much louder it is than its input.</summary>
    public double LevelDb { get; }

    public override int LatencyFrames { get; }

    protected override int RingFrames { get; }

    public override void Steer(in Settings settings)
    {
        gain.Target = Math.Clamp(settings.ReferenceDb - LevelDb ?? 0, gain.Control.Minimum, gain.Control.Maximum);
        if (model is EmpiricalModel empirical)
        {
            preamp!.Amount = settings.Drive;
            empirical.BalanceDb = settings.BalanceDb;
            foreach (RotorMotion motion in ((IAdjustable)empirical).Motions)
            {
                motion.ScaleSpeeds(settings.SlowSpeed / 100.0, settings.FastSpeed / 100.0);
            }
        }
        else if (model is BakedModel baked)
        {
            baked.Set(CabinetKnobs.SlowSpeed.Name, settings.SlowSpeed);
            baked.Set(CabinetKnobs.FastSpeed.Name, settings.FastSpeed);
            baked.Set(CabinetKnobs.Drive.Name, Math.Min(sceneDrive + settings.Drive, CabinetKnobs.Drive.Maximum));
            baked.Set(CabinetKnobs.Balance.Name, settings.BalanceDb);
        }

        if (settings.Speed != speed)
        {
            model.SetSpeed(settings.Speed);
            speed = settings.Speed;
        }
    }

    public override void Idle(double seconds) => player.Idle(seconds);

    public override void Reset()
    {
        base.Reset();
        rewind();
        speed = null;
        preamp?.Reset();
    }

    protected override void Play(ReadOnlySpan<float> input, Span<float> output)
    {
        Span<float> block = mono.AsSpan(0, input.Length / 2);
        for (int i = 0; i < block.Length; i++)
        {
            block[i] = (input[2 * i] + input[(2 * i) + 1]) / 2;
        }

        int early = preamp?.Process(block) ?? 0;
        output[..(2 * early)].Clear();
        player.Process(block[early..], output[(2 * early)..]);
    }
}
