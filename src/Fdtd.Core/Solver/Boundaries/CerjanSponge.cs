using Fdtd.Core.Description;

namespace Fdtd.Core.Solver.Boundaries;

/// <summary>
/// Cerjan's sponge: after each step, p⁺ and p are both multiplied by g = exp(−σ Δt (depth / thickness)²).
/// </summary>
/// <remarks>
/// σ is a rate, so the sponge is the same at any time step. It lies round the domain or its circumcircle.
/// </remarks>
internal sealed class CerjanSponge(Compartment compartment, double thicknessMetres, double metresPerStep)
{
    /// <summary>
    /// The attenuation of a wave that crosses the sponge and returns. A stronger sponge would reflect more from its own
    /// gradient.
    /// </summary>
    private const double RoundTripNepers = 4.6;

    public static int DefaultCells(double pointsPerWavelength) =>
        (int)Math.Clamp(3 * pointsPerWavelength, 20, 1000);

    /// <summary>g at a position; 1 outside the sponge.</summary>
    public double FactorAt(Point position)
    {
        Point half = 0.5 * compartment.SizeMetres;
        Point fromCenter = position - compartment.Origin - half;
        Point beyond = compartment.Boundary == Boundary.CerjanCircular
            ? new(Math.Max(0, fromCenter.Length - half.Length), 0)
            : new(Math.Max(0, Math.Abs(fromCenter.X) - half.X), Math.Max(0, Math.Abs(fromCenter.Y) - half.Y));
        double depthSquared = beyond.Dot(beyond) / (thicknessMetres * thicknessMetres);
        return depthSquared == 0
            ? 1
            : Math.Exp(-1.5 * RoundTripNepers * depthSquared * metresPerStep / thicknessMetres);
    }
}
