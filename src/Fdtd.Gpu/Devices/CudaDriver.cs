using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Fdtd.Gpu.Kernels;
using Fdtd.Gpu.Stepping;
using ILGPU.Backends.PTX;
using ILGPU.Runtime.Cuda;

namespace Fdtd.Gpu.Devices;

/// <summary>Lists NVIDIA's cards.</summary>
internal static class CudaDriver
{
    public static unsafe DriverReport Find()
    {
        string[] files = OperatingSystem.IsWindows()
            ? ["nvcuda.dll"]
            : ["libcuda.so.1", "libcuda.so", "/usr/lib/wsl/lib/libcuda.so.1"];
        nint library = DriverLibrary.Load(files);
        if (library == 0 || !NativeLibrary.TryGetExport(library, "cuInit", out nint initialise))
        {
            return DriverReport.None(
                $"There is no NVIDIA driver: {files[0]} was not found. "
                + "Install the driver; the CUDA toolkit is not needed.");
        }

        // ILGPU hides why a driver does not start, so it is asked here first.
        int status = ((delegate* unmanaged<uint, int>)initialise)(0);
        return status == 0 ? List(library) : DriverReport.None(Explain(status));
    }

    /// <summary>The meaning of a status from cuInit.</summary>
    public static string Explain(int status) => status switch
    {
        34 => "Only the CUDA toolkit's stub of the NVIDIA driver was found. Install the driver.",
        100 => "The NVIDIA driver sees no card. Check nvidia-smi and CUDA_VISIBLE_DEVICES; a container or a cluster "
            + "job has to ask for a GPU.",
        803 or 804 => "The NVIDIA driver's library does not match its kernel module. "
            + "Restart the machine after an update.",
        _ => $"The NVIDIA driver did not start (CUDA error {status}). Check that nvidia-smi works.",
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static DriverReport List(nint library)
    {
        IlgpuWorkarounds.Supply("cuda", library);
        DeviceInfo[] devices = [.. CudaDevice.GetDevices(_ => true).Cast<CudaDevice>().Select(Describe)];
        return devices.Length > 0
            ? new DriverReport(devices)
            : DriverReport.None("The NVIDIA driver lists no card. One below compute capability 3.0 is too old.");
    }

    private static DeviceInfo Describe(CudaDevice device)
    {
        string id = $"cuda:{device.DeviceId}";
        bool supported = device.InstructionSet is { } set && PTXCodeGenerator.SupportedInstructionSets.Contains(set);
        return new DeviceInfo(id, device.Name, () => new GpuBackend(new GpuDevice(id, device)))
        {
            IsGpu = true,
            MemoryBytes = device.MemorySize,
            Driver = $"CUDA {device.DriverVersion}, {device.Architecture}",
            Obstacle = supported ? null : $"Its driver (CUDA {device.DriverVersion}) is too old. Update the driver.",
        };
    }
}
