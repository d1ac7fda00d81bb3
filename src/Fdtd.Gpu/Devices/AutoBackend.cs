using Fdtd.Core;
using Fdtd.Core.Solver;

namespace Fdtd.Gpu.Devices;

/// <summary>
/// What <c>auto</c> opens where there is a GPU: that GPU, and the CPU for a grid that does not fit it.
/// </summary>
/// <param name="gpu">Disposed of with this back end.</param>
/// <param name="threads">For the CPU; 0 takes every core.</param>
/// <param name="warn">Is told once that the CPU has taken over.</param>
internal sealed class AutoBackend(Backend gpu, int threads, Action<string>? warn) : Backend
{
    private CpuBackend? cpu;
    private bool hasUsedGpu;

    /// <summary>
    /// The largest grid takes the most time, so a run that needed the CPU at all counts as the CPU's.
    /// </summary>
    public override string Name => (cpu ?? gpu).Name;

    public override string Device =>
        cpu is not null && hasUsedGpu ? $"{cpu.Device}; for smaller grids {gpu.Device}" : (cpu ?? gpu).Device;

    internal override IField Load(DiscreteProblem problem)
    {
        try
        {
            IField field = gpu.Load(problem);
            hasUsedGpu = true;
            return field;
        }
        catch (InputException tooLarge) when (tooLarge.InnerException is InsufficientMemoryException cause)
        {
            if (cpu is null)
            {
                warn?.Invoke($"{cause.Message} It runs on the CPU.");
                cpu = new CpuBackend(threads);
            }

            return cpu.Load(problem);
        }
    }

    private protected override void Release()
    {
        gpu.Dispose();
        cpu?.Dispose();
    }
}
