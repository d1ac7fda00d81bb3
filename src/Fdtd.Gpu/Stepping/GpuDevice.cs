using Fdtd.Core;
using Fdtd.Gpu.Kernels;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Fdtd.Gpu.Stepping;

/// <summary>A started device with its kernels. Tests override the virtual members to make it small, or fail.</summary>
internal class GpuDevice : IDisposable
{
    private readonly Context context;

    /// <exception cref="SimulationException">The device did not start, or a kernel did not compile.</exception>
    public GpuDevice(string id, Device device, Func<CompiledKernel, CompiledKernel>? adapt = null)
    {
        Kind = id.Split(':')[0];
        Title = $"{device.Name.Trim()} ({id})";

        // Each device has its own context, since a failed compilation can spoil one.
        context = KernelSet.CreateContext();
        using var log = new CompileLog();
        try
        {
            Accelerator = device.CreateAccelerator(context);
            Kernels = new KernelSet(Accelerator, adapt);
        }
        catch (Exception failure)
            when (failure is AcceleratorException or NotSupportedException or InternalCompilerException)
        {
            Dispose();
            string said = log.Text is "" ? "" : $" Its compiler said:\n{log.Text}\n";
            throw new SimulationException($"{Title} could not be started: {Cause(failure)}.{said}", failure);
        }
    }

    /// <summary>ILGPU's CPU accelerator, which runs each thread of a group as a thread of the host.</summary>
    public static Device Emulator =>
        new CPUDevice(numThreadsPerWarp: 2, numWarpsPerMultiprocessor: 1, numMultiprocessors: 1);

    public string Kind { get; }

    public string Title { get; }

    public Accelerator Accelerator { get; }

    public KernelSet Kernels { get; protected set; }

    /// <summary>Whether the driver has reported an error, after which this context may be of no more use.</summary>
    public bool HasFailed { get; set; }

    public bool IsCpu => Accelerator is CPUAccelerator
        || (Accelerator is CLAccelerator cl && cl.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_CPU));

    /// <summary>The bytes that live fields hold.</summary>
    public long HeldBytes { get; set; }

    /// <summary>Only CUDA tells what other programs hold.</summary>
    public virtual long FreeBytes => Accelerator switch
    {
        CudaAccelerator cuda => cuda.GetFreeMemory(),
        CPUAccelerator => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes - HeldBytes,
        _ => Accelerator.MemorySize - HeldBytes,
    };

    public virtual long LargestBufferBytes => Accelerator is CLAccelerator cl
        ? cl.Device.GetDeviceInfo<long>(CLDeviceInfoType.CL_DEVICE_MAX_MEM_ALLOC_SIZE)
        : long.MaxValue;

    public static GpuDevice Emulated() => new("ilgpu-cpu", Emulator);

    /// <summary>The driver's own word for a failure.</summary>
    public static string Cause(Exception failure) =>
        failure is CLException cl ? cl.Error.ToString() : failure.GetBaseException().Message.TrimEnd('.');

    public static bool IsOutOfMemory(Exception failure) => failure switch
    {
        CudaException cuda => cuda.Error == nameof(CudaError.CUDA_ERROR_OUT_OF_MEMORY),
        CLException cl => cl.Error is CLError.CL_MEM_OBJECT_ALLOCATION_FAILURE or CLError.CL_INVALID_BUFFER_SIZE
            or CLError.CL_OUT_OF_HOST_MEMORY,
        _ => failure is OutOfMemoryException,
    };

    /// <summary>Disposes of a resource and ignores a lost device's error, which would hide the first one.</summary>
    public static void Release(IDisposable? resource)
    {
        try
        {
            resource?.Dispose();
        }
        catch (AcceleratorException)
        {
            // The driver frees what a lost device held.
        }
    }

    public virtual MemoryBuffer1D<T, Stride1D.Dense> Allocate<T>(long length)
        where T : unmanaged => Accelerator.Allocate1D<T>(length);

    /// <summary>Waits for all that was launched. A failure on the device shows here.</summary>
    public virtual void Synchronize() => Accelerator.DefaultStream.Synchronize();

    public void Dispose()
    {
        Release(Accelerator);
        Release(context);
        GC.SuppressFinalize(this);
    }
}
