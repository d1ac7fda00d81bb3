using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Fdtd.Core.Controls;
using Fdtd.Core.Description;
using Fdtd.Core.Empirical.Parts;
using Fdtd.Core.Motion;
using Fdtd.Core.Signals;

namespace Fdtd.Core.Empirical;

/// <summary>
/// A light model of a rotary speaker, made of filters and delay lines, and safe on an audio thread: Process neither
/// allocates nor locks. Controls may be set from any thread, and glide to their new values.
/// </summary>
/// <remarks>
/// The work is done in blocks of 32 frames counted from the start, whatever the caller's blocks are. Geometry and
/// coefficients are computed once a block and interpolated.
/// </remarks>
public abstract class EmpiricalModel : RotaryModel, IAdjustable
{
    private protected const int Block = Glide.BlockFrames;

    private const int MinRateHz = 1000;
    private const int MaxRateHz = 1_536_000;
    private const double LongestDelaySeconds = 10;

    private readonly float inputGain;
    private readonly double knobShare;
    private readonly int innerLatency;
    private readonly float[][] inputs = [new float[Block], new float[Block]];
    private readonly float[][] outputs;
    private readonly List<SteeredMotor> motors = [];
    private RotorMotion[] motions = [];
    private Smoothed balanceDb;
    private long frames;

    private protected EmpiricalModel(
        string name, ImmutableArray<Control> controls, Scene scene, int sampleRateHz,
        IEnumerable<string> outputNames, int innerLatencyFrames)
    {
        if (sampleRateHz is < MinRateHz or > MaxRateHz)
        {
            throw new InputException(
                $"{name} cannot run at {sampleRateHz} Hz. Give a rate from {MinRateHz} to {MaxRateHz}.");
        }

        SampleRateHz = sampleRateHz;
        Outputs = [.. outputNames];
        Panel = new ControlPanel(name, controls, scene);
        FramesPerMetre = sampleRateHz / scene.Air.SpeedMetresPerSecond;
        inputGain = (float)scene.Input.Gain;
        knobShare = 1 - Math.Exp(-Block / (Fader.Seconds * sampleRateHz));
        innerLatency = innerLatencyFrames;
        outputs = [.. Outputs.Select(_ => new float[Block])];
    }

    /// <inheritdoc/>
    public sealed override int SampleRateHz { get; }

    /// <inheritdoc/>
    public sealed override IReadOnlyList<string> Outputs { get; }

    /// <inheritdoc/>
    public sealed override int LatencyFrames => Block + innerLatency;

    /// <summary>What can be set on this model.</summary>
    public IReadOnlyList<Control> Controls => Panel.Controls;

    ControlPanel IAdjustable.Panel => Panel;

    ReadOnlySpan<RotorMotion> IAdjustable.Motions => motions;

    /// <summary>The horn's level against the drum's, on top of the model's own. It is no part of the state.</summary>
    internal double BalanceDb { get; set; }

    private protected BandGains Balance { get; private set; } = new(1, 1);

    private protected ControlPanel Panel { get; }

    private protected double FramesPerMetre { get; }

    /// <summary>The smoothing coefficient for this block. It is 1 in the first, to start at the targets.</summary>
    private protected double KnobShare => frames == Block ? 1 : knobShare;

    /// <summary>Sets a numeric control.</summary>
    /// <exception cref="InputException">There is no such live control, or the value is not allowed.</exception>
    public void Set(string control, double value) => Panel.Live(control).Set(value);

    /// <summary>Sets a control that is a switch.</summary>
    /// <inheritdoc cref="Set(string, double)" path="/exception"/>
    public void Set(string control, bool value) => Panel.Live(control).Target = Find(control).Encode(value);

    /// <summary>Sets a control that is a choice of words.</summary>
    /// <inheritdoc cref="Set(string, double)" path="/exception"/>
    public void Set(string control, string value) => Panel.Live(control).Target = Find(control).Encode(value);

