using System.Runtime.CompilerServices;
using Fdtd.Core.Geometry;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;
using Fdtd.Core.Wave;

namespace Fdtd.Core.Baking.Recording;

/// <summary>
/// The scene with sources and receivers swapped. The mic emits one band-limited pulse, and each rotor records it with
/// its own pattern at many angles at once. By reciprocity, that is what the mic would hear from each angle.
/// </summary>
internal sealed class ReciprocalRun : IDisposable
{
    private const double PulseAttenuationDb = 96;

    /// <summary>About 20 ms of work for each call, so that a bake can be interrupted.</summary>
    private const long CellUpdatesPerCall = 200_000_000;

    private readonly IField field;
    private readonly KaiserLowPass pulse;
    private readonly ComponentFilter[] micFilters;
    private readonly AngularSeries[] series;
    private readonly int stepsPerSample;
    private readonly int stepsPerCall;
    private readonly SourceInjection[] injections;
    private readonly float[] readings;
    private readonly int receivers;
    private readonly bool isFitted;
    private long steps;

    /// <param name="plan">The mic and the rotors.</param>
    /// <param name="orders">The number of orders to record, for each of the plan's components.</param>
    /// <param name="compartment">The mic's compartment.</param>
    /// <param name="backend">Where the field is stepped.</param>
    public ReciprocalRun(BakePlan plan, int[] orders, DiscreteCompartment compartment, Backend backend)
    {
        BakeBand band = plan.Band;
        double speed = plan.Scene.Air.SpeedMetresPerSecond;
        stepsPerSample = band.StepsPerSample;
        pulse = new KaiserLowPass(band.PassHz / band.StepRateHz, band.StopHz / band.StepRateHz, PulseAttenuationDb);
        LeadSamples = (int)((pulse.HalfLength + ComponentFilter.LatencyFrames) / stepsPerSample) + 1;

        // The mic stands still, so its filters may come before the field just as well as after it.
        int stepRateHz = (int)Math.Round(Math.Clamp(band.StepRateHz, 1, int.MaxValue));
        micFilters = [.. Radiator.Of(plan.Mic).Select(part => new ComponentFilter(part, speed, stepRateHz))];

        // Readings are decimated, so each one stands for several steps in the convolution sum.
        series = [.. orders.Select(count => new AngularSeries(count, scale: stepsPerSample))];
        var weighting = new EnergyMeter.Weighting(band, speed);
        Tracks =
        [
            .. plan.Components.Zip(orders, (component, count) =>
                Enumerable.Range(0, count).Select(m => new OrderTrack(component, m, weighting)).ToArray()),
        ];

        DiscreteProblem problem = ProblemOf(plan, orders, compartment);
        (receivers, isFitted) = (problem.Receivers.Length, problem.Fitted is not null);
        stepsPerCall = (int)Math.Clamp(CellUpdatesPerCall / problem.Cells / 32 * 32, 32, 1024);
        injections = new SourceInjection[stepsPerCall * micFilters.Length];
        readings = new float[stepsPerCall * receivers];
        Record(readings);
        field = backend.Load(problem);
    }

    /// <summary>The sample at which the pulse peaks, which is the response's time zero.</summary>
    public int LeadSamples { get; }

    /// <summary>By component and then by order.</summary>
    public OrderTrack[][] Tracks { get; }

    /// <summary>The compartment with the mic as its source, and twice as many receivers as there are orders.</summary>
    public static DiscreteProblem ProblemOf(BakePlan plan, int[] orders, DiscreteCompartment compartment)
    {
        Patch[] sources = [.. Radiator.Of(plan.Mic).Select(part => compartment.InterpolationWeights.Source(part, 0))];
        return compartment.Problem with
        {
            Sources = sources,
            InjectionsPerStep = sources.Length,
            Receivers =
            [
                .. plan.Components.Zip(orders).SelectMany(entry => Enumerable.Range(0, 2 * entry.Second).Select(k =>
                    compartment.InterpolationWeights.Receiver(entry.First.Component, Math.PI * k / entry.Second))),
            ],
        };
    }

    /// <summary>
    /// Steps until every track has this many samples. Sample i is the pressure at step i · stepsPerSample.
    /// </summary>
    public void RecordUpTo(int samples, CancellationToken token)
    {
        for (long end = (samples - 1L) * stepsPerSample; steps < end;)
        {
            token.ThrowIfCancellationRequested();
            int count = (int)Math.Min(stepsPerCall, end - steps);
            WritePulse(count);
            field.Advance(
                count, injections.AsSpan(0, count * micFilters.Length), readings.AsSpan(0, count * receivers));
            for (int step = 0; step < count; step++)
            {
                if (++steps % stepsPerSample == 0)
                {
                    Record(readings.AsSpan(step * receivers));
                }
            }
        }
    }

    public void Dispose() => field.Dispose();

    private void WritePulse(int count)
    {
        long peak = ((long)LeadSamples * stepsPerSample) - ComponentFilter.LatencyFrames;
        for (int step = 0, tap = 0; step < count; step++)
        {
            long n = steps + step - peak;
            float sample = (float)(isFitted
                ? AmplitudeCorrection.Of(pulse.At(n - 1), pulse.At(n), pulse.At(n + 1))
                : pulse.At(n));
            for (int part = 0; part < micFilters.Length; part++)
            {
                injections[tap++] = new SourceInjection(part, micFilters[part].Next(sample));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Record(ReadOnlySpan<float> step)
    {
        for (int component = 0; component < series.Length; step = step[series[component++].Angles..])
        {
            foreach (OrderTrack track in Tracks[component])
            {
                track.Add(series[component].Order(track.Order, step));
            }
        }
    }
}
