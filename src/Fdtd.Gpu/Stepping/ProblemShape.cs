using Fdtd.Core.Solver;
using Fdtd.Core.Solver.Boundaries;

namespace Fdtd.Gpu.Stepping;

/// <summary>
/// What decides a problem's speed and the paths that it takes through the kernels. Timings and checks are made once for
/// each shape. Counts are kept to within a factor of two, so that the jobs of a sweep share theirs.
/// </summary>
internal readonly record struct ProblemShape(
    int Nx, int Ny, bool IsFitted, bool IsViscous, EdgeKind Edge, int LayerCells, int SpecialBits, int ImpedanceBits,
    int InjectionBits, int ReceiverBits, int TurningBits)
{
    public static ProblemShape Of(DiscreteProblem problem) => new(
        problem.Nx,
        problem.Ny,
        problem.Fitted is not null,
        problem.Viscosity != 0,
        problem.Edge.Kind,
        problem.Stretch?.Cells ?? 0,
        BitsOf(problem.Fitted?.Nodes.Length ?? problem.SpecialCells.Length),
        BitsOf(problem.ImpedanceCells.Length),
        BitsOf(problem.InjectionsPerStep),
        BitsOf(problem.Receivers.Length),
        BitsOf(problem.Zones.Sum(zone => zone.Nodes)));

    private static int BitsOf(int count) => 32 - int.LeadingZeroCount(count);
}
