using ILGPU;

namespace Fdtd.Gpu.Kernels;

/// <summary>p⁺ = p + (Keep · (p − p⁻) + Gain · S(u) − Leak · p) + injections − branches, in place of p⁻.</summary>
internal static class SecondPassKernel
{
    public static void Run(
        ProblemView problem, Planes planes, ArrayView<float> u, ArrayView<int> plainGroups, int step)
    {
        int x = (Grid.IdxX * Group.DimX) + Group.IdxX;
        int y = (Grid.IdxY * Group.DimY) + Group.IdxY;
        int at = (y * planes.Pitch) + x;
        if (plainGroups[(Grid.IdxY * Grid.DimX) + Grid.IdxX] != 0)
        {
            FittedUpdate.PlainSecondPass(problem, planes, u, at);
        }
        else if (FittedUpdate.IsNode(problem, x, y))
        {
            FittedUpdate.SecondPass(problem, planes, u, at, x, y, step);
        }
    }
}
