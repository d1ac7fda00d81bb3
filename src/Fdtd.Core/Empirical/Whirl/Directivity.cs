using System.Numerics;
using Fdtd.Core.Description;
using Fdtd.Core.Signals;

namespace Fdtd.Core.Empirical.Whirl;

/// <summary>
/// How a cone of diameter D colours its sound off its axis: two one-pole low-passes at f_max (f_min / f_max)^m, with
/// f_min = c / 2D, and a comb whose delay is D |sin θ| / c.
/// </summary>
/// <param name="DiameterFrames">D / c in frames.</param>
/// <param name="MaxCutoffHz">f_max.</param>
/// <param name="Comb">The delayed signal's share.</param>
/// <param name="IsCardioid">Whether the cone is in a closed box, which is dull behind and bright only in front.</param>
internal sealed record Directivity(int RateHz, double DiameterFrames, double MaxCutoffHz, double Comb, bool IsCardioid)
{
    private readonly double logRange = Math.Min(0, Math.Log(RateHz / (2 * DiameterFrames) / MaxCutoffHz));

    /// <summary>The one-pole gains, for m = |sin θ| and m = (1 − cos θ) / 2; a cardioid has the second twice.</summary>
    public (double Side, double Back) GainsAt(double sine, double cosine)
    {
        double back = GainFor((1 - cosine) / 2);
        return (IsCardioid ? back : GainFor(Math.Abs(sine)), back);
    }

    /// <summary>The shelf that comes nearest to undoing the mean loss over a turn, up to 6 kHz, in decibels.</summary>
    public SecondOrder Compensation()
    {
        double topHz = Math.Min(6000, 0.4 * RateHz);
        double[] frequencies = [.. Enumerable.Range(0, 25).Select(i => topHz * Math.Pow(2, -i / 4.0))];
        double[] warped = [.. frequencies.Select(hz => SecondOrder.Prewarp(hz, RateHz))];
        double[] losses = [.. frequencies.Select(hz => -Decibels.FromPower(MeanPowerAt(hz)))];
        double WorstError(SecondOrder shelf) => Enumerable.Range(0, warped.Length)
            .Max(i => Math.Abs(Decibels.FromAmplitude(shelf.ResponseAt(warped[i]).Magnitude) - losses[i]));

        IEnumerable<SecondOrder> candidates =
            from hz in frequencies
            from step in Enumerable.Range(0, 12)
            from q in (double[])[0.3, 0.4, 0.5, 0.7]
            select SecondOrder.Of(EqShape.HighShelf, hz, losses[0] * (0.75 + (step / 16.0)), q, RateHz);
        return candidates.MinBy(WorstError);
    }

    private double GainFor(double m) => OnePole.GainFor(MaxCutoffHz * Math.Exp(m * logRange), RateHz);

    private double MeanPowerAt(double hz)
    {
        const int Angles = 48;
        double warped = SecondOrder.Prewarp(hz, RateHz);
        double LowPassPower(double gain) => 1 / (1 + Math.Pow(warped * (1 - gain) / gain, 2));
        return Enumerable.Range(0, Angles).Average(i =>
        {
            (double sine, double cosine) = double.SinCosPi((i + 0.5) / Angles);
            (double side, double back) = GainsAt(sine, cosine);
            double lag = Math.Tau * hz / RateHz * DiameterFrames * sine;
            Complex comb = 1 - Comb + Complex.FromPolarCoordinates(Comb, lag);
            return LowPassPower(side) * LowPassPower(back) * comb.Magnitude * comb.Magnitude;
        });
    }
}
