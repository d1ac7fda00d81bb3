using System.Collections;
using System.Runtime.InteropServices;
using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Core.Registry;
using Fdtd.Core.Solver;
using Fdtd.Core.Wave;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Fields;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Reading.Checking;

namespace Fdtd.Scenes;

/// <summary>Steps the wave solver through a scene, and shows its mics and its field after each step.</summary>
/// <remarks>
/// It plays the scene's input and then silence, for as long as it is stepped. The scene's model, duration and snapshots
/// play no part. Signals and fields are on the input's clock, and are not normalised.
/// </remarks>
public sealed class Simulation : IDisposable
{
    private const int MaxBlockFrames = 1024;

    private readonly Scene scene;
    private readonly Backend? ownBackend;
    private readonly SceneInput input;
    private readonly WaveModel model;
    private readonly CompartmentMap[] maps;
    private readonly List<float>[] signals;
    private readonly float[] dry = new float[MaxBlockFrames];
    private readonly float[] wet;
    private readonly int framesPerStep;

    /// <summary>
    /// For each compartment, the present field and those after it. The solver runs ahead of the mics' filters, so a
    /// field is copied out as the solver passes it, and waits here for the mics.
    /// </summary>
    private readonly Queue<Snapshot>[] fields;

    private readonly Stack<float[]>[] spareArrays;
    private long framesFed;
    private bool isDisposed;

