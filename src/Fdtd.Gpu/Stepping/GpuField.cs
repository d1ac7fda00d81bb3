using Fdtd.Core;
using Fdtd.Core.Solver;
using ILGPU.Runtime;

namespace Fdtd.Gpu.Stepping;

/// <summary>A field that stays on its device. The host waits for it once in each block of steps.</summary>
internal sealed class GpuField(GpuDevice device, DiscreteProblem problem, DeviceProblem tables, DeviceState state)
    : IField
{
    private bool disposed;
    private AcceleratorException? failure;

    public LaunchPlan Plan => state.Plan;

    /// <summary>The number of kernel launches since the field was loaded.</summary>
    public long Launches { get; private set; }

    public void Advance(int steps, ReadOnlySpan<SourceInjection> injections, Span<float> readings)
    {
        CheckAlive();
        int injectionsPerStep = problem.InjectionsPerStep;
        int receivers = problem.Receivers.Length;
        try
        {
            for (int done = 0; done < steps; done += tables.BlockSteps)
            {
                int count = Math.Min(tables.BlockSteps, steps - done);
                tables.SendInjections(injections.Slice(done * injectionsPerStep, count * injectionsPerStep));
                Launches += state.Launch(count);
                Launches += tables.FetchReadings(count, readings.Slice(done * receivers, count * receivers));
            }
        }
        catch (AcceleratorException cause)
        {
            throw Failed(cause);
        }
    }

    public void Read(StatePart part, long start, Span<float> values)
    {
        CheckRange(part, start, values.Length);
        try
        {
            state.Read(part, start, values);
        }
        catch (AcceleratorException cause)
        {
            throw Failed(cause);
        }
    }

    public void Write(StatePart part, long start, ReadOnlySpan<float> values)
    {
        CheckRange(part, start, values.Length);
        try
        {
            state.Write(part, start, values);
        }
        catch (AcceleratorException cause)
        {
            throw Failed(cause);
        }
    }

    public void Dispose()
    {
        disposed = true;
        state.Dispose();
        tables.Dispose();
    }

    private void CheckRange(StatePart part, long start, int length)
    {
        CheckAlive();
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(start + length, problem.LengthOf(part));
    }

    /// <summary>A field that failed is part-way through a block, and must not end up in a checkpoint.</summary>
    private void CheckAlive()
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        if (failure is not null)
        {
            throw Failed(failure);
        }
    }

    private SimulationException Failed(AcceleratorException cause)
    {
        (failure, device.HasFailed) = (cause, true);
        return new SimulationException(
            $"{device.Title} failed during the run: {GpuDevice.Cause(cause)}. "
            + "Check the device and its driver, or use the cpu back end.",
            cause);
    }
}
