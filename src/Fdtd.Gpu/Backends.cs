using Fdtd.Core;
using Fdtd.Core.Solver;
using Fdtd.Gpu.Devices;

namespace Fdtd.Gpu;

/// <summary>Opens a back end by the name that <c>--backend</c> takes.</summary>
public static class Backends
{
    internal static IReadOnlyList<string> Names => DeviceCatalog.BackendNames;

    /// <summary>Opens a back end. The caller disposes of it.</summary>
    /// <param name="name">
    /// <c>auto</c> (a GPU if there is one and the grid fits it, else the CPU), <c>cpu</c>, <c>cuda</c>, <c>opencl</c>
    /// or <c>ilgpu-cpu</c>.
    /// <c>cuda:1</c> or <c>opencl:1</c> names one device, as <c>fdtd devices</c> numbers them.
    /// </param>
    /// <param name="threads">For the CPU back end; 0 takes every core.</param>
    /// <exception cref="InputException">The name is unknown, or there is no usable device of that kind.</exception>
    public static Backend Open(string name = "auto", int threads = 0) => DeviceCatalog.Installed.Open(name, threads);

    /// <summary>Opens a back end, and tells of any GPU that <c>auto</c> had to pass over.</summary>
    internal static Backend Open(string name, int threads, Action<string> warn) =>
        DeviceCatalog.Installed.Open(name, threads, warn);

    /// <summary>The names, such as <c>cuda:0</c>, of the usable devices that are real GPUs, best first.</summary>
    internal static IReadOnlyList<string> RealGpus() => [.. DeviceCatalog.Installed.RealGpus().Select(gpu => gpu.Id)];
}
