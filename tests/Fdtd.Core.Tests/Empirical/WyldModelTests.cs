using System.Numerics;
using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Core.Empirical;
using Fdtd.Core.Signals;
using Fdtd.Core.Tests.Signals;
using static Fdtd.Core.Tests.Empirical.Bench;

namespace Fdtd.Core.Tests.Empirical;

public class WyldModelTests
{
    private const double Radius = 0.204;

    private static readonly Scene Own = AuthorSetups.Wyld with { Chain = new SignalChain { CrossoverOrder = 2 } };
    private static readonly Scene Bright = Own.With(("cutoff_min", 20000), ("cutoff_max", 20000));
    private static readonly Scene OneHorn = Bright.With(("second_horn", 0), ("drum_level", -120));

    [Theory]
    [InlineData(90, 2, 0, -90)]
    [InlineData(90, 2, 1, 0)]
    [InlineData(150, 3.5, 0, -120)]
    [InlineData(150, 3.5, 1, 30)]
    public void Horns_and_drum_have_his_path_and_cutoff_over_a_turn(double apart, double k, int mic, double bearing)
    {
        Scene scene = apart == 90 ? Own : Own.With(("mic_angle", apart), ("mic_distance", k));
        foreach (double angle in Turn(12))
        {
            double theta = angle - double.DegreesToRadians(bearing);
            Func<double, Complex> transfer = scene.HeldAt(angle).Model().Transfer(mic);

            foreach (double hz in (double[])[200, 800, 3000])
            {
                Complex horns = (Heard(hz, k, theta) + Heard(hz, k, theta + Math.PI)) / 2;
                AssertNear((High(hz, 800) * horns) + (Low(hz, 800) * Heard(hz, k, theta)), transfer(hz));
            }
        }
    }

    [Theory]
    [InlineData("sum", 0.5, 0.5, 0.5, 0.5)]
    [InlineData("split", 1, 0, 0, 1)]
    [InlineData("difference", 0.5, -0.5, -0.5, 0.5)]
    public void Stereo_reaches_the_horns_in_three_ways(
        string mode, double left1, double right1, double left2, double right2)
    {
        (double, double)[] shares = [(left1, left2), (right1, right2)];
        foreach ((int side, (double first, double second)) in shares.Index())
        {
            EmpiricalModel model = Own.With(("input_mode", mode)).HeldAt(1).Model();
            float[] input = new float[4000];
            input[side] = 1;

            float[] right = model.Play(input)[1];

            Complex horns = ((first * Heard(1500, 2, 1)) + (second * Heard(1500, 2, 1 + Math.PI))) / 2;
            Assert.Equal(2, model.InputChannels);
            Complex drum = Heard(1500, 2, 1) / 2;
            AssertNear((High(1500, 800) * horns) + (Low(1500, 800) * drum), Tones.Response(right, 1500));
        }
    }

    [Theory]
    [InlineData(380)]
    [InlineData(200)]
    public void The_Doppler_shift_is_the_geometrys_at_any_speed(double rpm) => Assert.Equal(
        1, OneHorn.With(("horn_rpm", rpm)).Model().Track(3000, 0.6).Deviation() / Mach(Radius, rpm), 1e-4);

    [Theory]
    [InlineData("horn", RotorSpeed.Slow, 36, 380, 1)]
    [InlineData("horn", RotorSpeed.Fast, 380, 36, 1)]
    [InlineData("drum", RotorSpeed.Slow, 34, 340, 4)]
    [InlineData("drum", RotorSpeed.Fast, 340, 34, 6)]
    public void Rotors_turn_clockwise_and_change_speed_at_a_constant_rate(
        string rotor, RotorSpeed start, double from, double to, double seconds)
    {
        Scene scene = rotor == "horn" ? OneHorn : Bright.With(("horn_level", -120));
        EmpiricalModel model = scene.At(start).Model(8000);
        model.SetSpeed(start == RotorSpeed.Slow ? RotorSpeed.Fast : RotorSpeed.Slow);

        PartialTrack track = model.Track(600, seconds + 1);

        double PathAt(double t)
        {
            double gained = (to - from) * (t < seconds ? t * t / (2 * seconds) : t - (seconds / 2));
            double turns = ((from * t) + gained) / 60;
            return Path(2, (Math.PI / 2) - (Math.Tau * turns));
        }

        double worstHz = track.FrequencyHz.Select((hz, i) =>
        {
            double speed = (PathAt(track.TimeAt(i) + 1e-5) - PathAt(track.TimeAt(i) - 1e-5)) / 2e-5;
            return Math.Abs(hz - (600 * (1 - (speed / SoundSpeed))));
        }).Max();
        Assert.InRange(worstHz / 600 / Mach(Radius, 380), 0, 0.01);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void The_crossover_leaves_no_notch(int order)
    {
        // Side on, both horns and the drum are equally far from the mic.
        Scene scene = Bright with { Chain = new SignalChain { CrossoverOrder = order } };

        Func<double, Complex> transfer = scene.HeldAt(Math.PI / 2).Model().Transfer(1);

        Assert.All(
            Enumerable.Range(0, 21).Select(i => 100 * Math.Pow(2, i / 4.0)),
            hz => Assert.InRange(Decibels.FromAmplitude(transfer(hz).Magnitude), -0.1, 0.1));
    }

    private static double Path(double k, double theta) =>
        Radius * (1 + double.Hypot(k - Math.Cos(theta), Math.Sin(theta)));

    private static Complex Heard(double hz, double k, double theta) =>
        Delay(hz, Path(k, theta)) / (1 + Tones.S(hz, 6750 + (5250 * Math.Cos(theta))));
}
