using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;

namespace Fdtd.Gpu.Kernels;

/// <summary>What ILGPU 1.5.3 has no setting for.</summary>
/// <remarks>
/// One more fault is avoided rather than mended: <c>a ? −1 : b ? 1 : 0</c> is compiled as if it were a bool, so −1
/// becomes 1. The CPU accelerator runs the IL itself and hides such faults; .ci/opencl finds them.
/// </remarks>
internal static class IlgpuWorkarounds
{
    public const string BothFences = "CLK_GLOBAL_MEM_FENCE | CLK_LOCAL_MEM_FENCE";

    // ILGPU writes −1 as 4294967295, and some drivers would print a warning about that on the user's terminal.
    private const string OpenClPreamble = """
        #pragma OPENCL FP_CONTRACT OFF
        #pragma clang diagnostic ignored "-Wconstant-conversion"

        """;

    /// <summary>
    /// Hands ILGPU a driver library that is already loaded. It asks for libcuda.so and libOpenCL.so, but those links
    /// come with development packages: a driver, or a container, has only the versioned names.
    /// </summary>
    public static void Supply(string name, nint library)
    {
        System.Reflection.Assembly ilgpu = typeof(Context).Assembly;
        AssemblyLoadContext.GetLoadContext(ilgpu)!.ResolvingUnmanagedDll +=
            (assembly, wanted) => assembly == ilgpu && wanted == name ? library : 0;
    }

    /// <summary>
    /// Forbids the driver to fuse a product with a sum. It may fuse differently in each kernel, and a resumed run
    /// would then change its bits whenever the timing chose the other kernel. Also makes OpenCL's barriers fence shared
    /// memory: ILGPU fences global memory alone, and tiles would then race on AMD's and Intel's GPUs.
    /// </summary>
    public static CompiledKernel Mended(CompiledKernel kernel) => kernel switch
    {
        // A product with a stated rounding is never fused.
        PTXCompiledKernel ptx => NewPtxKernel(
            ptx.Context,
            EntryPointOf(ptx),
            ptx.Info,
            ptx.PTXAssembly.Replace("\tmul.f32", "\tmul.rn.f32", StringComparison.Ordinal)),
        CLCompiledKernel cl => WithSource(
            cl, OpenClPreamble + cl.Source.Replace("CLK_GLOBAL_MEM_FENCE", BothFences, StringComparison.Ordinal)),
        _ => kernel,
    };

    public static CLCompiledKernel WithSource(CLCompiledKernel kernel, string source) =>
        new(kernel.Context, (SeparateViewEntryPoint)EntryPointOf(kernel), kernel.Info, source, kernel.CVersion);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_EntryPoint")]
    private static extern EntryPoint EntryPointOf(CompiledKernel kernel);

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    private static extern PTXCompiledKernel NewPtxKernel(
        Context context, EntryPoint entryPoint, CompiledKernel.KernelInfo? info, string assembly);
}
