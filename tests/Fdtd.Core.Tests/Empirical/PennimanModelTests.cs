using System.Numerics;
using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Core.Empirical;
using Fdtd.Core.Signals;
using Fdtd.Core.Tests.Signals;
using static Fdtd.Core.Tests.Empirical.Bench;

namespace Fdtd.Core.Tests.Empirical;

public class PennimanModelTests
{
    private static readonly Scene Clean = AuthorSetups.Penniman.With(("drive", 0), ("radius_shrink", 0));

    private static readonly Scene DopplerOnly =
        Clean.With(("drum_level", -120), ("lowpass_octaves", 0), ("horn_depth", 0));

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, -1)]
    public void Delay_gain_and_cutoff_follow_the_distance_over_a_turn(int mic, int sign)
    {
        Scene scene = Clean.With(
            ("drum_level", -120), ("horn_level", 2), ("horn_depth", 5),
            ("lowpass_center", 3000), ("lowpass_octaves", 1.5));
        foreach (double angle in Turn(12))
        {
            double d = 0.2 * double.Hypot(1 + (sign * Math.Cos(angle)), 1 + Math.Sin(angle));
            double u = (0.2 - d) / 0.2;
            Func<double, Complex> transfer = scene.HeldAt(angle).Model().Transfer(mic);

            foreach (double hz in (double[])[500, 2000, 5000])
            {
                Complex s = Tones.S(hz, 3000 * Math.Pow(2, 1.5 * (0.5 + u)));
                Complex p = Tones.S(hz, 2000);
                Complex peak = ((p * p) + (Math.Sqrt(10) * p) + 1) / ((p * p) + p + 1);
                Complex lowPass = 1 / ((s * s) + (Math.Sqrt(2) * s) + 1);
                Complex horn = High(hz, 800) * (Low(hz, 200) + High(hz, 200)) * peak * lowPass;
                AssertNear(horn * Math.Pow(10, (2 + (5 * u)) / 20) * Delay(hz, d), transfer(hz));
            }
        }
    }

    [Fact]
    public void The_drum_is_a_sine_in_decibels_above_200_Hz_and_still_below()
    {
        foreach (double angle in Turn(8))
        {
            Func<double, Complex> transfer =
                Clean.With(("horn_level", -120), ("drum_depth", 12)).HeldAt(angle).Model().Transfer(1);
            double tremolo = Math.Pow(10, -12 * (1 - Math.Cos(angle + (Math.PI / 4))) / 2 / 20);

            foreach (double hz in (double[])[30, 200, 500])
            {
                Complex expected = Low(hz, 800) * (Low(hz, 200) + (tremolo * High(hz, 200)));
                Assert.Equal(expected.Magnitude, transfer(hz).Magnitude, 1e-4);
            }
        }
    }

    [Theory]
    [InlineData(0, 0.2)]
    [InlineData(0.25, 0.15)]
    public void The_Doppler_shift_is_that_of_the_radius_which_shrinks_at_speed(double shrink, double fastRadius)
    {
        Scene scene = DopplerOnly.With(("radius_shrink", shrink));

        Assert.Equal(1, scene.At(RotorSpeed.Fast).Model().Track(3000, 0.5).Deviation() / Mach(fastRadius, 400), 1e-4);
        Assert.Equal(1, scene.At(RotorSpeed.Slow).Model().Track(3000, 1.5).Deviation() / Mach(0.2, 48), 1e-4);
    }

    [Fact]
    public void A_manual_speed_and_radius_take_the_place_of_the_scenes_until_they_are_reset()
    {
        EmpiricalModel model =
            DopplerOnly.With(("horn_rpm", 250), ("horn_radius", 0.1), ("horn_spin_up", 0)).At(RotorSpeed.Fast).Model();

        Assert.Equal(1, model.Track(3000, 0.5).Deviation() / Mach(0.1, 250), 1e-4);
        model.Reset("horn_rpm");
        Assert.Equal(1, model.Track(3000, 0.5).Deviation() / Mach(0.1, 400), 1e-4);
    }

    [Fact]
    public void Horn_and_drum_ramp_linearly_each_in_its_own_time()
    {
        Scene scene = Clean.With(("horn_spin_up", 0.5), ("drum_spin_up", 2), ("lowpass_octaves", 0));
        double Turns(double t, double slow, double fast, double ramp) =>
            ((slow * t) + ((fast - slow) * (t < ramp ? t * t / (2 * ramp) : t - (ramp / 2)))) / 60;
        PartialTrack SpinUp(string muted, double hz)
        {
            EmpiricalModel model = scene.With((muted, -120), ("crossover", hz > 3000 ? 800 : 10000)).Model();
            model.SetSpeed(RotorSpeed.Fast);
            return model.Track(hz, 2.5, output: 1);
        }

        AssertShape(SpinUp("drum_level", 4000), t =>
        {
            double angle = Math.Tau * Turns(t, 48, 400, 0.5);
            return 7 * (1 - double.Hypot(1 - Math.Cos(angle), 1 + Math.Sin(angle)));
        });
        AssertShape(SpinUp("horn_level", 3000), t => 4 * Math.Cos((Math.Tau * Turns(t, 40, 342, 2)) - (Math.PI / 4)));
    }

    [Fact]
    public void With_its_colour_off_the_three_bands_add_up_flat()
    {
        Scene scene = Clean.With(
            ("horn_level", 0), ("horn_depth", 0), ("drum_depth", 0), ("resonance_gain", 0),
            ("lowpass_octaves", 0), ("lowpass_center", 20000));
        foreach (double angle in Turn(3))
        {
            Func<double, Complex> transfer = scene.HeldAt(angle).Model().Transfer(0);

            Assert.All(
                Enumerable.Range(0, 25).Select(i => 50 * Math.Pow(2, i / 4.0)),
                hz => Assert.InRange(Decibels.FromAmplitude(transfer(hz).Magnitude), -0.1, 0.1));
        }
    }

    [Fact]
    public void Drive_adds_the_harmonics_of_the_arctangent()
    {
        Scene scene = Clean.HeldAt(0);
        Func<double, Complex> linear = scene.Model().Transfer(0);

        var spectrum = Spectrum.Of(scene.With(("drive", 4)).Model().Play(Tones.Sine(1000, 0.5))[0].AsSpan(4000), 48000);

        double ratio = (Math.Sqrt(17) - 1) / 4;
        foreach (int n in (int[])[1, 3, 5, 7])
        {
            double expected = 2 * Math.Pow(ratio, n) / n / Math.Atan(4) * linear(1000 * n).Magnitude;
            Assert.Equal(1, Math.Sqrt(2 * spectrum.PowerBetween((1000 * n) - 50, (1000 * n) + 50)) / expected, 1e-4);
        }
    }

    /// <summary>The level follows a curve in decibels, apart from a constant.</summary>
    private static void AssertShape(PartialTrack track, Func<double, double> expectedDb)
    {
        double[] errors = [.. track.LevelsDb().Select((level, i) => level - expectedDb(track.TimeAt(i)))];
        Assert.InRange(errors.Max() - errors.Min(), 0, 0.3);
    }
}
