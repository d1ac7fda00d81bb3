namespace Fdtd.Core.Solver.Boundaries;

/// <summary>
/// Clayton and Engquist's second-order absorbing boundary condition A2, p_nt + p_tt/c − (c/2) p_ss = 0, centred between
/// the edge and the row inside it. The corners take A1, p_n + p_t/c = 0, along the diagonal.
/// </summary>
/// <remarks>
/// A2 alone is satisfied by a pressure that rises steadily, so rounding can make it drift. Adding
/// ε (p_n + p_t/c) + ε² p/c lets the edge leak what is slower than ε; a wave that meets it squarely is changed by
/// (ε/ω)².
/// </remarks>
internal static class ClaytonEdge
{
    private const double LeakRadiansPerSecond = Math.Tau * 3;

    public static EdgeRule Rule(double courant, double timeStepSeconds)
    {
        double leak = LeakRadiansPerSecond * timeStepSeconds;
        double scale = 1 / (1 + courant);
        double diagonal = courant / Math.Sqrt(2);
        return new EdgeRule(
            EdgeKind.Clayton,
            Normal: (float)(scale * (1 - courant)),
            Along: (float)(scale * courant * courant / 2),
            Slope: (float)(scale * 2 * courant * leak),
            Drag: (float)(scale * leak),
            Leak: (float)(scale * leak * leak),
            Corner: (float)((1 - diagonal) / (1 + diagonal)));
    }
}
