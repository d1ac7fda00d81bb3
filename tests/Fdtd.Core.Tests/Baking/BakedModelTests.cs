using Fdtd.Core.Baking;
using Fdtd.Core.Description;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;
using Fdtd.Core.Wave;

namespace Fdtd.Core.Tests.Baking;

public sealed class BakedModelTests
{
    private const int RateHz = 16_000;
    private const int Mics = 2;

    private static readonly Scene Scene = BakerTests.Boxed.WithMics(new(0.85, 0.3), new(0.9, 0.7)) with
    {
        Chain = new SignalChain { Drive = 2 },
        Rotors =
        [
            BakerTests.Boxed.Rotors[0] with
            {
                Motor = new Motor { FlutterPercent = 1 },
                Sources = [new Source { Pattern = SourcePattern.Horn, MouthMetres = 0.1 }],
            },
        ],
    };

    private static readonly Lazy<MicResponse[]> Responses =
        new(() => BakedRoute.Bake(Scene, new CpuBackend(threads: 1)));
    private static readonly float[] Noise = MakeNoise(60_000);

    [Fact]
    public void Live_and_file_give_the_same_samples_once_their_delays_are_taken_out()
    {
        using BakedModel live = Model(isLive: true), file = Model(isLive: false);

        Assert.All(
            Bench.Record(live, Noise).Zip(Bench.Record(file, Noise)),
            mic => Assert.InRange(Bench.ErrorDb(mic.First, mic.Second), -200, -125));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Blocks_threads_and_checkpoints_change_no_bit(bool isLive)
    {
        using BakedModel whole = Model(isLive), first = Model(isLive, threads: 2), second = Model(isLive, threads: 3);
        const int Cut = 41_003;
        float[] expected = Play(whole, Noise, Noise.Length);

        float[] before = Play(first, Noise.AsSpan(0, Cut), block: 37);
        using var state = new MemoryStream();
        first.Persist(StateArchive.SavingTo(state));
        state.Position = 0;
        second.Persist(StateArchive.RestoringFrom(state));

        Assert.Equal(expected, (float[])[.. before, .. Play(second, Noise.AsSpan(Cut), block: 1000)]);
    }

    [Fact]
    public void The_switch_moves_at_the_same_frame_as_in_the_direct_solver()
    {
        using var backend = new CpuBackend(threads: 1);
        Scene unswitched = Scene with { SpeedChanges = [] };
        float[] Switched(RotaryModel model)
        {
            using (model)
            {
                float[] before = Play(model, Noise.AsSpan(0, 1234), block: 128);
                model.SetSpeed(RotorSpeed.Fast);
                float[] after =
                    Play(model, [.. Noise.AsSpan(1234, 4000), .. new float[model.LatencyFrames]], block: 128);
                return [.. before.Concat(after).Skip(model.LatencyFrames * Mics)];
            }
        }

        float[] baked = Switched(new BakedModel(unswitched, Responses.Value, RateHz, isLive: true, threads: 1));

        Assert.InRange(Bench.ErrorDb(baked, Switched(new WaveModel(unswitched, backend, RateHz))), -150, -66);
    }

    [Fact]
    public void An_output_that_is_too_short_is_refused_and_leaves_the_model_as_it_was()
    {
        using BakedModel refused = Model(isLive: true), untouched = Model(isLive: true);
        float[] input = Noise[..2000];

        Assert.Throws<ArgumentException>(() => refused.Process(input, new float[(input.Length * Mics) - 1]));

        Assert.Equal(Play(untouched, input, input.Length), Play(refused, input, input.Length));
    }

    [Fact]
    public void A_live_model_allocates_nothing()
    {
        float[] output = new float[Noise.Length * Mics];

        Assert.Equal(0, Allocations.FromFirstCall(() =>
        {
            BakedModel model = Model(isLive: true);
            return () =>
            {
                model.Process(Noise, output);
                model.SetSpeed(RotorSpeed.Fast);
                model.Set("fast_speed", 80);
                model.Set("drive", 5);
                model.Process(Noise, output);
            };
        }));
    }

    [Theory]
    [InlineData(RotorSpeed.Slow, Band.Low, 6, -6)]
    [InlineData(RotorSpeed.Fast, Band.Low, -6, 0)]
    [InlineData(RotorSpeed.Fast, Band.High, -9, -9)]
    public void Controls_give_the_sound_of_a_scene_that_was_written_so(
        RotorSpeed speed, Band band, double balanceDb, double gainDb)
    {
        Rotor rotor = Scene.Rotors[0] with { Band = band };
        Scene clean = Scene with { Chain = new SignalChain(), SpeedChanges = [new(0, speed)], Rotors = [rotor] };
        Motor motor = rotor.Motor with { SlowRpm = 80, FastRpm = 300 };
        Scene written = clean with
        {
            Chain = new SignalChain { Drive = 3 },
            Rotors = [rotor with { Motor = motor, Gain = Math.Pow(10, gainDb / 20) }],
        };
        using BakedModel set = Model(isLive: true, scene: clean), expected = Model(isLive: true, scene: written);

        set.Set("slow_speed", 200);
        set.Set("fast_speed", 75);
        set.Set("drive", 3);
        set.Set("balance", balanceDb);

        float[] input = Noise[..8000];
        Assert.InRange(Bench.ErrorDb(Play(set, input, 37), Play(expected, input, 64)), double.NegativeInfinity, -110);
    }

    [Theory]
    [InlineData("drive", 0)]
    [InlineData("balance", 40)]
    [InlineData("slow_speed", 400)]
    public void A_control_that_jumps_makes_no_click_and_no_difference_between_block_sizes(string control, double value)
    {
        Scene scene = Scene with { SpeedChanges = [], Rotors = [Scene.Rotors[0] with { Band = Band.Low }] };
        float[] tone = [.. Enumerable.Range(0, 4000).Select(n => 0.05f * MathF.Sin(n * MathF.Tau / 100))];
        float[] After(int block, bool jumps)
        {
            using BakedModel model = Model(isLive: true, scene: scene);
            Play(model, tone, block);
            Play(model, tone.AsSpan(0, 25), block);
            if (jumps)
            {
                model.Set(control, value);
            }

            return [.. Play(model, tone.AsSpan(25), block).Where((_, i) => i % Mics == 0)];
        }

        static double Sharpest(float[] x) =>
            Enumerable.Range(2, x.Length - 2).Max(i => Math.Abs(x[i] - (2 * x[i - 1]) + x[i - 2]));
        (float[] steady, float[] moved) = (After(64, jumps: false), After(64, jumps: true));

        Assert.InRange(Bench.ErrorDb(moved, steady), -30, 10);
        Assert.InRange(Sharpest(moved), 0, 1.5 * Sharpest(steady));
        Assert.InRange(Bench.ErrorDb(After(7, jumps: true), moved), double.NegativeInfinity, -120);
    }

    [Fact]
    public void A_clean_model_for_files_says_that_it_has_no_drive_to_turn_up()
    {
        using BakedModel model = Model(isLive: false, scene: Scene with { Chain = new SignalChain() });

        Assert.Equal(["drive"], model.Controls.Where(control => !control.IsLive).Select(control => control.Name));
        Assert.Contains("cannot change", Assert.Throws<InputException>(() => model.Set("drive", 1)).Message);
    }

    [Fact]
    public void A_sample_that_is_no_number_counts_as_silence()
    {
        using BakedModel clean = Model(isLive: true), spoilt = Model(isLive: true);

        Assert.Equal(Play(clean, [0, .. Noise[..2000]], 64), Play(spoilt, [float.NaN, .. Noise[..2000]], 64));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2.2)]
    public void An_exported_impulse_response_plays_as_the_direct_solver_does_with_the_rotor_held(double angleRadians)
    {
        Scene scene = Scene with { Output = new Output { SampleRateHz = RateHz } };
        var impulses = new ImpulseResponses(scene, Responses.Value);
        float[] response = impulses.At(angleRadians), input = Noise[..2000], played = new float[input.Length];
        for (int frame = 0; frame < input.Length; frame++)
        {
            for (int from = 0; from <= Math.Min(frame + impulses.LeadFrames, input.Length - 1); from++)
            {
                played[frame] += input[from] * response[((frame + impulses.LeadFrames - from) * Mics) + 1];
            }
        }

        Rotor held = scene.Rotors[0] with { StartAngleRadians = angleRadians, Motor = new Motor { ConstantRpm = 0 } };
        using var backend = new CpuBackend(threads: 1);
        using var direct = new WaveModel(scene with { Rotors = [held], Chain = new SignalChain() }, backend, RateHz);
        Assert.InRange(Bench.ErrorDb(played, Bench.Record(direct, input)[1]), -150, -70);
    }

    private static BakedModel Model(bool isLive, int threads = 1, Scene? scene = null) =>
        new(scene ?? Scene, Responses.Value, RateHz, isLive, threads);

    private static float[] MakeNoise(int frames)
    {
        var random = new Random(3);
        return [.. Enumerable.Range(0, frames).Select(_ => random.NextSingle() - 0.5f)];
    }

    private static float[] Play(RotaryModel model, ReadOnlySpan<float> input, int block)
    {
        float[] output = new float[input.Length * Mics];
        for (int frame = 0; frame < input.Length; frame += block)
        {
            model.Process(input.Slice(frame, Math.Min(block, input.Length - frame)), output.AsSpan(frame * Mics));
        }

        return output;
    }
}
