using Fdtd.Core.Description;

namespace Fdtd.Core.Media;

/// <summary>Finds a passive admittance with a surface's absorption in each octave band.</summary>
/// <remarks>
/// There is one branch near each band. Its gain, centre and width are fitted as logarithms, so none can turn negative.
/// Between the bands the target is a straight line over octaves, and past the ends it stays level for two octaves.
/// </remarks>
internal static class AdmittanceFit
{
    private const int Rounds = 60;

    /// <summary>The weight of the regularisation towards the first guess. It prevents sharp resonances.</summary>
    private const double Regularisation = 0.003;

    public static Admittance For(Surface surface)
    {
        double[] bands = [.. surface.Absorption];
        if (Array.TrueForAll(bands, share => share == bands[0]))
        {
            return new Admittance(Admittance.Absorbing(bands[0]), []);
        }

        double[] guess = FirstGuess(bands);
        return Build(LeastSquares.Minimise(parameters => Residuals(bands, guess, parameters), guess, Rounds));
    }

    /// <summary>The largest error at the centre of a band.</summary>
    public static double WorstError(Surface surface, Admittance fitted)
    {
        double worst = 0;
        for (int band = 0; band < surface.Absorption.Length; band++)
        {
            worst = Math.Max(worst, Math.Abs(fitted.AbsorptionAt(HzOf(band)) - surface.Absorption[band]));
        }

        return worst;
    }

    private static double HzOf(double band) => Surface.FirstBandHz * Math.Pow(2, band);

    private static double[] FirstGuess(double[] bands)
    {
        double min = Admittance.Absorbing(bands.Min());
        var guess = new double[1 + (3 * bands.Length)];
        guess[0] = Math.Log((0.7 * min) + 1e-4);
        for (int band = 0; band < bands.Length; band++)
        {
            // The outer branches are wide and lie further out, so that they act as shelves.
            int outward = band == 0 ? -1 : band == bands.Length - 1 ? 1 : 0;
            double center = Math.Tau * HzOf(band + outward);
            guess[1 + (3 * band)] = Math.Log((0.6 * (Admittance.Absorbing(bands[band]) - (0.7 * min))) + 1e-3);
            guess[2 + (3 * band)] = Math.Log(center);
            guess[3 + (3 * band)] = Math.Log(center * (outward == 0 ? 0.8 : 2));
        }

        return guess;
    }

    private static Admittance Build(double[] logs)
    {
        var branches = new Branch[logs.Length / 3];
        for (int b = 0; b < branches.Length; b++)
        {
            branches[b] = new(Math.Exp(logs[1 + (3 * b)]), Math.Exp(logs[2 + (3 * b)]), Math.Exp(logs[3 + (3 * b)]));
        }

        return new Admittance(Math.Exp(logs[0]), branches);
    }

    private static double[] Residuals(double[] bands, double[] guess, double[] logs)
    {
        Admittance admittance = Build(logs);
        int last = bands.Length - 1;
        int points = (2 * last) + 9;
        var residuals = new double[points + logs.Length];
        for (int point = 0; point < points; point++)
        {
            double band = (point - 4) / 2.0;
            double within = Math.Clamp(band, 0, last);
            double aim = (bands[(int)within] + bands[(int)Math.Ceiling(within)]) / 2;
            double weight = band != within ? 0.1 : point % 2 == 0 ? 1 : 0.2;
            residuals[point] = weight * (admittance.AbsorptionAt(HzOf(band)) - aim);
        }

        for (int i = 0; i < logs.Length; i++)
        {
            residuals[points + i] = Regularisation * (logs[i] - guess[i]);
        }

        return residuals;
    }
}
