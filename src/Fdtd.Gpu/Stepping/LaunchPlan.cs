using Fdtd.Core.Solver;
using Fdtd.Gpu.Kernels;
using ILGPU;
using ILGPU.Runtime;

namespace Fdtd.Gpu.Stepping;

/// <summary>A kernel and the shape of its launches. Every plan gives the same bits.</summary>
internal sealed record LaunchPlan
{
    private LaunchPlan(int groupWidth, int groupHeight, int width, int height, int steps) =>
        (GroupWidth, GroupHeight, Width, Height, Steps) = (groupWidth, groupHeight, width, height, steps);

    public int GroupWidth { get; }

    public int GroupHeight { get; }

    /// <summary>The width of the region that one thread group steps.</summary>
    public int Width { get; }

    public int Height { get; }

    /// <summary>The steps that one launch takes.</summary>
    public int Steps { get; }

    public bool IsTiled => Steps > 1;

    /// <summary>
    /// The traffic to device memory in plain air with no viscosity. A step reads p and p⁻ and writes p⁺; a tile reads
    /// both planes with its halo and writes both without.
    /// </summary>
    public double BytesPerCellUpdate => sizeof(float) * (IsTiled
        ? 2.0 * (((Width + (2 * Steps)) * (Height + (2 * Steps))) + (Width * Height)) / (Width * Height * Steps)
        : 3);

    public static LaunchPlan Stepwise(int groupWidth, int groupHeight) =>
        new(groupWidth, groupHeight, groupWidth, groupHeight, 1);

    /// <summary>A plan for <see cref="TileKernel"/>, whose frame is a tile with its halo.</summary>
    public static LaunchPlan Tiled(
        int groupWidth, int groupHeight, int steps, int frameWidth = 64, int frameHeight = 32)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(frameWidth * frameHeight, TileKernel.MaxCells);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(4 * steps, Math.Min(frameWidth, frameHeight));
        return new(groupWidth, groupHeight, frameWidth - (2 * steps), frameHeight - (2 * steps), steps);
    }

    /// <summary>The plans to time on a device. They are few, since some drivers recompile for each size.</summary>
    public static LaunchPlan[] For(GpuDevice device)
    {
        Accelerator accelerator = device.Accelerator;

        // On a CPU a group of one thread is a plain loop, with no barriers to emulate.
        LaunchPlan[] plans = accelerator.AcceleratorType == AcceleratorType.CPU ? [Tiled(1, 1, 4), Stepwise(1, 1)]
            : device.IsCpu ? [Stepwise(32, 2), Stepwise(64, 4), Tiled(1, 1, 4), Tiled(1, 1, 8)]
            : ForGpus();
        int maxThreads = device.Kernels.MaxThreads;
        bool CanLaunch(LaunchPlan plan) => plan.GroupWidth * plan.GroupHeight <= maxThreads
            && plan.GroupWidth <= accelerator.MaxGroupSize.X
            && plan.GroupHeight <= accelerator.MaxGroupSize.Y;
        return [.. plans.Where(CanLaunch).DefaultIfEmpty(Stepwise(maxThreads, 1))];
    }

    /// <summary>Rows of whole warps, in groups of 64 to 512 threads.</summary>
    public static LaunchPlan[] ForGpus() =>
    [
        Stepwise(32, 2), Stepwise(32, 8), Stepwise(64, 4), Stepwise(128, 4),
        Tiled(32, 8, 4, frameWidth: 32), Tiled(64, 4, 4), Tiled(64, 4, 8), Tiled(64, 8, 4), Tiled(64, 8, 8),
    ];

    /// <summary>The groups that cover the cells inside the ring. The fitted scheme adds ring and twins.</summary>
    public Index2D GroupsFor(DiscreteProblem problem)
    {
        (int columns, int rows) =
            problem.Fitted is null ? (problem.Nx - 1, problem.Ny - 1) : (problem.Nx, FieldLayout.RowsOf(problem));
        return new((columns + Width - 1) / Width, (rows + Height - 1) / Height);
    }

    public override string ToString() => IsTiled
        ? $"{Steps} steps a launch on {Width} x {Height} cells, groups of {GroupWidth} x {GroupHeight}"
        : $"1 step a launch, groups of {GroupWidth} x {GroupHeight}";
}
