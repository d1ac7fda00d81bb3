using Fdtd.Core;
using Fdtd.Core.Solver;
using Fdtd.Gpu.Devices;
using ILGPU.Runtime;

namespace Fdtd.Gpu.Stepping;

/// <summary>The back end for CUDA, OpenCL and ILGPU's CPU accelerator.</summary>
internal sealed class GpuBackend : Backend
{
    private const long Megabyte = 1_000_000;

    private readonly GpuDevice device;
    private readonly LaunchPlan[] plans;
    private readonly Func<DeviceState, int, double> secondsPerStep;
    private LaunchPlan? lastPlan;

    /// <param name="device">Disposed of with the back end.</param>
    /// <param name="plans">To choose from, in place of those that suit the device.</param>
    /// <param name="secondsPerStep">Times a plan over at most so many steps, in place of the clock.</param>
    public GpuBackend(
        GpuDevice device, LaunchPlan[]? plans = null, Func<DeviceState, int, double>? secondsPerStep = null)
    {
        this.device = device;
        this.plans = plans ?? LaunchPlan.For(device);
        this.secondsPerStep = secondsPerStep ?? ((state, steps) => PlanTimer.SecondsPerStep(device, state, steps));
    }

    public override string Name => device.Kind;

    public override string Device => lastPlan is null ? device.Title : $"{device.Title}, {lastPlan}";

    public GpuDevice Hardware => device;

    internal override IField Load(DiscreteProblem problem) => LoadFor(problem, plans);

    /// <summary>Loads a problem for the fastest of some plans.</summary>
    internal GpuField LoadFor(DiscreteProblem problem, params LaunchPlan[] candidates)
    {
        if (problem.Fitted is not null)
        {
            // Only the staircase has a tile kernel.
            LaunchPlan sameGroups = LaunchPlan.Stepwise(candidates[0].GroupWidth, candidates[0].GroupHeight);
            candidates = [.. candidates.Where(plan => !plan.IsTiled).DefaultIfEmpty(sameGroups)];
        }

        DeviceProblem? tables = null;
        try
        {
            // The first check comes before the layout, which for a vast grid would exhaust the host.
            _ = ThoseThatFit(candidates, problem, tableBytes: 0);
            var layout = new FieldLayout(problem);
            LaunchPlan[] fitting = ThoseThatFit(candidates, problem, layout.TableBytes());
            tables = new DeviceProblem(device, layout);
            LaunchPlan plan = fitting.Length == 1 ? fitting[0] : fitting.MinBy(each => Time(each, layout, tables))!;
            var field = new GpuField(device, problem, tables, new DeviceState(device, layout, tables.View, plan));
            (lastPlan, tables) = (plan, null);
            return field;
        }
        catch (Exception failure) when (GpuDevice.IsOutOfMemory(failure))
        {
            throw TooLarge(problem, $"{device.Title} ran out of memory for it ({GpuDevice.Cause(failure)})");
        }
        catch (AcceleratorException failure)
        {
            throw new SimulationException(
                $"{device.Title} failed while the grid was loaded: {GpuDevice.Cause(failure)}. "
                + "Check the device and its driver, or use the cpu back end.",
                failure);
        }
        finally
        {
            tables?.Dispose();
        }
    }

    private protected override void Release() => device.Dispose();

    /// <summary>The inner exception tells <see cref="AutoBackend"/> that the CPU may still do.</summary>
    private static InputException TooLarge(DiscreteProblem problem, string cause)
    {
        var lack = new InsufficientMemoryException(
            $"The grid of {problem.Nx} x {problem.Ny} cells does not fit: {cause}.");
        return new InputException(
            $"{lack.Message} Lower grid.max_frequency or grid.points_per_wavelength, or use the cpu back end.", lack);
    }

    private LaunchPlan[] ThoseThatFit(LaunchPlan[] candidates, DiscreteProblem problem, long tableBytes)
    {
        long free = device.FreeBytes;

        // Kernels index with 32 bits, and the host holds a table as long as a plane.
        long longest = Math.Min(device.LargestBufferBytes / sizeof(float), Array.MaxLength);
        long BytesFor(LaunchPlan plan) => FieldLayout.GridBytes(problem, plan.IsTiled) + tableBytes;
        string? Obstacle(LaunchPlan plan) =>
            BytesFor(plan) > free
                ? $"it needs {(BytesFor(plan) + Megabyte - 1) / Megabyte} MB of device memory, "
                    + $"and {device.Title} has {free / Megabyte} MB free"
            : FieldLayout.LongestArray(problem, plan.IsTiled) > longest
                ? $"it needs a longer array than the {sizeof(float) * longest / Megabyte} MB that {device.Title} allows"
            : plan.GroupsFor(problem).Y > device.Accelerator.MaxGridSize.Y
                ? $"it has more rows than {device.Title} can launch"
            : null;

        LaunchPlan[] fitting = [.. candidates.Where(plan => Obstacle(plan) is null)];
        return fitting.Length > 0 ? fitting : throw TooLarge(problem, Obstacle(candidates.MinBy(BytesFor)!)!);
    }

    private double Time(LaunchPlan plan, FieldLayout layout, DeviceProblem tables)
    {
        try
        {
            using var state = new DeviceState(device, layout, tables.View, plan);
            return secondsPerStep(state, tables.BlockSteps);
        }
        catch (Exception failure) when (plan.IsTiled && GpuDevice.IsOutOfMemory(failure))
        {
            // The device had less than it said. One step a launch needs about half as much.
            return double.PositiveInfinity;
        }
    }
}
