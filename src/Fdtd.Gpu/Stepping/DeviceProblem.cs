using Fdtd.Core.Solver;
using Fdtd.Core.Solver.Boundaries;
using Fdtd.Gpu.Kernels;
using ILGPU;

namespace Fdtd.Gpu.Stepping;

/// <summary>A problem's tables on the device, with buffers for each block's injections and readings.</summary>
internal sealed class DeviceProblem : IDisposable
{
    private readonly GpuDevice device;
    private readonly DeviceArrays arrays;
    private readonly ReceiverView receivers;
    private readonly PlacedInjection[] places;
    private readonly PlacedInjection[] placedInjections;
    private readonly int sourcesPerStep;

    public DeviceProblem(GpuDevice device, FieldLayout layout)
    {
        this.device = device;
        DiscreteProblem problem = layout.Problem;
        BlockSteps = layout.BlockSteps;
        sourcesPerStep = problem.SourcesPerStep;
        places = layout.Sources.Places;
        placedInjections = new PlacedInjection[BlockSteps * problem.InjectionsPerStep];
        arrays = new DeviceArrays(device);
        try
        {
            View = Upload(layout);
            receivers = new ReceiverView(
                problem.Receivers.Length,
                arrays.Upload<int>(layout.Cells.ReceiverStarts),
                arrays.Upload(layout.Cells.ReceiverTerms),
                arrays.Zeros<float>(BlockSteps * problem.Receivers.Length));
        }
        catch
        {
            arrays.Dispose();
            throw;
        }
    }

    public int BlockSteps { get; }

    /// <summary>The problem's tables, without the PML and branch state.</summary>
    public ProblemView View { get; }

    public void SendInjections(ReadOnlySpan<SourceInjection> injections)
    {
        for (int i = 0; i < injections.Length; i++)
        {
            (int entry, float amplitude) = injections[i];
            placedInjections[i] = i % View.InjectionsPerStep < sourcesPerStep
                ? places[entry] with { Amplitude = amplitude }
                : new PlacedInjection { Frame = entry, Amplitude = amplitude };
        }

        arrays.Put<PlacedInjection>(placedInjections.AsSpan(0, injections.Length), View.Injections, 0);
    }

    /// <summary>Waits for a block's steps and fetches its readings. Gives the number of launches.</summary>
    public int FetchReadings(int steps, Span<float> readings)
    {
        if (!readings.IsEmpty)
        {
            int threads = device.Accelerator.AcceleratorType == ILGPU.Runtime.AcceleratorType.CPU
                ? 1
                : Math.Min(64, device.Kernels.MaxThreads);
            var config = new KernelConfig((readings.Length + threads - 1) / threads, threads);
            device.Kernels.Receive(
                device.Accelerator.DefaultStream, config, receivers, View.Trace, View.TracedCells, steps);
        }

        device.Synchronize();
        arrays.Get(receivers.Readings, 0, readings);
        return readings.IsEmpty ? 0 : 1;
    }

    public void Dispose() => arrays.Dispose();

    private static IEnumerable<Branch> BranchesOf(RlcBranches bank) => Enumerable.Range(0, RlcBranches.Branches)
        .Select(b => new Branch(bank.Hold[b], bank.Drive[b], bank.Spring[b], bank.Output[b]));

    private ArrayView<float> UploadFrames(DiscreteProblem problem)
    {
        ArrayView<float> frames = arrays.Zeros<float>(FieldLayout.FramesLength(problem));
        long start = 0;
        foreach (TurningZone zone in problem.Zones)
        {
            foreach (float[] frame in zone.Frames)
            {
                arrays.Put<float>(frame, frames, start);
                start += zone.FrameLength;
            }
        }

        return frames;
    }

    private ProblemView Upload(FieldLayout layout)
    {
        DiscreteProblem problem = layout.Problem;
        return new ProblemView
        {
            Nx = problem.Nx,
            Ny = problem.Ny,
            Rows = FieldLayout.RowsOf(problem),
            Air = problem.Air,
            AirBeta = problem.Fitted?.AirBeta ?? 0,
            Viscosity = problem.Viscosity,
            Edge = problem.Edge,
            LayerCells = problem.Stretch?.Cells ?? 0,
            StretchYStart = (int)FieldLayout.StartOf(problem, StatePart.StretchY),
            BranchesStart = (int)FieldLayout.StartOf(problem, StatePart.Branches),
            InjectionsPerStep = problem.InjectionsPerStep,
            TracedCells = layout.Cells.TracedCells,
            Pitch = layout.Cells.Pitch,
            KindOfCell = arrays.Upload<int>(layout.Cells.KindOfCell),
            Kinds = arrays.Upload(layout.Cells.Kinds),
            Nodes = arrays.Upload(layout.Cells.Nodes.Nodes),
            Links = arrays.Upload(layout.Cells.Nodes.Links),
            TurningNodes = arrays.Upload(layout.Cells.Nodes.TurningNodes),
            Frames = UploadFrames(problem),
            Layers = arrays.Upload<StretchCell>(problem.Stretch?.Layers),
            Branches = arrays.Upload<Branch>([.. problem.Impedances.SelectMany(BranchesOf)]),
            SourceRuns = arrays.Upload<PatchRun>(layout.Sources.Runs),
            SourceWeights = arrays.Upload<float>(layout.Sources.Weights),
            SourceTwins = arrays.Upload<PlacedWeight>(layout.Sources.Twins),
            Injections = arrays.Zeros<PlacedInjection>(placedInjections.Length),
            Memories = default,
            Trace = arrays.Zeros<float>(BlockSteps * layout.Cells.TracedCells),
        };
    }
}
