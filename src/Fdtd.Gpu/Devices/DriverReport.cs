using Fdtd.Core.Solver;

namespace Fdtd.Gpu.Devices;

/// <summary>What a driver offers.</summary>
/// <param name="Devices">All its devices, including those that cannot be used.</param>
/// <param name="Absence">If there are none: why, and the cure.</param>
internal sealed record DriverReport(IReadOnlyList<DeviceInfo> Devices, string? Absence = null)
{
    public static DriverReport None(string why) => new([], why);
}

/// <summary>A device that a driver lists.</summary>
/// <param name="Id">As <c>--backend</c> takes it: <c>cuda:0</c>.</param>
/// <param name="Open">Starts the device and compiles the kernels, or throws a SimulationException.</param>
internal sealed record DeviceInfo(string Id, string Name, Func<Backend> Open)
{
    public bool IsGpu { get; init; }

    /// <summary>Whether its memory is the host's, as an integrated GPU's is.</summary>
    public bool SharesMemory { get; init; }

    public long MemoryBytes { get; init; }

    /// <summary>The driver and its version.</summary>
    public string Driver { get; init; } = "";

    /// <summary>If it cannot be used: why, and the cure.</summary>
    public string? Obstacle { get; init; }
}
