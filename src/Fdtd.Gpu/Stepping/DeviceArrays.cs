using ILGPU;
using ILGPU.Runtime;

namespace Fdtd.Gpu.Stepping;

/// <summary>Device arrays that are freed together. None is empty, since drivers refuse empty buffers.</summary>
internal sealed class DeviceArrays(GpuDevice device) : IDisposable
{
    private readonly List<MemoryBuffer> buffers = [];

    public ArrayView<T> Zeros<T>(long length)
        where T : unmanaged
    {
        MemoryBuffer1D<T, Stride1D.Dense> buffer = device.Allocate<T>(Math.Max(1, length));
        buffers.Add(buffer);
        device.HeldBytes += buffer.LengthInBytes;
        buffer.MemSetToZero();
        return buffer.View.BaseView;
    }

    public ArrayView<T> Upload<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        ArrayView<T> view = Zeros<T>(values.Length);
        Put(values, view, 0);
        return view;
    }

    public void Put<T>(ReadOnlySpan<T> values, ArrayView<T> view, long start)
        where T : unmanaged
    {
        if (!values.IsEmpty)
        {
            view.SubView(start, values.Length).CopyFromCPU(device.Accelerator.DefaultStream, values);
        }
    }

    public void Get(ArrayView<float> view, long start, Span<float> values)
    {
        if (!values.IsEmpty)
        {
            view.SubView(start, values.Length).CopyToCPU(device.Accelerator.DefaultStream, values);
        }
    }

    public void Dispose()
    {
        foreach (MemoryBuffer buffer in buffers)
        {
            device.HeldBytes -= buffer.LengthInBytes;
            GpuDevice.Release(buffer);
        }

        buffers.Clear();
    }
}
