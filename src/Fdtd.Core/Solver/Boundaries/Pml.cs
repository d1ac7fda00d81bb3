namespace Fdtd.Core.Solver.Boundaries;

/// <summary>
/// A convolutional perfectly matched layer (CPML): across it, ∂/∂x becomes (1 − σ / (σ + α + ∂/∂t)) ∂/∂x, with σ rising
/// as depth³.
/// </summary>
/// <remarks>
/// α, the shift of a complex-frequency-shifted layer, lets static pressure out through the ring. Without it the layer
/// is a closed wall at 0 Hz, and rounding errors pile up into a rumble. It must be small, since the layer
/// reflects below α: at 25 Hz every pulse would leave it ringing for half a second, and baking would wait for that.
/// </remarks>
internal static class Pml
{
    /// <summary>The default thickness, which fills one 512-bit vector.</summary>
    public const int DefaultCells = 16;

    /// <summary>
    /// The attenuation of a wave that crosses the layer at normal incidence and returns, in the continuous limit.
    /// </summary>
    private const double RoundTripNepers = 16;

    private const double ShiftRadiansPerSecond = Math.Tau * 3;

    public static StretchProfile Profile(int cells, double courant, double timeStepSeconds)
    {
        // From the face between air and layer to the centre of the ring.
        double thickness = cells - 0.5;
        double strongestPerStep = 2 * RoundTripNepers * courant / thickness;
        double shiftPerStep = ShiftRadiansPerSecond * timeStepSeconds;
        var layers = new StretchCell[2 * cells];
        for (int depth = 0; depth < cells - 1; depth++)
        {
            layers[cells - 1 - depth] = new StretchCell(Low: At(depth + 1), High: At(depth), Center: At(depth + 0.5));
            layers[cells + depth] = new StretchCell(Low: At(depth), High: At(depth + 1), Center: At(depth + 0.5));
        }

        return new StretchProfile(layers);

        CpmlCoefficients At(double depthInCells)
        {
            double sigma = strongestPerStep * Math.Pow(depthInCells / thickness, 3);

            // Rounded so that 1 − rate is exact too, and a kernel may use either.
            float rate = 1 - (float)Math.Exp(-(sigma + shiftPerStep));
            return new CpmlCoefficients(rate, (float)(rate * sigma / (sigma + shiftPerStep)));
        }
    }
}
