using ILGPU;

namespace Fdtd.Gpu.Kernels;

/// <summary>u = p + Viscosity · (p − p⁻) − Beta · S(p), with a thread for each node of the fitted scheme.</summary>
internal static class FirstPassKernel
{
    public static void Run(ProblemView problem, Planes planes, ArrayView<float> u, ArrayView<int> plainGroups)
    {
        int x = (Grid.IdxX * Group.DimX) + Group.IdxX;
        int y = (Grid.IdxY * Group.DimY) + Group.IdxY;
        int at = (y * planes.Pitch) + x;
        if (plainGroups[(Grid.IdxY * Grid.DimX) + Grid.IdxX] != 0)
        {
            u[at] = FittedUpdate.PlainFirstPass(problem, planes, at);
        }
        else if (x < problem.Nx & y < problem.Rows)
        {
            u[at] = FittedUpdate.FirstPass(problem, planes, at, x, y);
        }
    }
}
