using Fdtd.Core;
using Fdtd.Core.Solver;
using Fdtd.Gpu.Devices;

namespace Fdtd.Gpu;

/// <summary>Opens a back end by the name that <c>--backend</c> takes.</summary>
public static class Backends
{
    internal static IReadOnlyList<string> Names => DeviceCatalog.BackendNames;

    /// <summary>Opens a back end. The caller disposes of it.</summary>
    /// <remarks>
    /// A device is checked against the CPU before it steps a grid. If it fails, the CPU takes over, and a warning goes
    /// to the standard error.
    /// </remarks>
    /// <param name="name">
    /// <c>auto</c> (for each grid, the quicker of the best GPU and the CPU), <c>cpu</c>, <c>cuda</c>, <c>opencl</c>
    /// or <c>ilgpu-cpu</c>.
    /// <c>cuda:1</c> or <c>opencl:1</c> names one device, as <c>fdtd devices</c> numbers them.
    /// </param>
    /// <param name="threads">For the CPU back end; 0 takes every core.</param>
    /// <exception cref="InputException">The name is unknown, or there is no usable device of that kind.</exception>
    public static Backend Open(string name = "auto", int threads = 0) => Open(name, threads, Console.Error.WriteLine);

    /// <summary>Opens a back end, and tells of any GPU that is passed over or gives wrong results.</summary>
    internal static Backend Open(string name, int threads, Action<string> warn) =>
        DeviceCatalog.Installed.Open(name, threads, warn);

    /// <summary>The names, such as <c>cuda:0</c>, of the usable devices that are real GPUs, best first.</summary>
    internal static IReadOnlyList<string> RealGpus() => [.. DeviceCatalog.Installed.RealGpus().Select(gpu => gpu.Id)];
}