    /// <summary>Gives a control its default again, which hands a held rotor back to the speed switch.</summary>
    /// <exception cref="InputException">There is no such live control.</exception>
    public void Reset(string control) => Panel.Live(control).Reset();

    /// <inheritdoc/>
    public sealed override void SetSpeed(RotorSpeed speed)
    {
        foreach (SteeredMotor motor in motors)
        {
            motor.Motion.SetSpeed((double)frames / SampleRateHz, speed);
        }
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public sealed override void Process(ReadOnlySpan<float> input, Span<float> output)
    {
        RequireWholeFrames(input, output);
        int channels = InputChannels;
        while (!input.IsEmpty)
        {
            int start = (int)(frames % Block);
            int count = Math.Min(Block - start, input.Length / channels);
            for (int channel = 0; channel < channels; channel++)
            {
                Span<float> row = inputs[channel].AsSpan(start, count);
                for (int i = 0; i < row.Length; i++)
                {
                    row[i] = Samples.Guard(inputGain * input[(i * channels) + channel]);
                }
            }

            for (int channel = 0; channel < outputs.Length; channel++)
            {
                Span<float> row = outputs[channel].AsSpan(start, count);
                for (int i = 0; i < row.Length; i++)
                {
                    output[(i * outputs.Length) + channel] = Samples.Flush(row[i]);
                }
            }

            input = input[(count * channels)..];
            output = output[(count * outputs.Length)..];
            frames += count;
            if (start + count == Block)
            {
                RenderBlock();
            }
        }
    }

    internal sealed override void Persist(StateArchive archive)
    {
        archive.Value(ref frames);
        foreach (float[] row in inputs.Concat(outputs))
        {
            archive.Values<float>(row);
        }

        Panel.Persist(archive);
        motors.ForEach(motor => motor.Persist(archive));
        PersistSignals(archive);
        if (archive.IsRestoring)
        {
            Tune();
        }
    }

    /// <summary>Registers a motor, so that it follows the speed switch and is saved in checkpoints.</summary>
    private protected SteeredMotor Attach(SteeredMotor motor)
    {
        motors.Add(motor);
        motions = [.. motions, motor.Motion];
        return motor;
    }

    private protected DelayLine NewDelayLine(double longestMetres) =>
        longestMetres * FramesPerMetre <= LongestDelaySeconds * SampleRateHz
            ? new DelayLine(longestMetres * FramesPerMetre)
            : throw new InputException(
                $"Sound would take over {LongestDelaySeconds} s to reach a mic. Move the mics nearer to the rotor.");

    /// <summary>Computes what depends on the knobs alone. It is called at the start and when one moves.</summary>
    private protected virtual void Tune()
    {
    }

    /// <summary>Sets the target of every <see cref="Glide"/> to its value at a time.</summary>
    private protected abstract void Steer(double seconds);

    /// <summary>Adds one block to the outputs, which start silent. It may overwrite the inputs.</summary>
    private protected abstract void Render(float[][] input, float[][] output);

    /// <summary>Saves or restores filters, delay lines and glides.</summary>
    private protected abstract void PersistSignals(StateArchive archive);

    private Control Find(string control) => Panel.Live(control).Control;

    private void RenderBlock()
    {
        bool first = frames == Block;
        if (Panel.Advance(KnobShare) | balanceDb.Advance(BalanceDb, KnobShare) || first)
        {
            Balance = BandGains.Of(balanceDb.Value);
            Tune();
            foreach (SteeredMotor motor in motors)
            {
                motor.Tune();
            }
        }

        // A glide interpolates through three points, so the first block also computes earlier ones.
        for (long end = first ? -Block : frames; end <= frames; end += Block)
        {
            Steer((double)(end - innerLatency) / SampleRateHz);
        }

        foreach (float[] row in outputs)
        {
            row.AsSpan().Clear();
        }

        Render(inputs, outputs);
    }
}
