using System.Numerics;
using Fdtd.Core.Analysis;
using Fdtd.Core.Controls;
using Fdtd.Core.Description;
using Fdtd.Core.Empirical;
using Fdtd.Core.Empirical.Whirl;
using Fdtd.Core.Signals;
using Fdtd.Core.Tests.Signals;
using static Fdtd.Core.Tests.Empirical.Bench;

namespace Fdtd.Core.Tests.Empirical;

public class PecquaisModelTests
{
    /// <summary>One bare 5-inch loudspeaker on an arm of 0.2 m, with the listener along +x.</summary>
    private static readonly Scene Bare = AuthorSetups.Pecquais.With(
        ("preset", "scene"), ("reflections", 0), ("compensation", false)) with
    {
        Mics = [new Mic { Name = "listener", Position = new Point(2, 1) }],
    };

    public static MatrixTheoryData<string, RotorSpeed> PresetsAndSpeeds =>
        new(["japan-whirl", "doppler-whirl"], [RotorSpeed.Slow, RotorSpeed.Fast]);

    [Theory]
    [InlineData("dipole")]
    [InlineData("cardioid")]
    public void Delay_phase_cutoffs_and_comb_follow_the_angle_over_a_turn(string directivity)
    {
        const double Diameter = 0.127;
        const double LowestCutoffHz = SoundSpeed / (2 * Diameter);
        Scene scene = Bare.With(("directivity", directivity), ("comb", 0.4));
        Func<double, Complex> facing = scene.HeldAt(0).Model().Transfer(0, seconds: 0.2);
        foreach (double theta in Turn(12))
        {
            Func<double, Complex> transfer = scene.HeldAt(theta).Model().Transfer(0, seconds: 0.2);
            (double side, double back) = (Math.Abs(Math.Sin(theta)), (1 - Math.Cos(theta)) / 2);

            foreach (double hz in (double[])[300, 1300, 4000])
            {
                Complex LowPass(double m) =>
                    (1 + Tones.S(hz, 20000)) / (1 + Tones.S(hz, 20000 * Math.Pow(LowestCutoffHz / 20000, m)));
                Complex expected = Delay(hz, 0.4 * Math.Abs(Math.Sin(theta / 2)))
                    * Complex.FromPolarCoordinates(1, theta - (Math.Sin(2 * theta) / 2))
                    * LowPass(directivity == "dipole" ? side : back) * LowPass(back)
                    * (0.6 + (0.4 * Delay(hz, Diameter * side)));
                AssertNear(expected, transfer(hz) / facing(hz), errorDb: -48);
            }
        }
    }

    [Fact]
    public void The_Doppler_shift_is_the_geometrys()
    {
        // With no arm, all but the Doppler shift stays the same.
        PartialTrack Track(double arm) => Bare.With(("arm", arm), ("diameter", 0.02), ("comb", 0))
            .At(RotorSpeed.Fast).Model().Track(3000, 0.5);

        IEnumerable<double> shifts = Track(0.2).FrequencyHz.Zip(Track(0).FrequencyHz, (a, b) => Math.Abs(a - b) / 3000);

        // The shift is v |cos(θ/2)|, whose median is v / √2. Its peak lies on a jump, where no estimate is sharp.
        Assert.Equal(1, Series.Percentile(shifts, 50) * Math.Sqrt(2) / Mach(0.2, 400), 0.005);
    }

    [Theory]
    [InlineData("japan-whirl", 3, 0.1016, 0.03, 1)]
    [InlineData("doppler-whirl", 2, 0.254, 0.2, 0)]
    public void Presets_have_his_loudspeakers_each_with_a_rate_and_a_seed_of_its_own(
        string preset, int count, double diameter, double arm, int still)
    {
        var layout = SpeakerLayout.Of(
            Setup(preset), new ControlPanel("pecquais", ControlCatalog.Pecquais, Setup(preset)));

        Speaker[] turning = [.. layout.Speakers.Where(speaker => !speaker.IsStill)];
        Assert.Equal((count, count + still), (turning.Length, layout.Speakers.Length));
        Assert.Equal(count, turning.DistinctBy(speaker => speaker.Rate).DistinctBy(s => s.Rotor.Motor.Seed).Count());
        Assert.All(turning, speaker =>
        {
            Motor motor = speaker.Rotor.Motor;
            Assert.Equal((diameter, arm), (Math.Round(speaker.DiameterMetres, 6), speaker.Rotor.RadiusMetres));
            Assert.Equal((2, 2), (motor.SpinUpSeconds, motor.SpinDownSeconds));
            Assert.Equal((1, 0.5), (motor.WowPercent, motor.FlutterPercent));
            Assert.InRange(speaker.Rate, 0.95, 1.05);
        });
    }

    [Fact]
    public void Inertia_is_a_time_constant()
    {
        EmpiricalModel model = Bare.With(("arm", 0), ("inertia", 0.7)).Model(8000);
        model.SetSpeed(RotorSpeed.Fast);

        PartialTrack track = model.Track(500, 2);

        // Each turn of the rotor adds one cycle to the tone.
        double Turns(double t) => ((400 * t) - (352 * 0.7 * (1 - Math.Exp(-t / 0.7)))) / 60;
        double added = track.FrequencyHz.Sum(hz => hz - 500) / track.RateHz;
        Assert.Equal(Turns(track.EndSeconds) - Turns(track.StartSeconds), added, 0.2);
    }

