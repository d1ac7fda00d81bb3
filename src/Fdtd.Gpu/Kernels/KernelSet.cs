using System.Reflection;
using System.Runtime.CompilerServices;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Runtime;

// ILGPU emits its launchers into this assembly, and they take the kernels' internal types.
[assembly: InternalsVisibleTo(Context.RuntimeAssemblyName)]

namespace Fdtd.Gpu.Kernels;

/// <summary>All the kernels, compiled for one accelerator, which owns them.</summary>
internal sealed record KernelSet
{
    /// <param name="accelerator">The device.</param>
    /// <param name="adapt">Rewrites each kernel, for a checker that cannot take it as it is.</param>
    public KernelSet(Accelerator accelerator, Func<CompiledKernel, CompiledKernel>? adapt = null)
    {
        Kernel Load(Delegate kernel)
        {
            CompiledKernel compiled = Compile(accelerator.GetBackend(), kernel.Method);
            return accelerator.LoadKernel(adapt?.Invoke(compiled) ?? compiled);
        }

        Kernel step = Load(StepKernel.Run);
        Kernel tile = Load(TileKernel.Run);
        Kernel firstPass = Load(FirstPassKernel.Run);
        Kernel secondPass = Load(SecondPassKernel.Run);
        Kernel receive = Load(ReceiverKernel.Run);
        Step = step.CreateLauncherDelegate<StepLauncher>();
        Tile = tile.CreateLauncherDelegate<TileLauncher>();
        FirstPass = firstPass.CreateLauncherDelegate<FirstPassLauncher>();
        SecondPass = secondPass.CreateLauncherDelegate<SecondPassLauncher>();
        Receive = receive.CreateLauncherDelegate<ReceiverLauncher>();

        // A kernel's registers can allow fewer threads than the device does. The CPU accelerator always suggests 1.
        MaxThreads = accelerator.AcceleratorType == AcceleratorType.CPU
            ? accelerator.MaxNumThreadsPerGroup
            : new[] { step, tile, firstPass, secondPass, receive }.Min(accelerator.EstimateGroupSize);
    }

    public delegate void StepLauncher(
        AcceleratorStream stream,
        KernelConfig config,
        ProblemView problem,
        Planes planes,
        ArrayView<int> plainGroups,
        int step);

    public delegate void TileLauncher(
        AcceleratorStream stream,
        KernelConfig config,
        ProblemView problem,
        Planes source,
        Planes target,
        ArrayView<int> plainGroups,
        TileLaunch launch);

    public delegate void FirstPassLauncher(
        AcceleratorStream stream,
        KernelConfig config,
        ProblemView problem,
        Planes planes,
        ArrayView<float> u,
        ArrayView<int> plainGroups);

    public delegate void SecondPassLauncher(
        AcceleratorStream stream,
        KernelConfig config,
        ProblemView problem,
        Planes planes,
        ArrayView<float> u,
        ArrayView<int> plainGroups,
        int step);

    public delegate void ReceiverLauncher(
        AcceleratorStream stream,
        KernelConfig config,
        ReceiverView receivers,
        ArrayView<float> trace,
        int tracedCells,
        int steps);

    public StepLauncher Step { get; init; }

    public TileLauncher Tile { get; init; }

    public FirstPassLauncher FirstPass { get; }

    public SecondPassLauncher SecondPass { get; init; }

    public ReceiverLauncher Receive { get; }

    /// <summary>A group size that every kernel can be launched with.</summary>
    public int MaxThreads { get; }

    /// <summary>A context with the compiler settings that the kernels are tested with.</summary>
    public static Context CreateContext() =>
        Context.Create(builder => builder.Optimize(OptimizationLevel.O1).Inlining(InliningMode.Aggressive));

    public static CompiledKernel Compile(Backend compiler, MethodInfo kernel) =>
        IlgpuWorkarounds.Mended(
            compiler.Compile(EntryPointDescription.FromExplicitlyGroupedKernel(kernel), KernelSpecialization.Empty));
}
