using System.Numerics;
using CsCheck;
using Fdtd.Core.Analysis.Modulation;
using Fdtd.Tests;
using static Fdtd.Core.Tests.Analysis.Synthetic;

namespace Fdtd.Core.Tests.Analysis.Modulation;

public sealed class ModulationAnalysisTests(ITestOutputHelper output)
{
    private static readonly Gen<double> Rates = Gen.OneOf(Gen.Double[0.6, 0.9], Gen.Double[5, 8], Gen.Double[1, 10]);

    [Theory]
    [InlineData(880, 6.5, 3, 8, 1.5)]
    [InlineData(880, 7.33, 0.5, 12, 2.5)]
    [InlineData(1000, 0.67, 4.5, 17, 0.25)]
    [InlineData(100, 5.7, 2, 2, 1)]
    [InlineData(5000, 7, 1, 25, 3.4)]
    [InlineData(1000, 6, 2, 6, 8)]
    [InlineData(440, 6, 2, 0, 2)]
    [InlineData(440, 6, 2, 0.3, 0)]
    public void Plain_modulation_is_recovered(double toneHz, double rateHz, double seconds, double db, double percent)
    {
        double index = percent / 100 * toneHz / rateHz;
        float[] wet = Samples(seconds, t => Tone(t, toneHz, Rotor(Math.Tau * rateHz * t, db, index)));

        foreach (double? given in new double?[] { toneHz, null })
        {
            var found = ModulationAnalysis.Of(wet, RateHz, given);
            Assert.Equal(1, found.RotationHz!.Value / rateHz, 0.001);
            Assert.Equal(db * SineSpread, found.AmDepthDb, 0.1);
            Assert.Equal(percent * SineSpread, found.FmPercent, (0.04 * percent) + 0.002);
            Assert.Empty(found.Changes);
            Assert.Null(found.SecondRotationHz);
        }
    }

    [Theory]
    [InlineData(2, 0.2, 6.8)]
    [InlineData(3, 0.1, 6.8)]
    [InlineData(4, 0.15, 0.67)]
    [InlineData(6, 0.2, 5)]
    [InlineData(6, 0.2, 0.8)]
    public void The_rate_is_right_when_a_harmonic_is_the_strongest_line(int lobes, double first, double rateHz)
    {
        double Level(double angle) => 1 + (0.6 * (Math.Cos(lobes * angle) + (first * Math.Cos(angle + 1))));
        float[] wet = Samples(4.2 / rateHz, t => Tone(t, 1000, Level(Math.Tau * rateHz * t))).WithNoise(-50);

        Assert.Equal(1, ModulationAnalysis.Of(wet, RateHz, 1000).RotationHz!.Value / rateHz, 0.005);
    }

    [Theory]
    [InlineData(2, 3)]
    [InlineData(3, 4)]
    public void The_rate_is_right_when_the_envelope_has_no_line_at_it(int one, int other)
    {
        double Level(double angle) => 1 + (0.5 * Math.Cos(one * angle)) + (0.3 * Math.Cos(other * angle));
        var found = ModulationAnalysis.Of(Samples(3, t => Tone(t, 1000, Level(Math.Tau * 2.2 * t))), RateHz, 1000);

        Assert.Equal(2.2, found.RotationHz!.Value, 0.002);
        Assert.Null(found.SecondRotationHz);
    }

    [Fact]
    public void Two_like_lobes_are_told_from_two_turns_by_the_doppler_shift()
    {
        Complex Gain(double angle) => Rotor(2 * angle, 14, 0) * Rotor(angle, 0, 1);
        float[] wet = Samples(2, t => Tone(t, 1000, Gain(Math.Tau * 6 * t))).WithNoise(-30);

        Assert.Equal(6, ModulationAnalysis.Of(wet, RateHz, 1000).RotationHz!.Value, 0.01);
    }

    [Fact]
    public void A_few_turns_in_any_cabinet_meet_the_targets() => CheckCabinets(cases: 25, seed: 1);

    [Fact]
    [Trait("Suite", "Slow")]
    public void Many_cabinets_meet_the_targets() => CheckCabinets(cases: 300, seed: 2);

