using System.Numerics;
using Fdtd.Core.Description;
using static MathNet.Numerics.SpecialFunctions;

namespace Fdtd.Core.Verification;

/// <summary>Solutions of p_tt/c² − ∇²p = e^(−iωt) δ(x − x_s), with the c of <see cref="Bench"/>.</summary>
internal static class ExactSolutions
{
    private static readonly Complex QuarterI = new(0, 0.25);

    public static double Wavenumber(double frequencyHz) => Math.Tau * frequencyHz / Bench.SpeedMetresPerSecond;

    /// <summary>(i/4) H₀(kr).</summary>
    public static Complex StillSource(double frequencyHz, double distanceMetres) =>
        QuarterI * Hankel(0, Wavenumber(frequencyHz) * distanceMetres);

    /// <summary>
    /// The steady sound of sin(ωt) on a circle, from angle 0, at a point outside it:
    /// −Im Σₘ (i/4) Jₘ(kₘ r₀) Hₘ(kₘ R) e^(imφ) e^(−iωₘt), with ωₘ = ω + mΩ.
    /// </summary>
    public static float[] CirclingSource(
        double toneHz, double radiusMetres, double turnsPerSecond, Point fromCenter, int frames)
    {
        var pressure = new double[frames];
        int orders = (int)(1.1 * Wavenumber(toneHz) * radiusMetres) + 20;
        for (int m = -orders; m <= orders; m++)
        {
            double frequencyHz = toneHz + (m * turnsPerSecond);
            double k = Wavenumber(frequencyHz);
            int order = Math.Abs(m);
            Complex term = QuarterI * BesselJ(order, k * radiusMetres) * Hankel(order, k * fromCenter.Length)
                * Complex.FromPolarCoordinates(1, m * fromCenter.AngleRadians);
            var turn = Complex.FromPolarCoordinates(1, -Math.Tau * frequencyHz / Bench.RateHz);
            for (int n = 0; n < frames; n++, term *= turn)
            {
                pressure[n] -= term.Imaginary;
            }
        }

        return Array.ConvertAll(pressure, sample => (float)sample);
    }

    /// <summary>
    /// The steady sound of sin(ωt) that passes the origin at time 0 along x, at Mach number M. It is a still source's,
    /// after a Lorentz transformation: −Im (i/4) γ H₀(γk √(γ² (x − Mct)² + y²)) e^(−iωγ² (t − Mx/c)).
    /// </summary>
    public static double PassingSource(double toneHz, double mach, Point at, double seconds)
    {
        const double C = Bench.SpeedMetresPerSecond;
        double gamma = 1 / Math.Sqrt(1 - (mach * mach));
        double distance = double.Hypot(gamma * (at.X - (mach * C * seconds)), at.Y);
        double phase = Math.Tau * toneHz * gamma * gamma * (seconds - (mach * at.X / C));
        return -(StillSource(gamma * toneHz, distance) * Complex.FromPolarCoordinates(gamma, -phase)).Imaginary;
    }

    /// <summary>
    /// What a rigid cylinder at the origin scatters of e^(ikx): −Σₘ εₘ iᵐ Jₘ′(ka) / Hₘ′(ka) · Hₘ(kr) cos mφ.
    /// </summary>
    public static Complex ScatteredByCylinder(double frequencyHz, double radiusMetres, Point receiver) =>
        CylinderSeries(Wavenumber(frequencyHz), radiusMetres, receiver, 0, m => Complex.Pow(Complex.ImaginaryOne, m));

    /// <summary>
    /// A source beside a rigid cylinder at the origin: the free field less
    /// (i/4) Σₘ εₘ Jₘ′(ka) / Hₘ′(ka) · Hₘ(k r_s) Hₘ(kr) cos m(φ − φ_s).
    /// </summary>
    public static Complex BesideCylinder(double frequencyHz, double radiusMetres, Point source, Point receiver)
    {
        double k = Wavenumber(frequencyHz);
        return StillSource(frequencyHz, (receiver - source).Length) + CylinderSeries(
            k, radiusMetres, receiver, source.AngleRadians, m => QuarterI * Hankel(m, k * source.Length));
    }

    /// <summary>The far field of a strip that radiates evenly, against that on its axis: sinc(k w sin φ / 2).</summary>
    public static double PistonPattern(double frequencyHz, double widthMetres, double offAxisRadians)
    {
        double x = Wavenumber(frequencyHz) * widthMetres / 2 * Math.Sin(offAxisRadians);
        return x == 0 ? 1 : Math.Sin(x) / x;
    }

    /// <summary>(c/2) √((m/Lx)² + (n/Ly)²).</summary>
    public static double BoxModeHz(Point size, int m, int n) =>
        Bench.SpeedMetresPerSecond / 2 * new Point(m / size.X, n / size.Y).Length;

    /// <summary>What a rigid cylinder scatters of the wave Σₘ εₘ incident(m) Jₘ(kr) cos m(φ − φ₀).</summary>
    private static Complex CylinderSeries(
        double k, double radiusMetres, Point receiver, double axisRadians, Func<int, Complex> incident)
    {
        Complex scattered = 0;
        for (int m = 0; m < (k * radiusMetres) + 15; m++)
        {
            Complex slope = (m / (k * radiusMetres) * Hankel(m, k * radiusMetres)) - Hankel(m + 1, k * radiusMetres);
            scattered -= (m == 0 ? 1 : 2) * slope.Real / slope * incident(m) * Hankel(m, k * receiver.Length)
                * Math.Cos(m * (receiver.AngleRadians - axisRadians));
        }

        return scattered;
    }

    private static Complex Hankel(int order, double x) => new(BesselJ(order, x), BesselY(order, x));
}
