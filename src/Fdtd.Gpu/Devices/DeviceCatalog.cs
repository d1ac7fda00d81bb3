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

    /// <summary>Times a back end for <c>auto</c>.</summary>
    public Func<Backend, DiscreteProblem, double> SecondsPerStep { get; init; } = BackendTimer.SecondsPerStep;

    public static string PassedOver(SimulationException failure) => Followed(failure, "Going on without it.");

    public Backend Open(string name, int threads = 0, Action<string>? warn = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(threads);
        return name == "ilgpu-cpu" ? OpenEmulator()
            : (Backend?)OpenPool(name, warn)?.Lend(threads, ownsPool: true) ?? new CpuBackend(threads);
    }

    /// <summary>Starts the best device of that name, in a pool with its equals. Null stands for the CPU.</summary>
    public DevicePool? OpenPool(string name, Action<string>? warn = null)
    {
        ArgumentNullException.ThrowIfNull(name);
        return name.Split(':') switch
        {
            ["auto"] => PoolOfAny(warn),
            ["cpu"] => null,
            ["ilgpu-cpu"] => PoolOf(new DeviceInfo(name, name, OpenEmulator), [], isAuto: false, warn),
            ["cuda"] or ["cuda", _] => PoolOfNamed(name, "CUDA", Cuda, warn),
            ["opencl"] or ["opencl", _] => PoolOfNamed(name, "OpenCL", OpenCl, warn),
            _ => throw new InputException(
                $"There is no back end '{name}'. Use one of {string.Join(", ", BackendNames)}, "
                + "or one of this machine's devices, such as cuda:0."),
        };
    }

    /// <summary>A method of its own, so that nothing else loads ILGPU.</summary>
    private static GpuBackend OpenEmulator() => new GpuBackend(GpuDevice.Emulated());

    /// <summary>A message that ends with a compile log ends its line too.</summary>
    private static string Followed(SimulationException failure, string advice) =>
        $"{failure.Message}{(failure.Message.EndsWith('\n') ? "" : " ")}{advice}";

    private static IEnumerable<DeviceInfo> BestFirst(DriverReport driver) => driver.Devices
        .Where(device => device.Obstacle is null)
        .OrderByDescending(device => (device.IsGpu, !device.SharesMemory, device.MemoryBytes));

    private DevicePool PoolOfNamed(string name, string kind, DriverReport driver, Action<string>? warn)
    {
        string refusal = $"The back end {name} cannot be used.";
        if (driver.Devices.Count == 0)
        {
            throw new InputException($"{refusal} {driver.Absence} Or use the cpu back end.");
        }

        bool isNumbered = name.Contains(':', StringComparison.Ordinal);
        DeviceInfo best = !isNumbered
            ? BestFirst(driver).FirstOrDefault() ?? driver.Devices[0]
            : driver.Devices.FirstOrDefault(device => device.Id == name) ?? throw new InputException(
                $"There is no device {name}. The {kind} devices are "
                + $"{string.Join(", ", driver.Devices.Select(device => $"{device.Id} ({device.Name})"))}.");
        if (best.Obstacle is not null)
        {
            throw new InputException($"{refusal} {best.Name}: {best.Obstacle} Or use the cpu back end.");
        }

        DeviceInfo[] devices = isNumbered ? [best] : [.. BestFirst(driver).Where(device => device.IsGpu == best.IsGpu)];
        for (int i = 0; ; i++)
        {
            try
            {
                return PoolOf(devices[i], devices[(i + 1)..], isAuto: false, warn);
            }
            catch (SimulationException failure) when (i == devices.Length - 1)
            {
                throw new InputException(Followed(failure, "Update its driver, or use the cpu back end."), failure);
            }
            catch (SimulationException failure)
            {
                warn?.Invoke(PassedOver(failure));
            }
        }
    }

    private DevicePool? PoolOfAny(Action<string>? warn)
    {
        foreach (Lazy<DriverReport> driver in new[] { cuda, openCl })
        {
            DeviceInfo[] gpus = [.. BestFirst(driver.Value).Where(device => device.IsGpu)];
            for (int i = 0; i < gpus.Length; i++)
            {
                try
                {
                    return PoolOf(gpus[i], gpus[(i + 1)..], isAuto: true, warn);
                }
                catch (SimulationException failure)
                {
                    warn?.Invoke(PassedOver(failure));
                }
            }
        }

        return null;
    }

    /// <summary>An integrated GPU gets no share of a card's work, since all would wait for it.</summary>
    private DevicePool PoolOf(DeviceInfo first, DeviceInfo[] rest, bool isAuto, Action<string>? warn) =>
        new(StartedDevice.Start(first, warn), rest.Where(other => other.SharesMemory == first.SharesMemory), warn)
        {
            IsAuto = isAuto,
            SecondsPerStep = SecondsPerStep,
        };
}
