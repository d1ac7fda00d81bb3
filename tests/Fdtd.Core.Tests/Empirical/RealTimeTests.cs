using Fdtd.Core.Description;
using Fdtd.Core.Empirical;
using Fdtd.Core.Signals;
using Fdtd.Core.Tests.Signals;

namespace Fdtd.Core.Tests.Empirical;

/// <summary>What every empirical model owes an audio thread.</summary>
public class RealTimeTests
{
    public static TheoryData<string> Setups => [.. Bench.Setups];

    public static MatrixTheoryData<string, int> SetupsAndRates => new(Bench.Setups, [44100, 48000, 96000, 192000]);

    [Theory]
    [MemberData(nameof(SetupsAndRates))]
    public void Any_block_size_gives_the_same_samples_through_changes(string setup, int rate)
    {
        float[] input = Tones.Noise(6000);
        float[] Play(int longest)
        {
            EmpiricalModel model = Bench.Setup(setup).Model(rate);
            List<float> output = [];
            foreach (float[] part in input.Chunk(2001))
            {
                Tones.InRandomBlocks(part.Length, longest, (start, count) =>
                    output.AddRange(model.Interleaved(part.AsSpan(start, count))));
                Disturb(model, output.Count < 5000);
            }

            return [.. output];
        }

        float[] whole = Play(100_000);

        Assert.InRange(Tones.PeakDb(whole), -20, 15);
        Assert.True(whole.AsSpan().SequenceEqual(Play(1)));
        Assert.True(whole.AsSpan().SequenceEqual(Play(150)));
    }

    [Theory]
    [MemberData(nameof(Setups))]
    public void A_restored_model_goes_on_with_the_same_samples(string setup)
    {
        Scene scene = Bench.Setup(setup) with
        {
            SpeedChanges = [new(0.03, RotorSpeed.Fast), new(0.1, RotorSpeed.Stop)],
        };
        (EmpiricalModel unbroken, EmpiricalModel resumed) = (scene.Model(), scene.Model());

        foreach (int frames in (int[])[0, 5, 1000, 777, 32, 2500, 2001, 3000])
        {
            float[] input = Tones.Noise(frames, seed: frames);
            Assert.True(unbroken.Interleaved(input).AsSpan().SequenceEqual(resumed.Interleaved(input)));
            if (frames is 1000 or 2500)
            {
                Disturb(unbroken, frames == 1000);
                Disturb(resumed, frames == 1000);
            }

            EmpiricalModel fresh = scene.Model();
            Tones.Transfer(resumed.Persist, fresh.Persist);
            resumed = fresh;
        }
    }

    [Theory]
    [MemberData(nameof(Setups))]
    public void Processing_and_changing_allocate_nothing(string setup)
    {
        (float[] input, float[] output) = (Tones.Noise(128), new float[256]);

        Assert.Equal(0, Allocations.FromFirstCall(() =>
        {
            EmpiricalModel model = Bench.Setup(setup).Model();
            Control[] knobs = [.. model.Controls.Where(knob => knob is { IsLive: true, Kind: ControlKind.Number })];
            return () =>
            {
                for (int i = 0; i < 100; i++)
                {
                    model.SetSpeed((RotorSpeed)(i % 3));
                    model.Set(knobs[i % knobs.Length].Name, knobs[i % knobs.Length].Maximum);
                    model.Reset(knobs[(i + 2) % knobs.Length].Name);
                    model.Process(input, output);
                }
            };
        }));
    }

    [Theory]
    [MemberData(nameof(Setups))]
    public void No_change_of_speed_or_of_a_control_clicks(string setup)
    {
        // From slow, since at speed the corners of Pecquais' own |sin θ| would hide a small click.
        Scene scene = Bench.Setup(setup).At(RotorSpeed.Slow);
        List<(string, Action<EmpiricalModel>)> changes =
            [("stop", model => model.SetSpeed(RotorSpeed.Stop)), ("fast", model => model.SetSpeed(RotorSpeed.Fast))];
        foreach (Control control in scene.Model().Controls.Where(control => control.IsLive))
        {
            changes.AddRange(Extremes(control).Select(change => (control.Name, change)));
        }

        // A click is a step or a corner, and so shows in the fourth difference, where a tone of 500 Hz does not.
        float[] tone = Tones.Sine(500, 0.2, amplitude: 0.02);
        foreach ((string name, Action<EmpiricalModel> change) in changes)
        {
            EmpiricalModel model = scene.Model();
            float[] before = model.Interleaved(tone.AsSpan(0, 4821));
            change(model);
            float[] left = [.. before[^200..].Concat(model.Interleaved(tone.AsSpan(4821))).Where((_, i) => i % 2 == 0)];

            double jolt = Enumerable.Range(4, left.Length - 4)
                .Max(n => Math.Abs(left[n] - (4 * left[n - 1]) + (6 * left[n - 2]) - (4 * left[n - 3]) + left[n - 4]));
            double clickDb = Decibels.FromAmplitude(jolt / 3 / Math.Max(0.02, left.Max(Math.Abs)));
            Assert.True(clickDb < -55, $"{name} clicks at {clickDb:0.0} dB.");
        }
    }

