using ILGPU;

namespace Fdtd.Gpu.Kernels;

/// <summary>One whole step in one launch, in place, with a thread for each cell and coalesced access.</summary>
internal static class StepKernel
{
    /// <param name="plainGroups">1 for each group that holds only plain air, and so reads no table.</param>
    /// <param name="step">Which step of the block this is.</param>
    public static void Run(ProblemView problem, Planes planes, ArrayView<int> plainGroups, int step)
    {
        int x = (Grid.IdxX * Group.DimX) + Group.IdxX;
        int y = (Grid.IdxY * Group.DimY) + Group.IdxY;
        int at = (y * planes.Pitch) + x;
        if (plainGroups[(Grid.IdxY * Grid.DimX) + Grid.IdxX] != 0)
        {
            CellUpdate.Plain(problem, planes, at);
        }
        else if (new Box(1, 1, problem.Nx - 1, problem.Ny - 1).Contains(x, y))
        {
            CellUpdate.Any(problem, planes, at, x, y, new StepBufferOffsets(step, 0, 0), traces: true);
        }
    }
}
