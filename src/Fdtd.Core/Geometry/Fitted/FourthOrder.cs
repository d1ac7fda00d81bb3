namespace Fdtd.Core.Geometry.Fitted;

/// <summary>The dispersion and the stability of p⁺ − 2p + p⁻ = −λ² A (p + β A p), with A the nine-point −∇².</summary>
internal static class FourthOrder
{
    /// <summary>
    /// The share of max_frequency at which the remaining error, of fourth order, is made to cancel too.
    /// </summary>
    private const double ExactShare = 0.55;

    /// <summary>
    /// Below this many points per wavelength, the series that <see cref="Beta"/> comes from is no guide.
    /// </summary>
    private const double MinPointsPerWavelength = 5;

    /// <summary>
    /// (1 − λ²) / 12 cancels the errors of second order in space and in time. The small rest, which vanishes as the
    /// grid is refined, evens out the next order over the band and over all directions.
    /// </summary>
    public static double Beta(double courant, double pointsPerWavelength)
    {
        double beta = (1 - (courant * courant)) / 12;
        double wavenumber = ExactShare * Math.Tau / Math.Max(pointsPerWavelength, MinPointsPerWavelength);
        return beta + (wavenumber * wavenumber * ((beta / 6) + (Math.Pow(courant, 4) / 360) - (1.0 / 288)));
    }

    /// <summary>The largest eigenvalue a of A with λ² a (1 + 2ν + β a) ≤ 4, less a margin for rounding.</summary>
    public static double MaxEigenvalue(double courant, double beta, double viscosity)
    {
        double linear = 1 + (2 * viscosity);
        return 0.99 * (Math.Sqrt((linear * linear) + (16 * beta / (courant * courant))) - linear) / (2 * beta);
    }

    /// <summary>
    /// The largest relative error of the speed of sound, along an axis or a diagonal, at max_frequency.
    /// </summary>
    public static double SpeedError(double courant, double pointsPerWavelength)
    {
        double k = Math.Tau / Math.Max(pointsPerWavelength, 2);
        double diagonal = 2 - (2 * Math.Cos(k / Math.Sqrt(2)));
        return Math.Max(Error(2 - (2 * Math.Cos(k))), Error((2 * diagonal) - (diagonal * diagonal / 6)));

        double Error(double a)
        {
            double corrected = a * (1 + (Beta(courant, pointsPerWavelength) * a));
            return Math.Abs(1 - (2 * Math.Asin(courant / 2 * Math.Sqrt(corrected)) / (courant * k)));
        }
    }
}