    [Fact]
    public void The_onset_a_pause_and_the_ring_out_are_not_taken_for_modulation()
    {
        static double Gate(double t) => t < 0.2 || t is > 0.5 and < 0.7 ? 0 : Math.Exp(-Math.Max(0, t - 1.9) / 0.04);
        float[] wet = Samples(2.5, t => Gate(t) * Tone(t, 880, Rotor(Math.Tau * 6 * t, 3, 2))).WithNoise(-60);

        var found = ModulationAnalysis.Of(wet, RateHz, 880);

        Assert.Equal(6, found.RotationHz!.Value, 0.01);
        Assert.Equal(3 * SineSpread, found.AmDepthDb, 0.1);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Each_partial_of_a_decaying_note_is_measured_and_two_rotors_are_told_apart(bool withDry)
    {
        double Note(double t, bool turning) => Enumerable.Range(1, 8).Sum(n =>
        {
            Complex gain = n < 4 ? Rotor(Math.Tau * 5.7 * t, 2 * n, 0.5) : Rotor(Math.Tau * 7.05 * t, 16, n);
            return (Math.Exp(-n * t) + Math.Exp(-0.7 * t)) / n * Tone(t, 220 * n, turning ? gain : 1);
        });
        float[]? dry = withDry ? Samples(3, t => Note(t, turning: false)) : null;

        var found = ModulationAnalysis.Of(Samples(3, t => Note(t, turning: true)), RateHz, dry: dry);

        Assert.Equal(8, found.Partials.Count);
        Assert.All(found.Partials.Index(), p =>
        {
            Assert.Equal(1, p.Item.FrequencyHz / (220 * (p.Index + 1)), 0.01);
            Assert.Equal((p.Index < 3 ? 2 * (p.Index + 1) : 16) * SineSpread, p.Item.AmDepthDb, 0.2);
        });
        Assert.Equal(7.05, found.RotationHz!.Value, 0.01);
        Assert.Equal(5.7, found.SecondRotationHz!.Value, 0.01);
        Assert.Equal([(200, 1), (400, 2), (800, 5)], found.Bands().Select(band => ((int)band.LowHz, band.Partials)));
    }

    [Fact]
    public void The_dry_signal_takes_out_the_players_own_vibrato_and_picks_the_longest_note()
    {
        static double Note(double t, Complex gain) =>
            Tone(t, t < 0.8 ? 520 : 700, gain * Rotor(Math.Tau * 4 * t, 6, 2));

        var found = ModulationAnalysis.Of(
            Samples(2.5, t => Note(t, Rotor(Math.Tau * 6.6 * t, 10, 1))), RateHz, dry: Samples(2.5, t => Note(t, 1)));

        Assert.Equal(700, Assert.Single(found.Partials).FrequencyHz, 4.0);
        Assert.Equal(6.6, found.RotationHz!.Value, 0.01);
        Assert.Equal(10 * SineSpread, found.AmDepthDb, 0.2);
        Assert.Equal(1, found.FmPercent / (100 * 6.6 / 700 * SineSpread), 0.03);
    }

    [Fact]
    public void A_recording_that_ends_before_the_dry_note_is_measured_as_far_as_it_goes()
    {
        float[] wet = Samples(2, t => t > 1.5 ? 0 : Tone(t, 700, Rotor(Math.Tau * 6 * t, 9, 1)));

        var found = ModulationAnalysis.Of(wet, RateHz, 700, Samples(2, t => Tone(t, 700, 1)));

        Assert.Equal(9 * SineSpread, found.AmDepthDb, 0.1);
        Assert.InRange(found.Main.Track.EndSeconds, 1.4, 1.5);
    }

    [Fact]
    public void Of_chords_that_share_their_strong_notes_only_the_longest_is_measured()
    {
        static double Phrase(double t, Complex gain) => Tone(t, 260, gain) + Tone(t, 520, gain)
            + (0.2 * (t < 1 ? Tone(t, 880, gain) + Tone(t, 1760, gain) : Tone(t, 1320, gain) + Tone(t, 2640, gain)));

        var found = ModulationAnalysis.Of(
            Samples(2.5, t => Phrase(t, Rotor(Math.Tau * 6 * t, 9, 1))), RateHz, dry: Samples(2.5, t => Phrase(t, 1)));

        Assert.Equal([260, 520, 1320, 2640], found.Partials.Select(partial => (int)Math.Round(partial.FrequencyHz)));
        Assert.All(found.Partials, partial => Assert.InRange(partial.Track.StartSeconds, 1, 1.3));
    }

    [Fact]
    public void Partials_that_beat_in_step_with_every_other_turn_do_not_halve_the_rate()
    {
        static double Partial(double t, int n) =>
            Tone(t, 400 * n, Rotor(Math.Tau * 6 * t, 10, 2) * (n > 3 ? 1 : Rotor(Math.Tau * 9 * t, 4, 0)));

        var found = ModulationAnalysis.Of(Samples(2, t => Enumerable.Range(1, 5).Sum(n => Partial(t, n))), RateHz);

        Assert.Equal(6, found.RotationHz!.Value, 0.01);
        Assert.Null(found.SecondRotationHz);
    }

    [Theory]
    [InlineData(7.05, 5.7, 0.6, 3)]
    [InlineData(6.667, 5.667, 0.3, 4)]
    [InlineData(5.7, 6.667, 0.5, 3)]
    [InlineData(6.667, 5.7, 0.15, 6)]
    [InlineData(6.667, 5.7, 0.7, 1)]
    [InlineData(0.8, 0.667, 0.7, 6)]
    public void Two_rotors_on_one_tone_are_both_found(double stronger, double weaker, double share, double seconds)
    {
        Func<double, Complex> one = Cabinet(800, 1), other = Cabinet(500, 2);
        float[] wet = Samples(
            seconds, t => Tone(t, 800, one(Math.Tau * stronger * t) + (share * other(-Math.Tau * weaker * t))));

        var found = ModulationAnalysis.Of(wet, RateHz, 800);

        Assert.Equal(1, found.RotationHz!.Value / stronger, 0.005);
        Assert.Equal(1, found.SecondRotationHz!.Value / weaker, 0.005);
    }

    /// <summary>
    /// A Leslie's 400 and 342 rpm are all but 7 to 6, so the two repeat together about once a second.
    /// </summary>
    [Theory]
    [InlineData(3000, 0.07, 1, 3)]
    [InlineData(1000, 0.03, 1, 3)]
    [InlineData(800, 0.7, 2, 3)]
    [InlineData(1000, 0.3, 1, 2)]
    [InlineData(2000, 0.3, 2, 1)]
    public void A_period_that_two_rotors_share_is_no_slow_rotor(double toneHz, double share, int horns, double seconds)
    {
        Func<double, Complex> horn = Cabinet(toneHz, 6), drum = Cabinet(toneHz * 0.6, 7);
        Complex Horns(double angle) => horn(angle) + ((horns - 1) * horn(angle + Math.PI));
        float[] wet = Samples(
            seconds, t => Tone(t, toneHz, Horns(Math.Tau * 400 / 60 * t) + (share * drum(Math.Tau * 342 / 60 * t))));

        Assert.Equal(1, ModulationAnalysis.Of(wet, RateHz, toneHz).RotationHz!.Value / (horns * 400 / 60.0), 0.005);
    }

    /// <summary>
    /// The drum gathers speed as a Leslie's does, through a third, a half and two thirds of the horn's.
    /// </summary>
    [Theory]
    [InlineData(2000, 0.05, 1.5)]
    [InlineData(1500, 0.1, 1.5)]
    [InlineData(1200, 0.2, 3.5)]
    [InlineData(3000, 0.02, 3.5)]
    [InlineData(3000, 0.02, 40)]
    public void A_faint_drum_does_not_divide_the_rate_of_the_horn(double toneHz, double share, double from)
    {
        Func<double, Complex> horn = Cabinet(toneHz, 8), drum = Cabinet(toneHz / 4, 9);
        double DrumTurns(double t) => ((342 * t) + (302 * 4.1 * Math.Exp(-(from + t) / 4.1))) / 60;
        float[] wet = Samples(
            2, t => Tone(t, toneHz, horn(Math.Tau * 400 / 60 * t) + (share * drum(-Math.Tau * DrumTurns(t)))));

        var found = ModulationAnalysis.Of(wet, RateHz, toneHz);

        Assert.Equal(400, 60 * found.RotationHz!.Value, 1.0);
        Assert.Empty(found.Changes);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.5)]
    [InlineData(0.61)]
    public void Wow_leaves_the_mean_rate_and_counts_as_steady(double wowHz)
    {
        Func<double, Complex> cabinet = Cabinet(2000, 3);
        double Turns(double t) => 6.7 * (t + (0.005 * Math.Sin(Math.Tau * wowHz * t) / (Math.Tau * wowHz)));

        var found = ModulationAnalysis.Of(Samples(8, t => Tone(t, 2000, cabinet(Math.Tau * Turns(t)))), RateHz, 2000);

        Assert.Equal(1, found.RotationHz!.Value / 6.7, 0.002);
        Assert.Empty(found.Changes);
    }

