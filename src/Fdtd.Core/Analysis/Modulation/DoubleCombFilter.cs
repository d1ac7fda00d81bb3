using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace Fdtd.Core.Analysis.Modulation;

/// <summary>
/// Two comb filters in a row, each of which cancels one rotor. Take the tone's own offset δ out of a partial's analytic
/// signal, u(t) = z(t) e^(−iδt). If u is the sum of two signals with the periods T₁ and T₂, then
/// r(t) = u(t + T₁ + T₂) − u(t + T₁) − u(t + T₂) + u(t) = 0. This holds however close the two rates are, and needs
/// little more than one turn of each.
/// </summary>
/// <param name="First">T₁ in seconds.</param>
/// <param name="Second">T₂ in seconds.</param>
/// <param name="Offset">δ in radians per second.</param>
internal readonly record struct DoubleCombFilter(double First, double Second, double Offset)
{
    /// <summary>The times at which r is taken. Three unknowns need no more, however long the track.</summary>
    private const int Times = 240;

    private const int MaxIterations = 12;

    /// <summary>A step that changes the periods by less than this share has converged.</summary>
    private const double Tolerance = 1e-5;

    /// <summary>The largest share by which one step may change a period.</summary>
    private const double MaxStep = 0.04;

    private const double GoldenRatio = 1.618033988749895;

    /// <summary>Moves the three values to the nearest minimum of Σ|r|², by Gauss–Newton steps.</summary>
    public DoubleCombFilter Refine(PartialTrack track)
    {
        DoubleCombFilter filter = this;
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            Vector<double> step = filter.NewtonStep(track);
            double size = Math.Max(Math.Abs(step[0] / filter.First), Math.Abs(step[1] / filter.Second));
            if (!(size > Tolerance && double.IsFinite(size)))
            {
                break;
            }

            step *= Math.Min(1, MaxStep / size);
            filter = new(filter.First - step[0], filter.Second - step[1], filter.Offset - step[2]);
        }

        return filter;
    }

    /// <summary>
    /// The power that passes the first comb alone, the second alone, and both, in some part of a track.
    /// </summary>
    public (double AfterFirst, double AfterSecond, double AfterBoth) Powers(
        PartialTrack track, int part = 0, int parts = 1)
    {
        (Complex first, Complex second) = Phasors();
        double afterFirst = 0, afterSecond = 0, afterBoth = 0;
        for (int i = part * Times / parts; i < (part + 1) * Times / parts; i++)
        {
            double t = TimeOf(i, track);
            Complex now = At(track, t).Value, a = first * At(track, t + First).Value;
            Complex b = second * At(track, t + Second).Value, ab = first * second * At(track, t + First + Second).Value;
            afterFirst += (Power(a - now) + Power(ab - b)) / 2;
            afterSecond += (Power(b - now) + Power(ab - a)) / 2;
            afterBoth += Power(ab - a - b + now);
        }

        return (afterFirst, afterSecond, afterBoth);
    }

    private static double Power(Complex z) => (z.Real * z.Real) + (z.Imaginary * z.Imaginary);

    /// <summary>The analytic signal and its slope per second, from the cubic through four values.</summary>
    private static (Complex Value, Complex Slope) At(PartialTrack track, double seconds)
    {
        Complex[] z = track.Analytic;
        int i = Math.Clamp((int)(seconds * track.RateHz), 1, z.Length - 3);
        double x = Math.Clamp((seconds * track.RateHz) - i, -1, 2);
        Complex square = ((z[i - 1] + z[i + 1]) / 2) - z[i];
        Complex cube = ((z[i + 2] - z[i - 1]) / 6) + ((z[i] - z[i + 1]) / 2);
        Complex linear = ((z[i + 1] - z[i - 1]) / 2) - cube;
        return (
            z[i] + (x * (linear + (x * (square + (x * cube))))),
            track.RateHz * (linear + (x * ((2 * square) + (3 * x * cube)))));
    }

    /// <summary>
    /// Evenly spaced times could all fall on one angle of a rotor, so each is moved within its share.
    /// </summary>
    private double TimeOf(int index, PartialTrack track) =>
        (index + (index * index * GoldenRatio % 1)) / Times * (((track.Count - 1) / track.RateHz) - First - Second);

    private (Complex First, Complex Second) Phasors() =>
        (Complex.FromPolarCoordinates(1, -Offset * First), Complex.FromPolarCoordinates(1, -Offset * Second));

    private Vector<double> NewtonStep(PartialTrack track)
    {
        (Complex first, Complex second) = Phasors();
        Matrix<double> jacobian = Matrix<double>.Build.Dense(2 * Times, 3);
        Vector<double> residuals = Vector<double>.Build.Dense(2 * Times);
        Complex turning = Complex.ImaginaryOne * Offset;
        (Complex Value, Complex Slope) Later(double t, Complex phasor)
        {
            (Complex value, Complex slope) = At(track, t);
            return (phasor * value, phasor * (slope - (turning * value)));
        }

        for (int i = 0; i < Times; i++)
        {
            double t = TimeOf(i, track);
            (Complex a, Complex aSlope) = Later(t + First, first);
            (Complex b, Complex bSlope) = Later(t + Second, second);
            (Complex ab, Complex abSlope) = Later(t + First + Second, first * second);
            Complex residual = ab - a - b + At(track, t).Value;
            Complex byOffset = -Complex.ImaginaryOne * ((First * (ab - a)) + (Second * (ab - b)));
            ReadOnlySpan<Complex> slopes = [abSlope - aSlope, abSlope - bSlope, byOffset];
            (residuals[2 * i], residuals[(2 * i) + 1]) = (residual.Real, residual.Imaginary);
            for (int k = 0; k < slopes.Length; k++)
            {
                (jacobian[2 * i, k], jacobian[(2 * i) + 1, k]) = (slopes[k].Real, slopes[k].Imaginary);
            }
        }

        return jacobian.TransposeThisAndMultiply(jacobian).Solve(jacobian.TransposeThisAndMultiply(residuals));
    }
}
