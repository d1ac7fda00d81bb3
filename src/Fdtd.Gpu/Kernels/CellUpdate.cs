using Fdtd.Core.Solver;
using Fdtd.Core.Solver.Boundaries;
using ILGPU;

namespace Fdtd.Gpu.Kernels;

/// <summary>
/// One step of one cell inside the ring, as <see cref="DiscreteProblem"/> writes it:
/// <code>
/// M  = Gain · ((d_W + d_E) + (d_S + d_N))
/// p⁺ = p + (Keep · (p − p⁻) + M + Viscosity · (M − M⁻) − Leak · p) + injections − branches
/// </code>
/// The staircase's two kernels do all their arithmetic here, in one order, so they give the same bits.
/// </summary>
internal static class CellUpdate
{
    /// <summary>Steps a cell of plain air, away from the ring and the PML.</summary>
    public static void Plain(ProblemView problem, Planes planes, int at)
    {
        ArrayView<float> now = planes.Now;
        float p = now[at];
        float alongX = (now[at - 1] - p) + (now[at + 1] - p);
        float alongY = (now[at - planes.Pitch] - p) + (now[at + planes.Pitch] - p);
        planes.Before[at] = p + Change(problem, problem.Air, planes, at, p, alongX + alongY);
    }

    /// <summary>
    /// Steps any cell (x, y), which lies at <paramref name="at"/> in the planes, and the ring beside it.
    /// </summary>
    public static void Any(
        ProblemView problem, Planes planes, int at, int x, int y, StepBufferOffsets offsets, bool traces)
    {
        int index = problem.KindOfCell[(y * problem.Pitch) + x];
        if (index == 0)
        {
            Plain(problem, planes, at);
            return;
        }

        CellKind kind = problem.Kinds[index];
        float p = planes.Now[at];
        float before = planes.Before[at];
        float differences = Differences(problem, kind.Rule.Closed, planes, at, x, y, offsets);
        float next = p + Change(problem, kind.Rule, planes, at, p, differences);
        Finish(problem, planes, kind, at, x, y, offsets, traces, before, next);
    }

    /// <summary>What follows the Laplacian in either scheme: injections, branches, the trace and the ring.</summary>
    public static void Finish(
        ProblemView problem, Planes planes, CellKind kind, int at, int x, int y, StepBufferOffsets offsets, bool traces,
        float before, float next)
    {
        if (kind.Driven != 0)
        {
            next = AddInjections(problem, x, y, offsets.Step, next);
        }

        if (kind.Impedance >= 0)
        {
            next = StepBranches(problem, kind, offsets, before, next);
        }

        planes.Before[at] = next;
        if (traces & kind.TraceSlot >= 0)
        {
            problem.Trace[(offsets.Step * problem.TracedCells) + kind.TraceSlot] = next;
        }

        if (y < problem.Ny)
        {
            int outwardX = RingUpdate.Outward(x, problem.Nx, stride: 1);
            int outwardY = RingUpdate.Outward(y, problem.Ny, planes.Pitch);
            RingUpdate.Beside(problem.Edge, planes, at, outwardX, outwardY, before, next);
        }
    }

    /// <summary>The sum of a cell's four differences. The PML stretches each pair that crosses a layer.</summary>
    public static float StretchedSum(
        ProblemView problem, int x, int y, StepBufferOffsets offsets, float west, float east, float south, float north)
    {
        int slots = 2 * problem.LayerCells;
        int column = SlotOf(x, problem.Nx, problem.LayerCells);
        int row = SlotOf(y, problem.Ny, problem.LayerCells);
        float alongX = Stretched(problem, column, west, east, offsets, (y * slots) + column, slots * problem.Ny);
        return alongX + Stretched(
            problem, row, south, north, offsets, problem.StretchYStart + (row * problem.Nx) + x, slots * problem.Nx);
    }