    [Theory]
    [MemberData(nameof(Setups))]
    public void Every_live_control_changes_the_sound_and_no_extreme_makes_it_run_away(string setup)
    {
        Scene scene = Bench.Setup(setup).At(RotorSpeed.Fast);
        scene = setup == "wyld" ? scene.With(("input_mode", "sum")) : scene;
        float[] input = Tones.Noise(4000);
        float[] Play(Action<EmpiricalModel> change)
        {
            EmpiricalModel model = scene.Model();
            change(model);
            model.SetSpeed(RotorSpeed.Slow);
            float[] first = model.Interleaved(input);
            model.SetSpeed(RotorSpeed.Fast);
            return [.. first, .. model.Interleaved(input)];
        }

        float[] plain = Play(_ => { });
        foreach (Control control in scene.Model().Controls.Where(control => control.IsLive))
        {
            float[][] outputs = [.. Extremes(control).Select(Play)];
            Assert.True(outputs.Any(output => !output.AsSpan().SequenceEqual(plain)), $"{control.Name} does nothing.");
            Assert.All(outputs, output => Assert.InRange(Tones.PeakDb(output), -40, 40));
        }
    }

    [Theory]
    [MemberData(nameof(Setups))]
    public void A_NaN_costs_one_sample(string setup)
    {
        float[] clean = Tones.Noise(3000);
        clean.AsSpan(1000, 3).Clear();
        float[] spoilt = [.. clean];
        (spoilt[1000], spoilt[1001], spoilt[1002]) = (float.NaN, float.PositiveInfinity, float.MinValue);

        Assert.Equal(Bench.Setup(setup).Model().Interleaved(clean), Bench.Setup(setup).Model().Interleaved(spoilt));
    }

    [Theory]
    [MemberData(nameof(Setups))]
    public void Silence_leaves_no_trace_in_the_state_that_could_turn_denormal(string setup)
    {
        byte[] StateAfter(float[] start)
        {
            EmpiricalModel model = Bench.Setup(setup).Model();
            model.Interleaved([.. start, .. new float[3 * 48000]]);
            using var state = new MemoryStream();
            model.Persist(StateArchive.SavingTo(state));
            return state.ToArray();
        }

        byte[] played = StateAfter(Tones.Noise(1000));
        byte[] unplayed = StateAfter([.. Enumerable.Repeat(1e-40f, 1000)]);

        // Zeros may differ in their sign.
        Assert.Equal(0, played.Zip(unplayed).Count(pair => ((pair.First ^ pair.Second) & 0x7F) != 0));
    }

    [Theory]
    [MemberData(nameof(Setups))]
    public void Sound_comes_out_within_10_ms_with_blocks_of_128_and_its_travel_included(string setup)
    {
        foreach (double angle in Bench.Turn(4))
        {
            float[] output = Bench.Setup(setup).HeldAt(angle).Model().Interleaved(Tones.Impulse(2000));

            int loudestFrame = output.Index().MaxBy(sample => Math.Abs(sample.Item)).Index / 2;
            Assert.InRange((loudestFrame + 128) / 48.0, 3, 10);
        }
    }

    [Theory]
    [MemberData(nameof(Setups))]
    public void The_sound_is_the_same_at_every_rate(string setup)
    {
        // The echoes' prime lengths differ a little from rate to rate.
        Scene scene = Bench.Setup(setup);
        scene = scene.Model == "pecquais" ? scene.With(("reflections", 0)) : scene;
        double[] Levels(int rate) =>
        [
            .. scene.At(RotorSpeed.Fast).Model(rate).Play(Tones.Sine(1200, 0.5, rate, 0.1))
                .Select(output => Decibels.FromPower(output.Average(sample => sample * sample))),
        ];

        Assert.All(Levels(44100).Zip(Levels(192000)), pair => Assert.Equal(pair.First, pair.Second, 0.3));
    }

    private static void Disturb(EmpiricalModel model, bool first)
    {
        model.SetSpeed(first ? RotorSpeed.Fast : RotorSpeed.Stop);
        foreach (Control control in model.Controls.Where(control => control.IsLive))
        {
            if (!first)
            {
                model.Reset(control.Name);
            }
            else if (control.Kind == ControlKind.Number)
            {
                model.Set(control.Name, double.Lerp(control.Minimum, control.Maximum, 0.7));
            }
            else
            {
                Extremes(control).Last()(model);
            }
        }
    }

    private static IEnumerable<Action<EmpiricalModel>> Extremes(Control control) => control.Kind switch
    {
        ControlKind.Switch => [model => model.Set(control.Name, true), model => model.Set(control.Name, false)],
        ControlKind.Choice => control.Choices.Select<string, Action<EmpiricalModel>>(w => m => m.Set(control.Name, w)),
        _ => [model => model.Set(control.Name, control.Minimum), model => model.Set(control.Name, control.Maximum)],
    };
}
