using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Fdtd.Gpu.Kernels;
using Fdtd.Gpu.Stepping;
using ILGPU.Runtime.OpenCL;

namespace Fdtd.Gpu.Devices;

/// <summary>Lists the devices of every installed OpenCL driver.</summary>
internal static class OpenClDriver
{
    private const string Cure = "the OpenCL driver of your card's maker.";

    public static unsafe DriverReport Find()
    {
        if (OperatingSystem.IsMacOS())
        {
            return DriverReport.None("The OpenCL of macOS is version 1.2, which is too old: 2.0 is needed.");
        }

        string[] files = OperatingSystem.IsWindows() ? ["OpenCL.dll"] : ["libOpenCL.so.1", "libOpenCL.so"];
        nint library = DriverLibrary.Load(files);
        if (library == 0 || !NativeLibrary.TryGetExport(library, "clGetPlatformIDs", out nint countPlatforms))
        {
            string loader = OperatingSystem.IsWindows() ? "" : "it (ocl-icd-libopencl1 on Debian and Ubuntu) and ";
            return DriverReport.None($"There is no OpenCL loader: {files[0]} was not found. Install {loader}{Cure}");
        }

        uint platforms = 0;
        int status = ((delegate* unmanaged<uint, nint, uint*, int>)countPlatforms)(0, 0, &platforms);
        return status == 0 && platforms > 0
            ? List(library)
            : DriverReport.None($"The OpenCL loader is there, but it has no driver. Install {Cure}");
    }

    /// <summary>Why ILGPU's code would not compile on a device, if it would not.</summary>
    public static string? ObstacleOf(Version version, bool hasGenericAddressSpace) =>
        version.Major < 2 ? $"Its OpenCL {version} is too old: 2.0 is needed. Update the driver."
        : hasGenericAddressSpace ? null
        : $"Its OpenCL {version} driver lacks the generic address space. "
            + "Update the driver, or use cuda on an NVIDIA card.";

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static DriverReport List(nint library)
    {
        IlgpuWorkarounds.Supply("OpenCL", library);
        DeviceInfo[] devices = [.. CLDevice.GetDevices(_ => true).Cast<CLDevice>().Select(Describe)];
        return devices.Length > 0
            ? new DriverReport(devices)
            : DriverReport.None("The OpenCL drivers list no device. Check clinfo, and that you may use /dev/dri.");
    }

    private static DeviceInfo Describe(CLDevice device, int index)
    {
        const CLDeviceInfoType HostUnifiedMemory = (CLDeviceInfoType)0x1035;
        string id = $"opencl:{index}";
        var version = new Version(device.DeviceVersion.Major, device.DeviceVersion.Minor);
        return new DeviceInfo(id, device.Name.Trim(), () => new GpuBackend(new GpuDevice(id, device)))
        {
            IsGpu = device.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU),
            SharesMemory = device.GetDeviceInfo(HostUnifiedMemory, out int shares) == CLError.CL_SUCCESS && shares != 0,
            MemoryBytes = device.MemorySize,
            Driver = $"{device.PlatformName}, OpenCL {version}",
            Obstacle = ObstacleOf(version, device.Capabilities.GenericAddressSpace),
        };
    }
}
