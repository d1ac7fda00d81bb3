using Fdtd.Core.Solver;
using ILGPU;

namespace Fdtd.Gpu.Kernels;

/// <summary>The two passes of <see cref="FittedOperator"/> at one node.</summary>
/// <remarks>
/// Twins fill further rows above the grid, Nx to a row, so that one thread for each place steps them as well.
/// </remarks>
internal static class FittedUpdate
{
    /// <summary>u in plain air.</summary>
    public static float PlainFirstPass(ProblemView problem, Planes planes, int at) =>
        Viscous(problem, planes, at) - (problem.AirBeta * NinePointSum(planes.Now, at, planes.Pitch));

    /// <summary>u at any node, or on the ring.</summary>
    public static float FirstPass(ProblemView problem, Planes planes, int at, int x, int y)
    {
        if (!IsNode(problem, x, y))
        {
            return Viscous(problem, planes, at);
        }

        int special = problem.Kinds[problem.KindOfCell[at]].Node;
        if (special < 0)
        {
            return PlainFirstPass(problem, planes, at);
        }

        NodeKind node = problem.Nodes[special];
        return Viscous(problem, planes, at) - (node.Beta * LinkSum(problem, node, planes.Now, at, Faces.All));
    }

    /// <summary>Steps a node of plain air, away from the ring and the PML.</summary>
    public static void PlainSecondPass(ProblemView problem, Planes planes, ArrayView<float> u, int at) =>
        planes.Before[at] = Next(problem.Air, planes.Now[at], planes.Before[at], NinePointSum(u, at, planes.Pitch));

    /// <summary>Steps any node, and the ring beside it.</summary>
    public static void SecondPass(
        ProblemView problem, Planes planes, ArrayView<float> u, int at, int x, int y, int step)
    {
        int index = problem.KindOfCell[at];
        if (index == 0)
        {
            PlainSecondPass(problem, planes, u, at);
            return;
        }

        CellKind kind = problem.Kinds[index];
        var offsets = new StepBufferOffsets(step, 0, 0);
        float sum = kind.Node < 0
            ? AirSum(problem, u, at, x, y, offsets)
            : SpecialSum(problem, problem.Nodes[kind.Node], u, at, offsets);
        float before = planes.Before[at];
        float p = planes.Now[at];
        int turning = kind.Node < 0 ? -1 : problem.Nodes[kind.Node].Turning;
        float next = turning < 0
            ? Next(kind.Rule, p, before, sum)
            : TurningUpdate.Next(problem, problem.TurningNodes[turning], kind.Rule, u, at, step, p, before, sum);
        if (y >= problem.Ny & kind.Driven != 0)
        {
            next = AddTwinInjections(problem, at, step, next);
        }

        CellUpdate.Finish(problem, planes, kind, at, x, y, offsets, traces: true, before, next);
    }

    /// <summary>Whether a place is inside the ring, or in the rows of twins.</summary>
    public static bool IsNode(ProblemView problem, int x, int y) =>
        new Box(1, 1, problem.Nx - 1, problem.Ny - 1).Contains(x, y)
        | new Box(0, problem.Ny, problem.Nx, problem.Rows).Contains(x, y);

    private static float Viscous(ProblemView problem, Planes planes, int at)
    {
        float p = planes.Now[at];
        return problem.Viscosity == 0 ? p : p + (problem.Viscosity * (p - planes.Before[at]));
    }

    private static float Next(CellRule rule, float p, float before, float sum) =>
        p + ((rule.Keep * (p - before)) + (rule.Gain * sum) - (rule.Leak * p));

    private static float NinePointSum(ArrayView<float> x, int at, int pitch)
    {
        float own = x[at];
        float sides = ((x[at - 1] - own) + (x[at + 1] - own)) + ((x[at - pitch] - own) + (x[at + pitch] - own));
        float diagonals = ((x[at - pitch - 1] - own) + (x[at - pitch + 1] - own))
            + ((x[at + pitch - 1] - own) + (x[at + pitch + 1] - own));
        return (4 * sides) + diagonals;
    }

    /// <summary>S(u) in air as four fluxes, which the PML stretches.</summary>
    private static float AirSum(
        ProblemView problem, ArrayView<float> u, int at, int x, int y, StepBufferOffsets offsets)
    {
        int pitch = problem.Pitch;
        float west = Flux(u, at, at - 1, pitch);
        float east = Flux(u, at, at + 1, pitch);
        float south = Flux(u, at, at - pitch, 1);
        float north = Flux(u, at, at + pitch, 1);
        return CellUpdate.StretchedSum(problem, x, y, offsets, west, east, south, north);
    }

    /// <summary>The difference of 6u + δ²u / 2 between two nodes, where δ² is taken across the flux.</summary>
    private static float Flux(ArrayView<float> u, int from, int to, int across) =>
        (5 * (u[to] - u[from])) + (0.5f * ((u[to - across] - u[from - across]) + (u[to + across] - u[from + across])));

    private static float SpecialSum(
        ProblemView problem, NodeKind node, ArrayView<float> u, int at, StepBufferOffsets offsets)
    {
        if (node.FirstMemory < 0)
        {
            return LinkSum(problem, node, u, at, Faces.All);
        }

        float west = LinkSum(problem, node, u, at, Faces.West);
        float east = LinkSum(problem, node, u, at, Faces.East);
        float alongX = CellUpdate.Stretched(problem, node.ColumnSlot, west, east, offsets, node.FirstMemory, 1);
        float south = LinkSum(problem, node, u, at, Faces.South);
        float north = LinkSum(problem, node, u, at, Faces.North);
        return alongX + CellUpdate.Stretched(problem, node.RowSlot, south, north, offsets, node.FirstMemory + 3, 1);
    }

    private static float LinkSum(ProblemView problem, NodeKind node, ArrayView<float> x, int at, Faces face)
    {
        float own = x[at];
        float sum = 0;
        for (int i = node.FirstLink; i < node.EndLink; i++)
        {
            PlacedLink link = problem.Links[i];
            if (face == Faces.All | link.Face == face)
            {
                sum += link.Weight * (x[at + link.Offset] - own);
            }
        }

        return sum;
    }

    private static float AddTwinInjections(ProblemView problem, int at, int step, float next)
    {
        for (int i = 0; i < problem.InjectionsPerStep; i++)
        {
            PlacedInjection injection = problem.Injections[(step * problem.InjectionsPerStep) + i];
            for (int t = injection.FirstTwin; t < injection.EndTwin; t++)
            {
                PlacedWeight twin = problem.SourceTwins[t];
                if (twin.At == at)
                {
                    next += injection.Amplitude * twin.Weight;
                }
            }
        }

        return next;
    }
}
