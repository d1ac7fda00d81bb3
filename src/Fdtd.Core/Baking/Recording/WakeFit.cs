using Fdtd.Core.Baking.Convolution;

namespace Fdtd.Core.Baking.Recording;

/// <summary>
/// Extrapolates order 0 past the end of its recording as a / (t + shift) + b · e^(−leak · t), fitted to its second
/// half. The shift is 0 in the open and larger behind other edges. The second part is a directional mic's leaky
/// integrator.
/// </summary>
internal sealed class WakeFit
{
    // 1/t = ∫ e^(−st) ds, approximated by this many exponentials with geometrically spaced rates.
    private const int Exponentials = 6;
    private const double RungRatio = 3;
    private const double TopRung = 6;

    /// <summary>The quick term that makes the sum start from 0 has died away by the middle of the recording.</summary>
    private const double OnsetNepers = 40;

    private const int Windows = 5;
    private const int Shifts = 560;
    private const double ShiftRatio = 1.02;

    /// <summary>A fit whose residual is above this fraction of the energy has followed ringing, not a wake.</summary>
    private const double MaxResidual = 0.01;

    private readonly double[] means = new double[Windows];
    private readonly double[] middles = new double[Windows];
    private readonly double widthSeconds;

    /// <summary>Takes means under overlapping Hann windows, which keep ringing out of them.</summary>
    private WakeFit(ReadOnlySpan<OrderSample> order, int leadSamples, double rateHz)
    {
        int width = order.Length / 4;
        widthSeconds = width / rateHz;
        for (int window = 0; window < Windows; window++)
        {
            int start = order.Length - (2 * width) + (window * width / (Windows - 1));
            middles[window] = (start - leadSamples + ((width - 1) / 2.0)) / rateHz;
            for (int i = 0; i < width; i++)
            {
                means[window] += order[start + i].Real * (1 - double.CosPi(((2.0 * i) + 1) / width)) / widthSeconds;
            }
        }
    }

    /// <summary>Gives no terms if the recording does not end in a slow decay.</summary>
    public static WakeTerm[] Of(ReadOnlySpan<OrderSample> order, int leadSamples, double rateHz, double? leakHz)
    {
        var fit = new WakeFit(order, leadSamples, rateHz);

        // An integrator that has run down by the first window has left nothing to fit.
        double? leak = Math.Tau * leakHz * fit.middles[0] < OnsetNepers / 4 ? Math.Tau * leakHz : null;
        (WakeTerm[] terms, double misfit) = Enumerable.Range(0, Shifts)
            .Select(step => fit.With(shift: fit.middles[0] * ((Math.Pow(ShiftRatio, step) / 2) - 1), leak))
            .MinBy(candidate => candidate.Misfit);
        return misfit < MaxResidual * Dot(fit.means, fit.means)
            ? [.. terms, new WakeTerm(-WakeTerm.Sum(terms, 0), OnsetNepers * rateHz / order.Length)]
            : [];
    }

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    /// <summary>The least-squares a and b for one shift.</summary>
    private (WakeTerm[] Terms, double Misfit) With(double shift, double? leak)
    {
        WakeTerm[] ladder =
        [
            .. Enumerable.Range(0, Exponentials).Select(rung =>
                TopRung / (middles[0] + shift) / Math.Pow(RungRatio, rung))
                .Select(rate => new WakeTerm(rate * Math.Exp(-rate * shift), rate)),
        ];
        WakeTerm[] integrator = leak is { } leakRate ? [new WakeTerm(1, leakRate)] : [];
        double[] u = MeansOf(ladder), v = MeansOf(integrator);
        double uu = Dot(u, u), uv = Dot(u, v), um = Dot(u, means);
        double b = leak is null ? 0 : ((uu * Dot(v, means)) - (uv * um)) / ((uu * Dot(v, v)) - (uv * uv));
        double a = (um - (b * uv)) / uu;
        double[] left = [.. means.Select((mean, i) => mean - (a * u[i]) - (b * v[i]))];
        return ([.. Scaled(ladder, a), .. Scaled(integrator, b)], Dot(left, left));

        static IEnumerable<WakeTerm> Scaled(WakeTerm[] terms, double factor) =>
            terms.Select(term => term with { Amplitude = factor * term.Amplitude });
    }

    /// <summary>Hann's window scales an exponential by sinh(x) / (x (1 + x²/π²)), where x = rate · width / 2.</summary>
    private double[] MeansOf(WakeTerm[] terms) => Array.ConvertAll(middles, seconds => terms.Sum(term =>
    {
        double x = term.Rate * widthSeconds / 2;
        double windowed = Math.Sinh(x) / (x * (1 + (x * x / (Math.PI * Math.PI))));
        return term.Amplitude * Math.Exp(-term.Rate * seconds) * windowed;
    }));
}
