using Fdtd.Core;
using Fdtd.Core.Baking;
using Fdtd.Core.Description;
using Fdtd.Core.Empirical.Parts;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;
using Fdtd.Core.Wave;
using Fdtd.Scenes.Experiments;
using Fdtd.Scenes.Measuring;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Responses;
using Fdtd.Tests;

namespace Fdtd.Scenes.Tests.Responses;

/// <summary>The baked model on a scene with a level whose walls turn.</summary>
public sealed class SteppedLevelTests : IDisposable
{
    private const int RateHz = SmallScene.SampleRateHz;

    private static readonly Scene Scene = SceneFile.Parse(SmallScene.Text + SmallScene.SolidDrum).Scene;
    private static readonly float[] Noise = Bench.Noise(RateHz / 4);

    private readonly CpuBackend backend = new(threads: 1);
    private readonly ScratchFolder cache = new();
    private readonly List<string> notes = [];

    public void Dispose()
    {
        backend.Dispose();
        cache.Dispose();
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, false)]
    [InlineData(true, true)]
    [InlineData(false, true)]
    public void Every_mic_is_in_time_with_the_direct_solver_and_the_user_is_told(bool isLive, bool drumAlone)
    {
        Scene scene = drumAlone ? Scene.Only(1) : Scene;
        using var direct = new WaveModel(scene, backend, RateHz);
        using BakedModel baked = Baked(scene, isLive);

        double[] errorsDb =
            [.. Bench.Record(baked, Noise).Zip(Bench.Record(direct, Noise), (a, b) => Bench.ErrorDb(a, b))];

        Assert.All(errorsDb, errorDb => Assert.True(errorDb < -45, $"{errorDb} dB"));
        Assert.True(errorsDb[^1] < -80, $"{errorsDb[^1]} dB");
        Assert.Matches($"level 'low'.*{(drumAlone ? "nothing is baked" : "baked responses")}", Assert.Single(notes));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    [Trait("Suite", "Slow")]
    public void Blocks_and_a_checkpoint_change_no_bit(bool isLive)
    {
        const int Cut = 1003, Block = 37;
        using BakedModel whole = Baked(Scene, isLive), first = Baked(Scene, isLive), second = Baked(Scene, isLive);
        float[] input = [.. Noise, .. new float[whole.LatencyFrames]];
        float[] expected = new float[3 * input.Length], actual = new float[expected.Length];
        whole.Process(input, expected);

        first.Process(input.AsSpan(0, Cut), actual);
        using var state = new MemoryStream();
        first.Persist(StateArchive.SavingTo(state));
        state.Position = 0;
        second.Persist(StateArchive.RestoringFrom(state));
        for (int at = Cut; at < input.Length; at += Block)
        {
            second.Process(input.AsSpan(at, Math.Min(Block, input.Length - at)), actual.AsSpan(3 * at));
        }

        Assert.Equal(expected, actual);
        Assert.NotEqual(0, actual[^1]);
    }

    [Fact]
    [Trait("Suite", "Slow")]
    public void An_impulse_response_has_the_walls_standing_at_its_angle()
    {
        // A quarter turn on from the start angle, the wall lies below the axis.
        Scene drum = Scene.Only(1);
        Point[] below = [new(0.5, 0.3), new(0.45, 0.2), new(0.35, 0.15), new(0.25, 0.2), new(0.2, 0.3), new(0.5, 0.3)];
        Scene held = StillScene.Of(drum) with { Walls = [drum.Walls[0] with { Paths = [[.. below]] }] };
        var impulses = new ImpulseResponses(drum, BakedRoute.Bake(drum, backend));
        float[] impulse = new float[RateHz / 10];
        impulse[impulses.LeadFrames] = 1;
        using var direct = new WaveModel(held, backend, RateHz);
        float[] expected = Bench.Record(direct, impulse)[0];

        double ErrorDbAt(double degrees) =>
            Bench.ErrorDb(impulses.At(double.DegreesToRadians(degrees)).AsSpan(0, expected.Length), expected);

        Assert.InRange(ErrorDbAt(130), double.NegativeInfinity, -50);
        Assert.InRange(ErrorDbAt(40), -15, 10);
    }

    [Fact]
    public void A_measurement_that_turns_the_rotor_turns_its_walls()
    {
        Scene still = StillScene.Of(Scene, Math.PI / 2).Only(1);
        Scene polar = new PolarBench(Scene, 1, double.DegreesToRadians(130), Scene.Rotors[1].Center, 0.3).Scene;

        // The corner that is drawn 0.2 m left of the axis now lies below it.
        Assert.All([still, polar], posed =>
        {
            Point fromAxis = posed.Walls[0].Paths[0][2] - posed.Rotors[posed.Walls[0].Rotor!.Value].Center;
            Assert.Equal(0, (fromAxis - new Point(0, -0.2)).Length, 1e-9);
        });
        Assert.True(StillScene.Moves(Scene.Only(1)));
    }

    [Fact]
    public void The_empirical_models_take_the_drums_rim_for_its_radius() =>
        Assert.Equal(0.2, new HornAndDrum(Scene.Only(1)).Drum.RadiusMetres, 1e-9);

    private BakedModel Baked(Scene scene, bool isLive) => BakedModels.Create(
        scene,
        backend,
        RateHz,
        new BakeOptions { Live = isLive, CacheFolder = cache.Path, Note = notes.Add },
        TestContext.Current.CancellationToken);
}
