using Fdtd.Core.Analysis.Modulation;
using MathNet.Numerics;
using static Fdtd.Core.Tests.Analysis.Synthetic;

namespace Fdtd.Core.Tests.Analysis.Modulation;

public sealed class SidebandsTests
{
    [Theory]
    [InlineData(3, 880)]
    [InlineData(0.9, 881)]
    public void The_sidebands_of_a_doppler_shift_are_bessel_functions(double seconds, double statedHz)
    {
        float[] wet = Samples(seconds, t => Tone(t, 880, Rotor(Math.Tau * 7 * t, 0, 3)));
        var found = ModulationAnalysis.Of(wet, RateHz, statedHz);

        IReadOnlyList<SideLine> lines = Sidebands.Of(found.Main.Track, found.RotationHz!.Value);

        Assert.All(Enumerable.Range(-6, 13), order =>
        {
            SideLine line = lines.Single(line => line.Order == order);
            Assert.Equal(880 + (7 * order), line.FrequencyHz, 0.05);
            Assert.Equal(20 * Math.Log10(Math.Abs(SpecialFunctions.BesselJ(order, 3))), line.LevelDb, 0.2);
        });
    }

    [Fact]
    public void Harmonics_are_measured_with_their_sidebands()
    {
        double Harmonic(double t, int n, double gain) => gain * Tone(t, 500 * n, Rotor(Math.Tau * 7 * t, 6, 2 * n));
        float[] wet = Samples(2, t => Harmonic(t, 1, 1) + Harmonic(t, 3, 0.01));

        var lines = Sidebands.Harmonics(wet, RateHz, ModulationAnalysis.Of(wet, RateHz, 500).Main);

        Assert.Equal(-40, lines.Single(line => line.Order == 3).LevelDb, 0.1);
        Assert.All(lines.Where(line => line.Order != 3), line => Assert.InRange(line.LevelDb, -200, -110));
    }

    [Theory]
    [InlineData(0, 1, 1)]
    [InlineData(0, -1, 1)]
    [InlineData(90, 1, 0)]
    [InlineData(180, 1, -1)]
    public void Stereo_correlation_follows_the_angle_between_the_mics(double degrees, double sign, double envelopes)
    {
        float[] Mic(double gain, double angle) =>
            Samples(3, t => gain * Tone(t, 700, 1 + (0.2 * Math.Cos((Math.Tau * 6 * t) + angle))));
        float[] left = Mic(1, 0), right = Mic(sign, double.DegreesToRadians(degrees));

        var image = StereoImage.Of(left, right, RateHz, ModulationAnalysis.Of(left, RateHz, 700).Main);

        Assert.Equal(sign * (1 + (0.02 * double.CosPi(degrees / 180))) / 1.02, image.Correlation!.Value, 0.001);
        Assert.Equal(envelopes, image.EnvelopeCorrelation!.Value, 0.03);
    }
}