    [Theory]
    [InlineData(0.8, 6.667, 6, 9)]
    [InlineData(6.667, 0.8, 3, 11)]
    [InlineData(6, 6.3, 3, 7)]
    public void A_change_of_speed_is_told(double before, double after, double atSeconds, double seconds)
    {
        Func<double, Complex> cabinet = Cabinet(1500, 4);
        static double Ramp(double t) => t < 0 ? 0 : t + (0.2 * (Math.Exp(-t / 0.2) - 1));
        double Turns(double t) => (before * t) + ((after - before) * Ramp(t - atSeconds));
        float[] wet = Samples(seconds, t => Tone(t, 1500, cabinet(Math.Tau * Turns(t))));

        var found = ModulationAnalysis.Of(wet, RateHz, 1500);

        Assert.Equal(1, found.Changes[0].RateHz / before, 0.01);
        Assert.Equal(1, found.Changes[^1].RateHz / after, 0.01);
    }

    [Fact]
    public void A_tone_that_stands_still_has_no_rate()
    {
        var found = ModulationAnalysis.Of(Samples(1, t => Tone(t, 440, 1)).WithNoise(-60), RateHz, 440);

        Assert.Null(found.RotationHz);
        Assert.InRange(found.AmDepthDb, 0, 0.02);
    }

