namespace Fdtd.Core.Solver.Boundaries;

/// <summary>
/// p⁺[edge] = p⁻[inside], as Milner took it from Cummings.
/// It is matched only to a wave that crosses a cell in two steps.
/// </summary>
internal static class CummingsEdge
{
    /// <summary>
    /// The rule is unstable at the usual time step, so Milner's paper shortens the step by this factor.
    /// </summary>
    public const double ShareOfTimeStep = 1.0 / 3;

    public static EdgeRule Rule => new() { Kind = EdgeKind.Cummings };
}
