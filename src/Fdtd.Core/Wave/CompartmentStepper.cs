using System.Runtime.CompilerServices;
using Fdtd.Core.Description;
using Fdtd.Core.Motion;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Wave;

/// <summary>
/// Drives one compartment's field at its own rate: source samples in, readings out. Step n takes the sources at
/// t₀ + n Δt and reads the pressure one step later.
/// </summary>
internal sealed class CompartmentStepper : IDisposable
{
    public const int MaxStepsAtOnce = 4096;

    /// <summary>
    /// The field is checked for divergence and silence at fixed steps, so that block sizes cannot change the result.
    /// </summary>
    private const int StepsPerInspection = 8192;

    /// <summary>
    /// A field wholly below this (−360 dB) is set to 0 before it sinks into denormals, which are slow.
    /// </summary>
    private const float Silence = 1e-18f;

    /// <summary>
    /// A pressure this many times the largest source sample means divergence. Even hours of resonance in a lossless box
    /// stay below it.
    /// </summary>
    private const float DivergedRatio = 1e12f;

    /// <summary>A plane wave has thousands of injections a step, and so takes fewer steps at once.</summary>
    private const int MaxInjectionsAtOnce = 1 << 20;

    private readonly Scene scene;
    private readonly int compartment;
    private readonly CompartmentPlan plan;
    private readonly RotorMotion[] motions;
    private readonly double startSeconds;
    private readonly double stepSeconds;
    private readonly IField field;
    private readonly FieldState state;
    private readonly SourceInjection[] injections;
    private readonly int stepsAtOnce;

    /// <summary>Null unless the scattered field is asked for.</summary>
    private readonly IncidentField? incident;
    private long step;
    private long wokeAtStep;
    private float loudestSource;
    private int nextFrame;

    public CompartmentStepper(
        Scene scene, int compartment, CompartmentPlan plan, Backend backend, RotorMotion[] motions, double startSeconds)
    {
        (this.scene, this.compartment, this.plan) = (scene, compartment, plan);
        (this.motions, this.startSeconds) = (motions, startSeconds);
        stepSeconds = plan.Discrete.Grid.TimeStepSeconds;
        DiscreteProblem problem = plan.BuildProblem();
        field = backend.Load(problem);
        state = new FieldState(field, problem);
        stepsAtOnce = Math.Clamp(MaxInjectionsAtOnce / Math.Max(1, plan.InjectionsPerStep), 256, MaxStepsAtOnce);
        injections = new SourceInjection[stepsAtOnce * plan.InjectionsPerStep];
        try
        {
            incident = scene.Output.Field == SoundField.Scattered
                ? new IncidentField(scene, compartment, plan, backend, stepsAtOnce)
                : null;
        }
        catch
        {
            field.Dispose();
            throw;
        }
    }

    public FieldWatch? Watch { get; set; }

    private double NowSeconds => startSeconds + (step * stepSeconds);

    /// <summary>The step count at which the next frame is due.</summary>
    private long FrameStep => Watch is not null && nextFrame < Watch.TimesSeconds.Count
        && (Watch.Compartments.Count == 0 || Watch.Compartments.Contains(compartment))
        ? Math.Max(step, StepAt(Watch.TimesSeconds[nextFrame]))
        : long.MaxValue;

    /// <summary>Takes up to <see cref="MaxStepsAtOnce"/> steps, each with a sample for every source.</summary>
    public void Advance(int steps, ReadOnlySpan<float> sources, Span<float> readings)
    {
        for (int done = 0; done < steps;)
        {
            long frameStep = FrameStep;
            long wakeStep = WakeStep(frameStep);
            long inspectionStep = ((step / StepsPerInspection) + 1) * StepsPerInspection;
            long stop = step < wakeStep ? wakeStep : Math.Min(frameStep, inspectionStep);
            int count = (int)Math.Min(Math.Min(steps - done, stepsAtOnce), stop - step);
            Span<float> read = readings.Slice(done * plan.Receivers.Count, count * plan.Receivers.Count);
            if (step < wakeStep)
            {
                SkipSteps(count, read, wakeStep);
            }
            else if (count > 0)
            {
                Step(count, sources[(done * plan.Sources.Count)..], read);
            }

            done += count;
            if (step == frameStep)
            {
                ShowFrame();
            }
        }
    }