    /// <summary>One axis of the PML, whose memories are <paramref name="plane"/> apart. Slot −1 is plain.</summary>
    public static float Stretched(
        ProblemView problem, int slot, float low, float high, StepBufferOffsets offsets, int index, int plane)
    {
        if (slot < 0)
        {
            return low + high;
        }

        StretchCell cell = problem.Layers[slot];
        float sum = (low + UpdateMemory(cell.Low, low, problem.Memories, offsets, index))
            + (high + UpdateMemory(cell.High, high, problem.Memories, offsets, index + plane));
        return sum + UpdateMemory(cell.Center, sum, problem.Memories, offsets, index + (2 * plane));
    }

    private static float Change(ProblemView problem, CellRule rule, Planes planes, int at, float p, float differences)
    {
        float scaledLaplacian = rule.Gain * differences;
        float change = (rule.Keep * (p - planes.Before[at])) + scaledLaplacian;
        if (problem.Viscosity != 0)
        {
            change += problem.Viscosity * (scaledLaplacian - planes.Laplacian[at]);
            planes.Laplacian[at] = scaledLaplacian;
        }

        return change - (rule.Leak * p);
    }

    private static float Differences(
        ProblemView problem, Faces closed, Planes planes, int at, int x, int y, StepBufferOffsets offsets)
    {
        ArrayView<float> now = planes.Now;
        float p = now[at];
        float west = (closed & Faces.West) != 0 ? 0 : now[at - 1] - p;
        float east = (closed & Faces.East) != 0 ? 0 : now[at + 1] - p;
        float south = (closed & Faces.South) != 0 ? 0 : now[at - planes.Pitch] - p;
        float north = (closed & Faces.North) != 0 ? 0 : now[at + planes.Pitch] - p;
        return StretchedSum(problem, x, y, offsets, west, east, south, north);
    }

    /// <summary><see cref="StretchProfile.SlotOf"/>, repeated since a kernel cannot call a class.</summary>
    private static int SlotOf(int index, int axisLength, int layerCells) =>
        index < layerCells ? index : index >= axisLength - layerCells ? index - axisLength + (2 * layerCells) : -1;

    private static float UpdateMemory(
        CpmlCoefficients memory, float input, ArrayView<float> states, StepBufferOffsets offsets, int index)
    {
        float state = states[offsets.From + index];
        state -= (memory.Rate * state) + (memory.Gain * input);
        states[offsets.To + index] = state;
        return state;
    }

    /// <summary>Each cell gathers its own share of the injections, in their order, so no atomics are needed.</summary>
    private static float AddInjections(ProblemView problem, int x, int y, int step, float next)
    {
        for (int i = 0; i < problem.InjectionsPerStep; i++)
        {
            PlacedInjection injection = problem.Injections[(step * problem.InjectionsPerStep) + i];
            if (injection.Bounds.Contains(x, y))
            {
                PatchRun run = problem.SourceRuns[injection.FirstRun + y - injection.Bounds.Bottom];
                if (x >= run.X & x < run.X + run.Length)
                {
                    next += injection.Amplitude * problem.SourceWeights[run.Offset + x - run.X];
                }
            }
        }

        return next;
    }

    /// <summary>The update that <see cref="ImpedanceCell"/> describes.</summary>
    private static float StepBranches(
        ProblemView problem, CellKind kind, StepBufferOffsets offsets, float before, float next)
    {
        const int Count = RlcBranches.Branches;
        ArrayView<float> states = problem.Memories;
        int start = problem.BranchesStart + (2 * Count * kind.Impedance);
        int from = offsets.From + start;
        int to = offsets.To + start;
        float share = 0;
        for (int b = 0; b < Count; b++)
        {
            Branch branch = problem.Branches[kind.FirstBranch + b];
            share += branch.Output * ((branch.Hold * states[from + b]) - (branch.Drive * states[from + Count + b]));
        }

        next -= kind.ImpedanceWeight * share;
        for (int b = 0; b < Count; b++)
        {
            Branch branch = problem.Branches[kind.FirstBranch + b];
            float first = states[from + b];
            float second = states[from + Count + b];
            float flow = (branch.Hold * first) - (branch.Drive * second) + (branch.Drive * (next - before));
            states[to + b] = (2 * flow) - first;
            states[to + Count + b] = second + (2 * branch.Spring * flow);
        }

        return next;
    }
}