    [Theory]
    [InlineData("japan-whirl")]
    [InlineData("doppler-whirl")]
    [InlineData("scene")]
    public void A_stopped_rotor_gives_the_dry_signal_exactly(string preset)
    {
        float[] input = Tones.Noise(36000);
        EmpiricalModel stopping = Setup(preset).At(RotorSpeed.Fast).Model(16000);
        stopping.SetSpeed(RotorSpeed.Stop);

        float[][] stopped = Setup(preset).At(RotorSpeed.Stop).Model().Play(input[..2000]);

        Assert.All(stopped, output => Assert.Equal(input[..2000], output));
        Assert.All(stopping.Play(input), output =>
        {
            Assert.NotEqual(input[30000..30100], output[30000..30100]);
            Assert.Equal(input[32200..], output[32200..]);
        });
    }

    [Theory]
    [MemberData(nameof(PresetsAndSpeeds))]
    public void Loudness_stays_within_1_5_dB_and_survives_a_fold_to_mono(string preset, RotorSpeed speed)
    {
        const int Rate = 24000;
        InputSignal[] signals =
        [
            new PluckSignal([new Chord([82.4], 3)]), new PluckSignal([new Chord([220, 277.2, 329.6], 3)]),
            new PluckSignal([new Chord([880], 3)]),
            new OrganSignal([new Chord([261.6], 3)], [8, 8, 8, 6, 0, 0, 0, 0, 4]),
            new OrganSignal([new Chord([880], 3)], [0, 0, 8, 6, 0, 4, 0, 0, 0]),
        ];
        foreach (InputSignal signal in signals)
        {
            float[] input = new float[3 * Rate];
            Generators.Create(signal, Rate).Read(input);

            float[] stereo = Setup(preset).At(speed).Model(Rate).Interleaved(input);

            double dry = LoudnessMeter.Of(input, Rate);
            float[] mono = [.. input.Select((_, n) => (stereo[2 * n] + stereo[(2 * n) + 1]) / 2)];
            Assert.InRange(LoudnessMeter.Of(stereo, Rate, 2) - Decibels.FromPower(2) - dry, -1.5, 1.5);
            Assert.InRange(LoudnessMeter.Of(mono, Rate) - dry, -5, 1.5);
        }
    }

    [Theory]
    [InlineData("japan-whirl")]
    [InlineData("doppler-whirl")]
    public void The_shelf_restores_the_timbre_and_the_crossover_leaves_no_notch(string preset)
    {
        float[] noise = Tones.Noise(4 * 48000);
        double[] Gains(bool compensation)
        {
            Scene scene = Setup(preset).With(("compensation", compensation)).At(RotorSpeed.Fast);
            float[][] outputs = scene.Model().Play(noise);
            Spectrum[] spectra = [.. outputs.Append(noise).Select(signal => Spectrum.Of(signal, 48000, 4096))];
            double Band(int which, double hz) => spectra[which].PowerBetween(hz / 1.19, hz * 1.19);
            return
            [
                .. Enumerable.Range(-6, 12).Select(i => 900 * Math.Pow(2, i / 2.0))
                    .Select(hz => Decibels.FromPower((Band(0, hz) + Band(1, hz)) / 2 / Band(2, hz))),
            ];
        }

        Assert.All(Gains(true), gain => Assert.InRange(gain, -1.5, 1.5));
        Assert.InRange(Gains(false)[^1], -20, -4);
    }

    [Fact]
    public void Panning_is_by_level_and_by_time()
    {
        Scene scene = Setup("scene").With(("reflections", 0), ("width", 0.5), ("pan_delay", 0.001));
        Rotor rotor = scene.Rotors[0] with { Sources = [new(), new() { RadiusMetres = 40, OffsetRadians = Math.PI }] };
        scene = (scene with { Rotors = [rotor] }).HeldAt(-Math.PI / 2);

        // The second loudspeaker is so far away that only the first, on the left, has arrived.
        Complex ratio = scene.Model().Transfer(1, seconds: 0.2)(700) / scene.Model().Transfer(0, seconds: 0.2)(700);

        AssertNear(Math.Tan(Math.PI / 8) * Delay(700, 0.0005 * SoundSpeed), ratio);
    }

    [Theory]
    [InlineData(8000)]
    [InlineData(48000)]
    public void The_cabinet_is_four_prime_delays_fed_back_through_an_all_pass(int rate)
    {
        var cabinet = new CabinetEchoes(rate);
        float[] input = Tones.Impulse(Glide.BlockFrames * 1000);
        (float[] middle, float[] side) = (new float[input.Length], new float[input.Length]);
        var feedback = default(Glide);
        Array.ForEach([0.5, 0.5, 0.5], gain => feedback.To(gain));

        for (int n = 0; n < input.Length; n += Glide.BlockFrames)
        {
            cabinet.Process(input.AsSpan(n), feedback, middle.AsSpan(n), side.AsSpan(n));
        }

        Assert.Equal(4, cabinet.DelayFrames.Distinct().Count(d => Enumerable.Range(2, d - 2).All(k => d % k != 0)));
        foreach (double hz in (double[])[100, 777, 3000])
        {
            // With mean delay M and all-pass A, the output is M / (1 − g A M), so (1/M − 1/output) / g is A.
            Complex mean = cabinet.DelayFrames.Select(d => Delay(hz, SoundSpeed * d / rate) / 4).Aggregate(Complex.Add);
            Assert.Equal(1, (((1 / mean) - (1 / Tones.Response(middle, hz, rate))) / 0.5).Magnitude, 1e-5);
        }
    }
}