    public void Persist(StateArchive archive)
    {
        archive.Value(ref step);
        archive.Value(ref loudestSource);
        archive.Value(ref wokeAtStep);
        nextFrame = archive.Count(nextFrame, int.MaxValue);
        state.Persist(archive);
        plan.Sources.ForEach(source => source.Table.Persist(archive));
        incident?.State.Persist(archive);
    }

    public void Dispose()
    {
        field.Dispose();
        incident?.Dispose();
    }

    private long StepAt(double seconds) => (long)Math.Round((seconds - startSeconds) / stepSeconds);

    /// <summary>
    /// The step from which the field must run, in order to be ready for the next frame. No response tells how long
    /// sound lasts among turning walls, so there it runs from the start.
    /// </summary>
    private long WakeStep(long frameStep) => Watch?.LeadSeconds is not { } lead ? 0
        : frameStep == long.MaxValue ? frameStep
        : plan.Walls.Length > 0 ? 0
        : StepAt(Watch.TimesSeconds[nextFrame] - lead);

    private void SkipSteps(int steps, Span<float> readings, long wakeStep)
    {
        readings.Clear();
        step += steps;
        if (step == wakeStep)
        {
            state.Clear();
            incident?.State.Clear();
            wokeAtStep = step;
        }
    }

    private void Step(int steps, ReadOnlySpan<float> sources, Span<float> readings)
    {
        WriteInjections(steps, sources);
        field.Advance(steps, injections.AsSpan(0, steps * plan.InjectionsPerStep), readings);
        incident?.TakeFrom(readings, steps, injections);
        step += steps;
        foreach (float reading in readings[^Math.Min(readings.Length, plan.Receivers.Count)..])
        {
            ThrowIfDiverged(Math.Abs(reading));
        }

        if (step % StepsPerInspection == 0)
        {
            Inspect(state);
            Inspect(incident?.State);
        }
    }

    private void Inspect(FieldState? inspected)
    {
        float peak = inspected?.PeakPressure() ?? 0;
        ThrowIfDiverged(peak);
        if (peak is > 0 and < Silence)
        {
            inspected!.Clear();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteInjections(int steps, ReadOnlySpan<float> sources)
    {
        double fadeSteps = wokeAtStep > 0 ? 0.1 * (Watch?.LeadSeconds ?? 0) / stepSeconds : 0;
        Span<SourceInjection> free = injections;
        int sample = 0;
        for (long n = step; n < step + steps; n++)
        {
            long awake = n - wokeAtStep;
            float fade = awake < fadeSteps ? (float)(0.5 - (0.5 * double.CosPi(awake / fadeSteps))) : 1;
            double seconds = startSeconds + (n * stepSeconds);
            int rotor = -1;
            double angle = 0;
            foreach (PlannedSource source in plan.Sources)
            {
                angle = source.Rotor == rotor ? angle : motions[source.Rotor].AngleAt(seconds);
                rotor = source.Rotor;
                float amplitude = fade * sources[sample++];
                loudestSource = Math.Max(loudestSource, Math.Abs(amplitude));
                source.Table.WriteInjections(angle, seconds, amplitude, free);
                free = free[source.Table.InjectionsPerStep..];
            }

            foreach (PlannedWalls walls in plan.Walls)
            {
                angle = walls.Rotor == rotor ? angle : motions[walls.Rotor].AngleAt(seconds);
                rotor = walls.Rotor;
                walls.Frames.Blend(angle, 1, free);
                free = free[AngleTable.BlendedEntries..];
            }
        }
    }

    private void ThrowIfDiverged(float pressure)
    {
        if (!float.IsFinite(pressure) || pressure > DivergedRatio * loudestSource)
        {
            string name = scene.Compartments[compartment].Name;
            throw new SimulationException(FormattableString.Invariant(
                $"The field of level '{name}' diverged by {NowSeconds:0.####} s, so the run was stopped. ")
                + "Lower grid.courant, keep walls clear of a clayton or cummings edge, or use boundary = \"pml\".");
        }
    }

    private void ShowFrame()
    {
        var angles = new double[motions.Length];
        for (int rotor = 0; rotor < angles.Length; rotor++)
        {
            angles[rotor] = scene.Rotors[rotor].Compartment == compartment && scene.Rotors[rotor].Free is null
                ? motions[rotor].AngleAt(NowSeconds)
                : double.NaN;
        }

        Watch!.Take(new FieldFrame(nextFrame++, compartment, NowSeconds, plan.Discrete, field, angles)
        {
            Incident = incident?.Field,
        });
    }
}
