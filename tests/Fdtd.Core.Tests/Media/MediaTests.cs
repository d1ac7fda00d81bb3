using System.Numerics;
using CsCheck;
using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Media;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;
using Fdtd.Core.Tests.Geometry;
using Fdtd.Core.Verification;
using Fdtd.Tests;

namespace Fdtd.Core.Tests.Media;

public class MediaTests
{
    /// <summary>ISO 9613-2's table for 20 °C and 70 %, at the exact centres of the octave bands.</summary>
    [Theory]
    [InlineData(501.19, 2.8)]
    [InlineData(1000, 5.0)]
    [InlineData(3981.1, 22.9)]
    [InlineData(7943.3, 76.6)]
    public void Air_absorbs_as_the_standard_tabulates(double frequencyHz, double decibelsPerKilometre)
    {
        double nepers = 1000 * AirAbsorption.NepersPerMetre(new Air { HumidityPercent = 70 }, frequencyHz);

        Assert.Equal(decibelsPerKilometre, Decibels.FromAmplitude(Math.Exp(nepers)), tolerance: 0.06);
    }

    [Fact]
    public void A_wave_loses_what_the_standard_says_over_ten_metres()
    {
        var pulse = new PulseSignal(6000);
        Scene duct = Bench.Empty(new Point(14, 0.004), Boundary.Rigid, 16000, pointsPerWavelength: 16)
            .Playing(pulse).WithStillSource(new Point(0, 0.002)).WithMics(new Point(10, 0.002));
        using var backend = new CpuBackend(threads: 1);
        float[] lossless = Bench.Record(duct, backend, 0.04)[0];

        float[] lossy = Bench.Record(duct with { Air = duct.Air with { Absorbs = true } }, backend, 0.04)[0];

        Assert.All((double[])[1000, 2000, 4000, 8000, 16000], hz =>
        {
            double nepers = Math.Log(Bench.Transform(lossless, hz).Magnitude / Bench.Transform(lossy, hz).Magnitude);
            Assert.InRange(nepers / (10 * AirAbsorption.NepersPerMetre(duct.Air, hz)), 0.88, 1.12);
        });
    }

    /// <summary>
    /// The paper's slab, in a duct, against the transfer of a layer in which k² = (ω² − stiffness) / v².
    /// </summary>
    [Fact]
    public void The_papers_wood_passes_what_its_equation_predicts()
    {
        const double FrequencyHz = 880;
        var wood = new Medium("wood", 3600, 0.995);
        var pulse = new PulseSignal(FrequencyHz);
        Scene duct = Bench.Empty(new Point(6, 0.011), Boundary.Rigid).Playing(pulse)
            .WithStillSource(new Point(0, 0.005)).WithMics(new Point(3.2, 0.005));
        double spacing = Grid.For(duct, 0).SpacingMetres;
        Scene walled = duct.WithWall(wood, 4 * spacing, new(3, 0), new(3, 0.011));
        using var backend = new CpuBackend(threads: 1);

        double passed = Bench.Transform(Bench.Record(walled, backend, 0.02)[0], FrequencyHz).Magnitude
            / Bench.Transform(Bench.Record(duct, backend, 0.02)[0], FrequencyHz).Magnitude;

        double omega = Math.Tau * FrequencyHz;
        double stiffness = ((1 / wood.Damping) - 1) / Math.Pow(Grid.For(walled, 0).TimeStepSeconds, 2);
        Complex inWood = Complex.Sqrt((omega * omega) - stiffness) / wood.SpeedMetresPerSecond;
        Complex ratio = inWood / ExactSolutions.Wavenumber(FrequencyHz);
        Complex phase = inWood * 4 * spacing;
        Complex mismatch = Complex.ImaginaryOne / 2 * (ratio + (1 / ratio));
        double exact = 1 / (Complex.Cos(phase) - (mismatch * Complex.Sin(phase))).Magnitude;
        Assert.Equal(exact, passed, tolerance: 0.01);
    }

    [Fact]
    public void Any_curve_that_moves_up_to_0_3_an_octave_is_fitted_within_0_05()
    {
        Gen<double[]> moves = RandomCabinets.Uniform(-0.3, 0.3).Array[2, Surface.MaxBands];
        foreach ((double start, double[] steps) in Seeded.Cases(Gen.Select(RandomCabinets.Uniform(0, 1), moves), 60))
        {
            double share = start;
            var surface = new Surface("any", [.. steps.Select(step => share = Math.Clamp(share + step, 0.01, 0.99))]);

            Admittance fitted = AdmittanceFit.For(surface);

            Assert.True(AdmittanceFit.WorstError(surface, fitted) <= 0.05, string.Join(", ", surface.Absorption));
            Assert.All(fitted.Branches, branch => Assert.True(branch is { Gain: >= 0, Width: > 0 }));
        }
    }
}
