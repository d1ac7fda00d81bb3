using Fdtd.Core;
using Fdtd.Core.Solver;
using Fdtd.Gpu.Stepping;

namespace Fdtd.Gpu.Devices;

/// <summary>Chooses among the drivers' devices. Each driver is queried only once, when it is needed.</summary>
internal sealed class DeviceCatalog(Func<DriverReport> findCuda, Func<DriverReport> findOpenCl)
{
    private readonly Lazy<DriverReport> cuda = new(findCuda);
    private readonly Lazy<DriverReport> openCl = new(findOpenCl);

    public static IReadOnlyList<string> BackendNames { get; } = ["auto", "cpu", "cuda", "opencl", "ilgpu-cpu"];

    public static DeviceCatalog Installed { get; } = new(CudaDriver.Find, OpenClDriver.Find);

    public DriverReport Cuda => cuda.Value;

    public DriverReport OpenCl => openCl.Value;

    /// <summary>The usable GPUs in the order that <c>auto</c> tries them.</summary>
    public IEnumerable<DeviceInfo> RealGpus() =>
        new[] { cuda, openCl }.SelectMany(driver => BestFirst(driver.Value)).Where(device => device.IsGpu);

    public Backend Open(string name, int threads = 0, Action<string>? warn = null)
    {
        ArgumentNullException.ThrowIfNull(name);
        return name.Split(':') switch
        {
            ["auto"] => OpenAny(threads, warn),
            ["cpu"] => new CpuBackend(threads),
            ["ilgpu-cpu"] => new GpuBackend(GpuDevice.Emulated()),
            ["cuda"] or ["cuda", _] => OpenNamed(name, "CUDA", Cuda),
            ["opencl"] or ["opencl", _] => OpenNamed(name, "OpenCL", OpenCl),
            _ => throw new InputException(
                $"There is no back end '{name}'. Use one of {string.Join(", ", BackendNames)}, "
                + "or one of this machine's devices, such as cuda:0."),
        };
    }

    private static IEnumerable<DeviceInfo> BestFirst(DriverReport driver) => driver.Devices
        .Where(device => device.Obstacle is null)
        .OrderByDescending(device => (device.IsGpu, !device.SharesMemory, device.MemoryBytes));

    private static Backend OpenNamed(string name, string kind, DriverReport driver)
    {
        string refusal = $"The back end {name} cannot be used.";
        if (driver.Devices.Count == 0)
        {
            throw new InputException($"{refusal} {driver.Absence} Or use the cpu back end.");
        }

        DeviceInfo device = !name.Contains(':', StringComparison.Ordinal)
            ? BestFirst(driver).FirstOrDefault() ?? driver.Devices[0]
            : driver.Devices.FirstOrDefault(device => device.Id == name) ?? throw new InputException(
                $"There is no device {name}. The {kind} devices are "
                + $"{string.Join(", ", driver.Devices.Select(device => $"{device.Id} ({device.Name})"))}.");
        if (device.Obstacle is not null)
        {
            throw new InputException($"{refusal} {device.Name}: {device.Obstacle} Or use the cpu back end.");
        }

        try
        {
            return device.Open();
        }
        catch (SimulationException failure)
        {
            throw new InputException($"{failure.Message} Update its driver, or use the cpu back end.", failure);
        }
    }

    private Backend OpenAny(int threads, Action<string>? warn)
    {
        foreach (DeviceInfo gpu in RealGpus())
        {
            try
            {
                return new AutoBackend(gpu.Open(), threads, warn);
            }
            catch (SimulationException failure)
            {
                warn?.Invoke($"{failure.Message} Going on without it.");
            }
        }

        return new CpuBackend(threads);
    }
}
