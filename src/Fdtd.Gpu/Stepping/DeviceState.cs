using Fdtd.Core.Solver;
using Fdtd.Gpu.Kernels;
using ILGPU;
using ILGPU.Runtime;

namespace Fdtd.Gpu.Stepping;

/// <summary>A field's state on the device, in the form that one plan needs, and the launches that step it.</summary>
internal sealed class DeviceState : IDisposable
{
    private readonly GpuDevice device;
    private readonly DiscreteProblem problem;
    private readonly DeviceArrays arrays;
    private readonly ProblemView view;
    private readonly ArrayView<int> plainGroups;
    private readonly ArrayView<float> u;
    private readonly KernelConfig config;
    private readonly int copyLength;
    private Planes current;
    private Planes spare;
    private int side;

    public DeviceState(GpuDevice device, FieldLayout layout, ProblemView tables, LaunchPlan plan)
    {
        (this.device, problem, Plan) = (device, layout.Problem, plan);
        copyLength = (int)FieldLayout.CopyLength(problem);
        config = new KernelConfig(plan.GroupsFor(problem), new Index2D(plan.GroupWidth, plan.GroupHeight));
        arrays = new DeviceArrays(device);
        try
        {
            current = NewPlanes(tables.Pitch);
            spare = plan.IsTiled ? NewPlanes(tables.Pitch) : default;
            u = problem.Fitted is null ? default : arrays.Zeros<float>(FieldLayout.PlaneLength(problem));
            view = tables with
            {
                Memories = arrays.Zeros<float>((long)copyLength * (plan.IsTiled ? TileKernel.MemoryCopies : 1)),
            };
            plainGroups = arrays.Upload<int>(layout.Cells.PlainGroups(plan));
        }
        catch
        {
            arrays.Dispose();
            throw;
        }
    }

    public LaunchPlan Plan { get; }

    /// <summary>Queues the steps of one block without waiting for them, and gives the number of launches.</summary>
    public int Launch(int steps)
    {
        AcceleratorStream stream = device.Accelerator.DefaultStream;
        int launches = 0;
        for (int step = 0; step < steps; step += Plan.Steps, launches++)
        {
            if (Plan.IsTiled)
            {
                int count = Math.Min(Plan.Steps, steps - step);
                var launch = new TileLaunch(Plan.Width, Plan.Height, step, count, side, copyLength);
                device.Kernels.Tile(stream, config, view, current, spare, plainGroups, launch);
                (current, spare, side) = (spare, current, 1 - side);
            }
            else
            {
                if (problem.Fitted is null)
                {
                    device.Kernels.Step(stream, config, view, current, plainGroups, step);
                }
                else
                {
                    device.Kernels.FirstPass(stream, config, view, current, u, plainGroups);
                    device.Kernels.SecondPass(stream, config, view, current, u, plainGroups, step);
                    launches++;
                }

                current = current with { Now = current.Before, Before = current.Now };
            }
        }

        return launches;
    }

    public void Read(StatePart part, long start, Span<float> values)
    {
        if (part >= StatePart.StretchX)
        {
            arrays.Get(view.Memories, MemoryIndex(part, start), values);
            return;
        }

        float[] padded = new float[PaddedLength(start, values.Length)];
        arrays.Get(PlaneOf(part), Padded(start), padded);
        foreach ((int packedAt, int paddedAt, int length) in Rows(start, values.Length))
        {
            padded.AsSpan(paddedAt, length).CopyTo(values[packedAt..]);
        }
    }

    public void Write(StatePart part, long start, ReadOnlySpan<float> values)
    {
        if (part >= StatePart.StretchX)
        {
            arrays.Put(values, view.Memories, MemoryIndex(part, start));
            return;
        }

        float[] padded = new float[PaddedLength(start, values.Length)];
        foreach ((int packedAt, int paddedAt, int length) in Rows(start, values.Length))
        {
            values.Slice(packedAt, length).CopyTo(padded.AsSpan(paddedAt));
        }

        arrays.Put<float>(padded, PlaneOf(part), Padded(start));
    }

    public void Dispose() => arrays.Dispose();

    private Planes NewPlanes(int pitch)
    {
        long length = FieldLayout.PlaneLength(problem);
        return new Planes(
            arrays.Zeros<float>(length),
            arrays.Zeros<float>(length),
            arrays.Zeros<float>(problem.LengthOf(StatePart.PreviousLaplacian) == 0 ? 0 : length),
            pitch);
    }

    private ArrayView<float> PlaneOf(StatePart part) => part switch
    {
        StatePart.Pressure => current.Now,
        StatePart.PreviousPressure => current.Before,
        _ => current.Laplacian,
    };

    private long MemoryIndex(StatePart part, long index) =>
        ((long)side * copyLength) + FieldLayout.StartOf(problem, part) + index;

    private long Padded(long cell) => FieldLayout.Padded(problem, cell);

    private long PaddedLength(long start, int count) => count == 0 ? 0 : Padded(start + count - 1) + 1 - Padded(start);

    /// <summary>Splits a range of cells at the ends of rows. Offsets count from the range's start.</summary>
    private IEnumerable<(int PackedAt, int PaddedAt, int Length)> Rows(long start, int count)
    {
        for (int done = 0; done < count;)
        {
            int length = (int)Math.Min(count - done, problem.Nx - ((start + done) % problem.Nx));
            yield return (done, (int)(Padded(start + done) - Padded(start)), length);
            done += length;
        }
    }
}
