using Fdtd.Core;
using Fdtd.Core.Solver;
using ILGPU.Runtime;

namespace Fdtd.Gpu.Stepping;

/// <summary>The back end for CUDA, OpenCL and ILGPU's CPU accelerator.</summary>
internal sealed class GpuBackend : Backend
{
    private const long Megabyte = 1_000_000;

    private readonly GpuDevice device;
    private readonly LaunchPlan[] plans;
    private readonly Func<DeviceState, int, double> secondsPerStep;
    private readonly Dictionary<ProblemShape, LaunchPlan> planOfShape = [];
    private readonly HashSet<LaunchPlan> wrongPlans = [];
    private Action<string>? warnOfWrongResults;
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

    /// <summary>From now on no plan is used until it has passed a <see cref="SelfCheck"/>.</summary>
    public void CheckPlans(Action<string>? warn) => warnOfWrongResults = warn ?? (_ => { });

    /// <exception cref="WrongResultException">No plan passes the check.</exception>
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

        candidates = [.. candidates.Except(wrongPlans)];
        if (candidates is [])
        {
            throw new WrongResultException($"{device.Title} gives wrong results.");
        }

        try
        {
            // The first check comes before the layout, which for a vast grid would exhaust the host.
            _ = ThoseThatFit(candidates, problem, tableBytes: 0);
            var layout = new FieldLayout(problem);
            LaunchPlan[] fitting = ThoseThatFit(candidates, problem, layout.TableBytes());
            var shape = ProblemShape.Of(problem);
            if (!planOfShape.TryGetValue(shape, out LaunchPlan? plan) || !fitting.Contains(plan))
            {
                planOfShape[shape] = plan = FirstThatIsRight(FastestFirst(fitting, layout), problem);
            }

            GpuField field = NewField(layout, plan);
            lastPlan = plan;
            return field;
        }
        catch (Exception failure) when (GpuDevice.IsOutOfMemory(failure))
        {
            throw TooLarge(problem, $"{device.Title} ran out of memory for it ({GpuDevice.Cause(failure)})");
        }
        catch (AcceleratorException failure)
        {
            device.HasFailed = true;
            throw new SimulationException(
                $"{device.Title} failed while the grid was loaded: {GpuDevice.Cause(failure)}. "
                + "Check the device and its driver, or use the cpu back end.",
                failure);
        }
    }

    private protected override void Release() => device.Dispose();

    /// <summary>The inner exception tells <c>auto</c> that the CPU may still do.</summary>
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

    private GpuField NewField(FieldLayout layout, LaunchPlan plan)
    {
        var tables = new DeviceProblem(device, layout);
        try
        {
            return new GpuField(device, layout.Problem, tables, new DeviceState(device, layout, tables.View, plan));
        }
        catch
        {
            tables.Dispose();
            throw;
        }
    }

    /// <summary>Tries the fastest plan, then the fastest with no shared memory, then the smallest groups.</summary>
    private LaunchPlan FirstThatIsRight(LaunchPlan[] ranked, DiscreteProblem problem)
    {
        if (warnOfWrongResults is null)
        {
            return ranked[0];
        }

        LaunchPlan[] simple = [.. ranked.Where(plan => !plan.IsTiled)];
        IEnumerable<LaunchPlan> smallest = simple.OrderBy(plan => plan.GroupWidth * plan.GroupHeight).Take(1);
        LaunchPlan[] attempts = [.. ranked.Take(1).Union(simple.Take(1)).Union(smallest)];
        var check = new SelfCheck(problem);
        var layout = new FieldLayout(check.Problem);
        foreach (LaunchPlan plan in attempts)
        {
            using GpuField field = NewField(layout, plan);
            double errorDb = check.ErrorDbOf(field);
            if (errorDb <= SelfCheck.ToleranceDb)
            {
                return plan;
            }

            // A race need not show every time, so tiles of another size are not trusted either.
            bool isLast = plan == attempts[^1];
            wrongPlans.UnionWith([plan, .. plans.Where(other => isLast || (plan.IsTiled && other.IsTiled))]);
            string size = double.IsFinite(errorDb) ? FormattableString.Invariant($"{errorDb:0} dB") : "without bound";
            warnOfWrongResults(
                $"{device.Title} gives wrong results with {plan}: in a short check, its error against the CPU was "
                + $"{size}. {(isLast ? "The CPU takes over" : "A simpler plan is tried")}. Update its driver.");
        }

        throw new WrongResultException($"{device.Title} gives wrong results.");
    }

    private LaunchPlan[] FastestFirst(LaunchPlan[] candidates, FieldLayout layout)
    {
        if (candidates.Length == 1)
        {
            return candidates;
        }

        using var tables = new DeviceProblem(device, layout);
        return [.. candidates.OrderBy(plan => Time(plan, layout, tables))];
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