    [Fact]
    public void What_allows_no_measurement_gets_a_message()
    {
        static string Refusal(float[] wet, double? toneHz = 1000) =>
            Assert.Throws<InputException>(() => ModulationAnalysis.Of(wet, RateHz, toneHz)).Message;
        Func<double, Complex> cabinet = Cabinet(1000, 5);

        Assert.Contains("silent", Refusal(new float[RateHz]));
        Assert.Contains("too short", Refusal(Samples(0.02, t => Tone(t, 1000, 1))));
        Assert.Contains("too short", Refusal(Samples(0.2, t => Tone(t, 1000, cabinet(Math.Tau * 7 * t)))));
        Assert.Contains("too short", Refusal(Samples(2, t => Tone(t, 1000, cabinet(Math.Tau * 0.67 * t)))));
        Assert.Contains("no partials", Refusal(new float[RateHz].WithNoise(0), null));
        Assert.Contains("near 300 Hz", Refusal(Samples(1, t => Tone(t, 300, 1))));
        Assert.Contains("cannot hold", Refusal(Samples(1, t => Tone(t, 300, 1)), 9000));
    }

    private void CheckCabinets(int cases, ulong seed)
    {
        List<(double Rate, double DepthDb, double Fm)> errors = [];
        foreach ((double toneHz, double rateHz, double turns, int shape) in
            Seeded.Cases(Gen.Select(Gen.Int[300, 6000], Rates, Gen.Int[30, 80], Gen.Int), cases, seed)
                .Select(c => ((double)c.Item1, c.Item2, c.Item3 / 10.0, c.Item4)))
        {
            Func<double, Complex> cabinet = Cabinet(toneHz, shape);
            float[] wet = Samples(turns / rateHz, t => Tone(t, toneHz, cabinet(Math.Tau * rateHz * t)));
            (double depthDb, double fmPercent) = Truth(cabinet, toneHz, rateHz);

            var found = ModulationAnalysis.Of(wet.WithNoise(-50, shape), RateHz, toneHz);

            (double Rate, double DepthDb, double Fm) error = (
                Math.Abs((found.RotationHz / rateHz ?? 0) - 1),
                Math.Abs(found.AmDepthDb - depthDb),
                Math.Abs((found.FmPercent / fmPercent) - 1));
            Assert.True(
                error is ( < 0.005, < 0.5, < 0.05) && found is { Changes: [], SecondRotationHz: null },
                $"{toneHz} Hz, {turns} turns at {rateHz} Hz, shape {shape}: {error} {found.SecondRotationHz}");
            errors.Add(error);
        }

        output.WriteLine(
            $"Worst of {cases}: rate {errors.Max(e => e.Rate):P3}, depth {errors.Max(e => e.DepthDb):0.00} dB, "
            + $"FM {errors.Max(e => e.Fm):P1}");
    }
}