    /// <summary>Sets the solver up, at time 0.</summary>
    /// <param name="scene">From a scene file or a builder.</param>
    /// <param name="stepSeconds">
    /// The time that one <see cref="Step"/> covers, which is rounded to whole audio samples. The solver takes as many
    /// of its own time steps as that needs. Each step copies the field, so a shorter one costs more time and memory.
    /// </param>
    /// <param name="backend">Null for all the processor's cores. The caller disposes of it afterwards.</param>
    /// <exception cref="InputException">The solver cannot run the scene, or its input cannot be read.</exception>
    public Simulation(LoadedScene scene, double stepSeconds = 0.001, Backend? backend = null)
    {
        ArgumentNullException.ThrowIfNull(scene);
        if (stepSeconds is not (> 0 and <= 60))
        {
            throw new ArgumentOutOfRangeException(nameof(stepSeconds), "A step lasts over 0 and at most 60 seconds.");
        }

        LoadedScene direct = SceneFile.ForModel(scene, ModelKind.Direct.Name);
        this.scene = direct.Scene;
        Warnings = [.. direct.Warnings, .. InputScan.Check(this.scene, bandLimited: true)];
        framesPerStep = Math.Max(1, (int)Math.Round(stepSeconds * SampleRateHz));
        maps = [.. this.scene.Compartments.Select((_, index) => CompartmentMap.Of(this.scene, index))];
        fields = [.. maps.Select(_ => new Queue<Snapshot>())];
        spareArrays = [.. maps.Select(_ => new Stack<float[]>())];
        signals = [.. this.scene.Mics.Select(_ => new List<float>())];
        wet = new float[MaxBlockFrames * signals.Length];
        try
        {
            input = SceneInput.Open(this.scene, SampleRateHz);
            model = new WaveModel(this.scene, backend ?? (ownBackend = new CpuBackend()), SampleRateHz);
            model.Watch(new FieldWatch(new EvenTimes(StepSeconds), [], Keep));
            Feed(model.LatencyFrames);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The rate of the mics' signals, which is the scene's <c>output.sample_rate</c>.</summary>
    public int SampleRateHz => scene.Output.SampleRateHz;

    /// <summary>The time that one step covers.</summary>
    public double StepSeconds => (double)framesPerStep / SampleRateHz;

    /// <summary>How far the mics have been recorded, and the time of the field.</summary>
    public double TimeSeconds => (double)signals[0].Count / SampleRateHz;

    /// <summary>What is doubtful in the scene, as the solver runs it, or in its input file.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Advances by <see cref="StepSeconds"/>.</summary>
    /// <exception cref="SimulationException">
    /// The field diverged, a device failed, or the mics' signals would take more than 400 MB.
    /// </exception>
    public void Step()
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        if ((signals[0].Count + (long)framesPerStep) * signals.Length > AudioClip.MaxSamples)
        {
            throw new SimulationException(FormattableString.Invariant(
                $"The mics' signals do not fit in memory beyond {TimeSeconds:0.###} s. Run the scene into a folder."));
        }

        Feed(framesPerStep);
        for (int i = 0; i < fields.Length; i++)
        {
            spareArrays[i].Push(fields[i].Dequeue().Pressure);
        }
    }

    /// <summary>Steps until <see cref="TimeSeconds"/> has reached a time.</summary>
    public void RunTo(double seconds) => RunUntil(() => false, seconds);

    /// <summary>Steps until a condition holds after a step, or until the time has reached a limit.</summary>
    /// <returns>Whether the condition was met.</returns>
    public bool RunUntil(Func<bool> condition, double limitSeconds)
    {
        ArgumentNullException.ThrowIfNull(condition);
        ArgumentOutOfRangeException.ThrowIfLessThan(limitSeconds, 0);
        while (signals[0].Count < Math.Round(limitSeconds * SampleRateHz))
        {
            Step();
            if (condition())
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A mic's signal so far, with no copy. Sample n is the pressure at n over the sample rate.</summary>
    /// <exception cref="InputException">The scene has no mic of that name.</exception>
    public ReadOnlySpan<float> Mic(string name) =>
        CollectionsMarshal.AsSpan(signals[IndexOf("mic", name, model.Outputs)]);

    /// <summary>A copy of the signals so far, with a channel for each mic in the scene's order.</summary>
    public AudioClip Audio() => new(SampleRateHz, [.. signals.Select(signal => signal.ToArray())]);

    /// <summary>A copy of the pressure field, at the solver's time step that is nearest to the present.</summary>
    /// <param name="level">The name of one of the scene's levels; null for the first.</param>
    /// <exception cref="InputException">The scene has no level of that name.</exception>
    public PressureField Pressure(string? level = null)
    {
        int index = level is null ? 0 : IndexOf("level", level, [.. maps.Select(map => map.Name)]);
        Snapshot present = fields[index].Peek();
        return new PressureField(maps[index], present with { Pressure = [.. present.Pressure] });
    }

    /// <summary>Releases the solver and the input. The signals and the last field can still be read.</summary>
    public void Dispose()
    {
        if (!isDisposed)
        {
            isDisposed = true;
            model?.Dispose();
            input?.Dispose();
            ownBackend?.Dispose();
        }
    }

    private static int IndexOf(string kind, string name, IReadOnlyList<string> names)
    {
        ArgumentNullException.ThrowIfNull(name);
        for (int i = 0; i < names.Count; i++)
        {
            if (names[i].Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return i;
            }
        }

        throw new InputException(
            $"There is no {kind} {MessageFormatting.Quote(name)}. {MessageFormatting.Suggest(name, names)}");
    }

    private void Keep(FieldFrame frame)
    {
        spareArrays[frame.Compartment].TryPop(out float[]? spare);
        fields[frame.Compartment].Enqueue(maps[frame.Compartment].Take(frame, spare));
    }

    private void Feed(int frames)
    {
        for (int count; frames > 0; frames -= count, framesFed += count)
        {
            count = Math.Min(frames, MaxBlockFrames);
            Span<float> block = dry.AsSpan(0, count);
            block[input.Read(block)..].Clear();
            model.Process(block, wet);
            for (int i = 0; framesFed >= model.LatencyFrames && i < count * signals.Length; i++)
            {
                signals[i % signals.Length].Add(wet[i]);
            }
        }
    }

    /// <summary>0, Δ, 2Δ and so on, without end.</summary>
    private sealed class EvenTimes(double intervalSeconds) : IReadOnlyList<double>
    {
        public int Count => int.MaxValue;

        public double this[int index] => index * intervalSeconds;

        public IEnumerator<double> GetEnumerator() => Enumerable.Range(0, Count).Select(i => this[i]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
