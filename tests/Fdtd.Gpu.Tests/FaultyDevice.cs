using Fdtd.Gpu.Stepping;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.OpenCL;

namespace Fdtd.Gpu.Tests;

/// <summary>The emulator, with as little memory as a test likes and a driver that fails when told to.</summary>
internal sealed class FaultyDevice() : GpuDevice("cuda:0", Emulator)
{
    /// <summary>The memory that it says it has.</summary>
    public long ClaimedBytes { get; set; } = long.MaxValue;

    /// <summary>The memory that it can really give.</summary>
    public long TrueBytes { get; set; } = long.MaxValue;

    public long BufferBytes { get; set; } = long.MaxValue;

    public int Waits { get; set; }

    public int FailsAtWait { get; set; } = int.MaxValue;

    public override long FreeBytes => ClaimedBytes - HeldBytes;

    public override long LargestBufferBytes => BufferBytes;

    public override MemoryBuffer1D<T, Stride1D.Dense> Allocate<T>(long length) =>
        HeldBytes + (length * Interop.SizeOf<T>()) > TrueBytes
            ? throw new CLException(CLError.CL_MEM_OBJECT_ALLOCATION_FAILURE)
            : base.Allocate<T>(length);

    public override void Synchronize()
    {
        base.Synchronize();
        if (++Waits == FailsAtWait)
        {
            throw new CLException(CLError.CL_OUT_OF_RESOURCES);
        }
    }
}
