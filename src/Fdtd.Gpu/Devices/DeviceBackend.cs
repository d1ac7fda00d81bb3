using Fdtd.Core;
using Fdtd.Core.Solver;
using Fdtd.Gpu.Stepping;

namespace Fdtd.Gpu.Devices;

/// <summary>
/// A device as users get it, with the CPU behind it. The CPU takes over from a device that fails its self-check. For
/// <c>auto</c> it also takes a grid that it steps more quickly, or that does not fit the device.
/// </summary>
/// <param name="threads">For the CPU; 0 takes every core.</param>
/// <param name="ownsPool">Whether the pool's other devices are for this back end alone, and end with it.</param>
internal sealed class DeviceBackend(DevicePool pool, StartedDevice device, int threads, bool ownsPool) : Backend
{
    private const string OnCpu = "cpu";
    private const string OnGpu = "gpu";

    /// <summary>A larger grid fills any GPU, and timing it on the CPU would take seconds.</summary>
    private const long MaxTimedCells = 4_000_000;

    private readonly CpuBackend cpu = new(threads);
    private readonly Dictionary<string, string> choices = [];
    private long mostCellsOnCpu;
    private long mostCellsOnGpu;
    private bool hasWarnedOfSize;
    private bool isReleased;

    /// <summary>A run counts as that of the processor with its largest grid, which takes the most time.</summary>
    public override string Name => Major.Name;

    public override string Device => Math.Min(mostCellsOnCpu, mostCellsOnGpu) == 0
        ? Major.Device
        : $"{Major.Device}; for smaller grids {(Major == cpu ? Gpu : cpu).Device}";

    public Backend Gpu => device.Backend;

    public bool ChoosesByTiming { get; set; } = pool.IsAuto;

    public bool HasUsedCpu => mostCellsOnCpu > 0;

    internal override Dictionary<string, string>? Choices => ChoosesByTiming ? choices : null;

    internal override int SpareDevices => ownsPool ? pool.Size - 1 : 0;

    private Backend Major => HasUsedCpu && mostCellsOnCpu >= mostCellsOnGpu ? cpu : Gpu;

    internal override Backend? OpenSpareDevice() => pool.TryTake() is { } spare
        ? new DeviceBackend(pool, spare, threads, ownsPool: false) { ChoosesByTiming = false }
        : null;

    internal override IField Load(DiscreteProblem problem)
    {
        try
        {
            if (!ChoosesByTiming || Choose(problem) != OnCpu)
            {
                IField field = Gpu.Load(problem);
                mostCellsOnGpu = Math.Max(mostCellsOnGpu, problem.Cells);
                return field;
            }
        }
        catch (WrongResultException)
        {
            // The check has given its warning.
        }
        catch (InputException large) when (pool.IsAuto && large.InnerException is InsufficientMemoryException cause)
        {
            if (!hasWarnedOfSize)
            {
                pool.Warn($"{cause.Message} It runs on the CPU.");
            }

            hasWarnedOfSize = true;
        }

        mostCellsOnCpu = Math.Max(mostCellsOnCpu, problem.Cells);
        return cpu.Load(problem);
    }

    private protected override void Release()
    {
        if (isReleased)
        {
            return;
        }

        isReleased = true;
        cpu.Dispose();
        pool.Return(device);
        if (ownsPool)
        {
            pool.Dispose();
        }
    }

    private string Choose(DiscreteProblem problem)
    {
        string grid = FormattableString.Invariant($"{problem.Nx} x {problem.Ny}");
        if (!choices.TryGetValue(grid, out string? choice))
        {
            choices[grid] = choice = problem.Cells <= MaxTimedCells && IsCpuQuicker(problem) ? OnCpu : OnGpu;
        }

        return choice;
    }

    private bool IsCpuQuicker(DiscreteProblem problem)
    {
        (ProblemShape, int) key = (ProblemShape.Of(problem), cpu.Threads);
        if (!device.IsCpuQuicker.TryGetValue(key, out bool isQuicker))
        {
            isQuicker = pool.SecondsPerStep(Gpu, problem) > pool.SecondsPerStep(cpu, problem);
            device.IsCpuQuicker[key] = isQuicker;
        }

        return isQuicker;
    }
}
