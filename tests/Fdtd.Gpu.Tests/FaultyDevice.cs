using Fdtd.Gpu.Kernels;
using Fdtd.Gpu.Stepping;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.OpenCL;

namespace Fdtd.Gpu.Tests;

/// <summary>The emulator, with as little memory as a test likes and a driver that fails when told to.</summary>
internal sealed class FaultyDevice() : GpuDevice("cuda:0", Emulator)
{
    private KernelSet? sound;

    /// <summary>The memory that it says it has.</summary>
    public long ClaimedBytes { get; set; } = long.MaxValue;

    /// <summary>The memory that it can really give.</summary>
    public long TrueBytes { get; set; } = long.MaxValue;

    public long BufferBytes { get; set; } = long.MaxValue;

    public int Waits { get; set; }

    public int FailsAtWait { get; set; } = int.MaxValue;

    public override long FreeBytes => ClaimedBytes - HeldBytes;

    public override long LargestBufferBytes => BufferBytes;

    /// <summary>Makes kernels step plain air with a speed of sound that is a twentieth of a percent too high.</summary>
    public void Miscalculate(bool tiles, bool steps)
    {
        static ProblemView Off(ProblemView problem, bool isOff) =>
            isOff ? problem with { Air = problem.Air with { Gain = 1.001f * problem.Air.Gain } } : problem;

        KernelSet right = sound ??= Kernels;
        Kernels = right with
        {
            Tile = (stream, config, problem, source, target, plain, launch) =>
                right.Tile(stream, config, Off(problem, tiles), source, target, plain, launch),
            Step = (stream, config, problem, planes, plain, step) =>
                right.Step(stream, config, Off(problem, steps), planes, plain, step),
            SecondPass = (stream, config, problem, planes, u, plain, step) =>
                right.SecondPass(stream, config, Off(problem, steps), planes, u, plain, step),
        };
    }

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
