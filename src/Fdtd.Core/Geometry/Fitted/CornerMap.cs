using System.Numerics;
using Fdtd.Core.Description;
using MathNet.Numerics;

namespace Fdtd.Core.Geometry.Fitted;

/// <summary>
/// The Schwarz–Christoffel map z(ζ) from the upper half plane onto the air round a corner whose faces go on for ever:
/// <code>dz/dζ = (ζ + ℓ)^a (ζ − ℓ)^b</code>
/// where a π and b π are the two turns. Re ζ, Re ζ² and so on are then the exact flows round the corner.
/// </summary>
internal sealed class CornerMap
{
    private const int Terms = 14;

    private readonly Corner corner;

    /// <summary>1 + a + b: far away, z grows as this power of ζ.</summary>
    private readonly double power;

    /// <summary>ln ℓ.</summary>
    private readonly double logScale;

    /// <summary>The Taylor series of (1 + x)^a (1 − x)^b.</summary>
    private readonly double[] series = new double[Terms];
    private readonly double constant;

    public CornerMap(Corner corner)
    {
        this.corner = corner;
        (double a, double b) = (corner.First.TurnRadians / Math.PI, corner.Last.TurnRadians / Math.PI);
        power = 1 + a + b;
        if (corner.Width == 0)
        {
            return;
        }

        logScale = (Math.Log(corner.Width / SpecialFunctions.Beta(a + 1, b + 1)) / power) - Math.Log(2);
        (series[0], series[1]) = (1, a - b);
        for (int n = 1; n + 1 < Terms; n++)
        {
            series[n + 1] = (((a - b) * series[n]) + ((n - 1 - a - b) * series[n - 1])) / (n + 1);
        }

        // The series holds only for |ζ| > ℓ, so it is joined at 2ℓ to the integral from the last vertex.
        const int Points = 64;
        for (int i = 0; i < Points; i++)
        {
            constant += Math.Pow(2 + Math.Pow((i + 0.5) / Points, 1 / (1 + b)), a) / (1 + b) / Points;
        }

        constant -= Integral(Math.Log(2)).Value.Real;
    }

    /// <summary>ζ at a node that is a few cells or more from the corner.</summary>
    /// <param name="node">It may lie a little inside the wall, where the map is continued.</param>
    /// <param name="side">A point of the air beside the node, which says from which side to continue it.</param>
    public Complex At(Point node, Point side)
    {
        Complex ahead = ToComplex(corner.Ahead);
        Complex fromMiddle = ToComplex(node - corner.Middle);
        Complex toSide = ToComplex(side - corner.Middle);
        double angle = (power * Math.PI / 2) + (toSide / ahead).Phase + (fromMiddle / toSide).Phase;
        Complex log = new Complex(Math.Log(power * fromMiddle.Magnitude), angle) / power;
        if (corner.Width == 0)
        {
            return Complex.Exp(log);
        }

        Complex target = ToComplex(node - corner.Last.At) / ToComplex(corner.Outgoing) / Math.Exp(power * logScale);
        log -= logScale;
        Complex change = 1;
        for (int step = 0; step < 10 && change.Magnitude > 1e-4; step++)
        {
            (Complex value, Complex slope) = Integral(log);
            log -= change = (value + constant - target) / slope;
        }

        return Complex.Exp(log + logScale);
    }

    private static Complex ToComplex(Point point) => new(point.X, point.Y);

    /// <summary>Σ cₙ (ξ^(power − n) − 1) / (power − n) at ξ = ζ / ℓ, and its derivative, both by ln ξ.</summary>
    private (Complex Value, Complex Slope) Integral(Complex log)
    {
        (Complex term, Complex inverse) = (Complex.Exp(power * log), Complex.Exp(-log));
        (Complex value, Complex slope) = (0, 0);
        for (int n = 0; n < Terms; n++, term *= inverse)
        {
            value += series[n] * (Math.Abs(power - n) < 1e-7 ? log : (term - 1) / (power - n));
            slope += series[n] * term;
        }

        return (value, slope);
    }
}
