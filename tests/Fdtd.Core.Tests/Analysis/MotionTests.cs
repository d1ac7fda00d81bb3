using System.Numerics;
using Fdtd.Core.Analysis;
using Fdtd.Core.Analysis.Modulation;
using static Fdtd.Core.Tests.Analysis.Synthetic;

namespace Fdtd.Core.Tests.Analysis;

public class MotionTests
{
    [Theory]
    [InlineData(6.9, 1.2)]
    [InlineData(0.8, 4.5)]
    public void A_point_on_a_circle_gives_its_radius(double rotationHz, double seconds)
    {
        MotionSummary found = Play([310, 1500], seconds, (t, hz) =>
            Complex.FromPolarCoordinates(1, Math.Tau * hz / 343 * 0.17 * Math.Cos(Math.Tau * rotationHz * t)));

        Assert.Equal([(200.0, 1), (1000.0, 1)], found.Bands.Select(band => (band.LowHz, band.Partials)));
        Assert.All(found.Bands, band => Assert.Equal(0.17, band.DopplerRadiusMetres, 0.001));
        Assert.All(found.Bands, band => Assert.Equal(0, band.LobesPerTurn));
        Assert.All(found.Bands, band => Assert.InRange(band.AmDepthDb, 0, 0.1));
    }

    [Fact]
    public void The_shares_are_those_of_the_envelopes_harmonics()
    {
        static double Envelope(double a) =>
            1 + (0.1 * Math.Cos(a)) + (0.3 * Math.Sin(2 * a)) + (0.2 * Math.Cos(5 * a)) + (0.1 * Math.Cos(6 * a));

        MotionBand band = Play([1200], 1.3, (t, _) => Envelope(Math.Tau * 6.7 * t)).Bands.Single();

        Assert.Equal([6.67, 60, 26.67, 6.67], band.SharesPercent, (a, b) => Math.Abs(a - b) < 0.3);
        Assert.Equal(Truth(angle => Envelope(angle), 1200, 6.7).DepthDb, band.AmDepthDb, 0.1);
    }

    /// <summary>1 + a cos 3θ swings by 20 log((1 + a) / (1 − a)), which is 3 dB at a = 0.171.</summary>
    [Theory]
    [InlineData(0.165, 0)]
    [InlineData(0.177, 3)]
    public void A_lobe_takes_three_decibels(double swing, int lobes) =>
        Assert.Equal(lobes, TurnShape.OfOrders(500, [swing / 2, 0, 0, 1, 0, 0, swing / 2]).Lobes);

    [Fact]
    public void Tone_is_the_gain_less_its_mean_over_the_same_rotors_bands_and_pools_over_recordings()
    {
        Dictionary<double, double> gainsDb = new() { [125] = -6, [250] = 0, [1000] = -20, [2000] = -12, [4000] = -16 };
        Complex Gain(double t, double hz) =>
            Complex.FromPolarCoordinates(Math.Pow(10, gainsDb[hz] / 20), Math.Sin(Math.Tau * 6 * t));

        MotionSummary found = MotionSummary.Pool([Play([125, 1000, 4000], 1.2, Gain), Play([250, 2000], 1.2, Gain)]);

        Assert.Equal(gainsDb.Keys, found.Tone.Select(band => band.Hz));
        Assert.All(found.Tone, band => Assert.Equal(gainsDb[band.Hz], band.GainDb, 0.05));
        Assert.Equal([-3, 3, -4, 4, 0], found.Tone.Select(b => b.ToneDb!.Value), (a, b) => Math.Abs(a - b) < 0.05);
    }

    [Fact]
    public void A_dying_noisy_tone_with_no_dry_signal_gives_the_shape_of_its_cabinet()
    {
        Func<double, Complex> cabinet = Cabinet(1400.3, seed: 4);
        float[] wet = Samples(2, t => Tone(t, 1400.3, Math.Exp(-t) * cabinet(Math.Tau * 6.8 * t))).WithNoise(-50);

        TurnShape shape = ModulationAnalysis.Of(wet, RateHz, 1400).Shapes().Single();

        // By Parseval's theorem, Σ m² |cₘ|² is the mean of |dH/dθ|².
        double[] angles = [.. Enumerable.Range(0, 500).Select(i => Math.Tau * i / 500)];
        double slope = angles.Sum(a => Math.Pow(((cabinet(a + 1e-6) - cabinet(a)) / 1e-6).Magnitude, 2));
        double power = angles.Sum(a => Math.Pow(cabinet(a).Magnitude, 2));
        double radius = Math.Sqrt(2 * slope / power) * 343 / Math.Tau / 1400;
        Assert.Equal(radius, shape.DopplerRadiusMetres, 0.002);
        Assert.Equal(Truth(cabinet, 1400.3, 6.8).DepthDb, shape.AmDepthDb, 0.3);
    }

    [Fact]
    public void Signals_of_two_lengths_are_refused() => Assert.Contains(
        "same stretch",
        Assert.Throws<InputException>(() => Measure.Motion(new float[9], new float[8], RateHz)).Message);

    private static MotionSummary Play(double[] partialsHz, double seconds, Func<double, double, Complex> gain) =>
        Measure.Motion(
            Samples(seconds, t => partialsHz.Sum(hz => Tone(t, hz, gain(t, hz)))),
            Samples(seconds, t => partialsHz.Sum(hz => Tone(t, hz, 1))),
            RateHz);
}
