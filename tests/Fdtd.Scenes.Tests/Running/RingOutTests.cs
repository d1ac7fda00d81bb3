using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Core.Registry;
using Fdtd.Scenes.Running;
using Fdtd.Tests;

namespace Fdtd.Scenes.Tests.Running;

public sealed class RingOutTests : IDisposable
{
    private const int RateHz = SmallScene.SampleRateHz;

    private readonly Workbench bench = new();
    private readonly string[] click;

    /// <summary>The input lasts 0.01 s.</summary>
    public RingOutTests() => click = ["duration=default", bench.Input("click.wav", [1, .. new float[159]])];

    public static TheoryData<string> AllModels => [.. ModelKind.All.Select(kind => kind.Name)];

    public void Dispose() => bench.Dispose();

    /// <summary>70 dB take 7 / 6 of the decay time. Then come 0.1 s of quiet, and the rest of a step.</summary>
    [Theory]
    [InlineData(0.6, 0.05)]
    [InlineData(0.05, 1.2)]
    public void Format_2_ends_once_every_mic_has_fallen_70_db_from_its_own_peak(double leftT60, double rightT60)
    {
        RunResult result = bench.Run("out", Room(leftT60, rightT60), [.. click, "format=2"]);

        Assert.InRange(result.DurationSeconds - (Math.Max(leftT60, rightT60) * 7 / 6), 0.09, 0.16);
        Assert.Equal(Math.Round(result.DurationSeconds * RateHz), bench.Audio("out/stereo.wav")[0].Length);
        Assert.DoesNotContain(bench.Warnings, IsCutOff);
    }

    [Theory]
    [InlineData(0.26, "13 dB below its peak.*format = 2")]
    [InlineData(0.51, "25 dB below its peak.*limit of 0.5 s", "format=2", "output.max_ring_out=0.5")]
    [InlineData(0.143, "limit of 0.133 s", "format=2", "output.max_ring_out=0.133")]
    [InlineData(0.26, null, "format=2", "output.ring_out=0.25")]
    [InlineData(0.2, null, "format=2", "duration=0.2")]
    public void A_tail_that_is_cut_off_is_warned_of_unless_the_length_was_chosen(
        double seconds, string? warning, params string[] settings)
    {
        RunResult result = bench.Run("out", Room(1, 0.1), [.. click, .. settings]);

        Assert.Equal(seconds, result.DurationSeconds, 1e-9);
        Assert.Equal(warning is null ? 0 : 1, result.Warnings.Count(IsCutOff));
        Assert.All(result.Warnings.Where(IsCutOff), line => Assert.Matches(warning!, line));
    }

    [Fact]
    public void A_steady_pressure_is_quiet_and_a_late_echo_or_snapshot_is_waited_for()
    {
        string[] settings = [.. click, "format=2", "model=wyld"];
        RunOptions steady = bench.Real with { Model = _ => new Response(t => (t == 0 ? 1 : 0.3, 0)) };
        RunOptions echo = bench.Real with { Model = _ => new Response(t => (t is 0 or 0.5 ? 1 : 0, 0)) };

        Assert.Equal(0.26, bench.Run("steady", steady, settings).DurationSeconds);
        Assert.Equal(0.9, bench.Run("snapshot", steady, [.. settings, "snapshots.times=[0.9]"]).DurationSeconds);
        Assert.InRange(bench.Run("echo", echo, [.. settings, "domain.size=[100,1]"]).DurationSeconds, 1.08, 1.2);
    }

    [Theory]
    [InlineData("format=1")]
    [InlineData("format=2")]
    public void Pauses_anywhere_in_the_tail_change_neither_the_bytes_nor_the_warnings(string format)
    {
        string[] settings = [.. click, format];
        RunResult whole = bench.Run("whole", Room(0.6, 0.3), settings);

        double end = whole.DurationSeconds;
        foreach (double seconds in new[] { 0.1, 0.2501, 0.26, 0.3333, 0.36, end - 0.05, end - 1e-4 }.Order())
        {
            if (seconds < end)
            {
                bench.Pause("parts", seconds, Room(0.6, 0.3), settings);
            }
        }

        RunResult parts = bench.Run("parts", Room(0.6, 0.3) with { Resume = true }, settings);

        SmallScene.AssertSameRun(bench["whole"], bench["parts"]);
        Assert.Equal(whole.Warnings, parts.Warnings);
        Assert.DoesNotContain(bench.Warnings, warning => warning.Contains("cannot be used"));
    }

    /// <summary>The domain is a closed room, which only the wave solver and its baked response know of.</summary>
    [Theory]
    [MemberData(nameof(AllModels))]
    public void Every_model_ends_quiet_with_the_samples_of_a_longer_run_also_after_a_pause(string model)
    {
        string[] settings =
        [
            .. click, "format=2", $"model={model}", "domain.boundary=rigid", "grid.max_frequency=700",
            "materials.panel.absorption=0.15", "output.normalize=false",
        ];
        RunResult whole = bench.Run("whole", bench.Real, settings);
        bench.Pause("parts", whole.DurationSeconds - 0.03, bench.Real, settings);
        bench.Run("parts", bench.Real with { Resume = true }, settings);
        bench.Run("longer", bench.Real, [.. settings, $"duration={Math.Round(whole.DurationSeconds + 0.2, 2)}"]);

        float[] left = bench.Audio("whole/left.wav")[0], longer = bench.Audio("longer/left.wav")[0];
        float[] lost = longer[left.Length..];
        SmallScene.AssertSameRun(bench["whole"], bench["parts"]);
        Assert.Equal(longer[..left.Length], left);
        Assert.Equal(model is "fdtd" or "baked", whole.DurationSeconds > 0.3);
        Assert.InRange((lost.Max() - lost.Min()) / 2, 0, 1e-3 * left.Max(Math.Abs));
    }

    private static bool IsCutOff(string warning) => warning.Contains("still rings");

    /// <summary>A mode of 250 Hz at each mic, of which the right one is 40 dB weaker.</summary>
    private RunOptions Room(double leftT60, double rightT60)
    {
        static double Mode(double t, double t60) => Math.Pow(10, -3 * t / t60) * double.CosPi(500 * t);
        return bench.Real with { Model = _ => new Response(t => (Mode(t, leftT60), 0.01 * Mode(t, rightT60))) };
    }

    /// <summary>Plays a function of time, after some latency, whatever its input.</summary>
    private sealed class Response(Func<double, (double Left, double Right)> at) : RotaryModel
    {
        private long frames;

        public override int SampleRateHz => RateHz;

        public override IReadOnlyList<string> Outputs { get; } = ["left", "right"];

        public override int LatencyFrames => 137;

        public override void Process(ReadOnlySpan<float> input, Span<float> output)
        {
            for (int i = 0; i < input.Length; i++, frames++)
            {
                (double left, double right) = at((double)(frames - LatencyFrames) / RateHz);
                (output[2 * i], output[(2 * i) + 1]) = ((float)left, (float)right);
            }
        }

        public override void SetSpeed(RotorSpeed speed) => throw new NotSupportedException();

        internal override void Persist(StateArchive archive) => archive.Value(ref frames);
    }
}
