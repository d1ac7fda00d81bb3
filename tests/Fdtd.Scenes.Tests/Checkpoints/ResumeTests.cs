using Fdtd.Core;
using Fdtd.Core.Solver;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Running;
using Fdtd.Scenes.Tests.Running;
using Fdtd.Tests;

namespace Fdtd.Scenes.Tests.Checkpoints;

public sealed class ResumeTests : IDisposable
{
    private readonly Workbench bench = new();

    private RunOptions Resume => bench.Echo with { Resume = true };

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("fdtd")]
    [InlineData("baked")]
    [InlineData("penniman")]
    [InlineData("friesen")]
    [InlineData("wyld")]
    [InlineData("pecquais")]
    public void A_run_in_several_sittings_on_any_threads_has_the_same_bytes(string model)
    {
        // A recording at another rate goes through the resampler, and integers get dither.
        float[] chirp = [.. Enumerable.Range(0, 3000).Select(n => (float)Math.Sin(n * n * 5e-5))];
        string[] settings =
        [
            $"model={model}", bench.Input("in.wav", chirp),
            "output.sample_rate=44100", "output.format=pcm24", "chain.drive=2",
        ];
        bench.Run("whole", bench.Real, settings);

        foreach ((int sitting, double seconds) in new[] { 0, 0.0007, 0.06, 0.2499 }.Index())
        {
            bench.Pause("parts", seconds, bench.Real with { Threads = 1 + sitting }, settings);
            Assert.Equal(Math.Round(seconds * 44100), PartialFrames("parts/left.partial.wav"));
        }

        bench.Run("parts", bench.Real with { Resume = true }, settings);

        SmallScene.AssertSameRun(bench["whole"], bench["parts"]);
        Assert.Contains("Resuming at 0.25 s of 0.25 s.", bench.Notes);
        Assert.DoesNotContain(bench.Warnings, warning => warning.Contains("cannot be used"));
    }

    [Fact]
    public void A_run_that_began_with_a_midi_file_added_to_the_schedule_keeps_both()
    {
        File.WriteAllBytes(
            bench["pedal.mid"], Convert.FromHexString("4D546864000000060000000100304D54726B0000000410B0407F"));
        string[] settings = ["model=wyld", $"midi.file={bench["pedal.mid"]}"];
        LoadedScene added = SceneFile.Load(
            SceneFile.Parse(SmallScene.Text).Source,
            new SceneOverrides { Settings = settings, AddsMidiToSchedule = true });
        Runner.Run(added, bench["whole"], bench.Real, CancellationToken.None);
        Assert.Throws<OperationCanceledException>(() =>
            Runner.Run(added, bench["parts"], bench.Real with { PauseAtSeconds = 0.02 }, CancellationToken.None));

        bench.Run("parts", bench.Real with { Resume = true }, settings);

        SmallScene.AssertSameRun(bench["whole"], bench["parts"]);
        Assert.Single(bench.Warnings, warning => warning.Contains("keeps both"));
    }

    [Fact]
    public void A_run_can_move_to_another_back_end()
    {
        using var reference = new ReferenceBackend();
        bench.Run("whole", bench.Real);
        bench.Pause("moved", 0.1, bench.Real);
        bench.Pause("moved", 0.15, bench.Real with { Backend = reference });
        bench.Run("moved", bench.Real with { Resume = true });

        float[] whole = bench.Audio("whole/left.wav")[0], moved = bench.Audio("moved/left.wav")[0];
        Assert.InRange(whole.Zip(moved, (a, b) => Math.Abs(a - b)).Max(), 1e-12, 1e-4 * whole.Max());
        Assert.Contains("\"resumes\": 2", File.ReadAllText(bench["moved/run.json"]));
    }

    [Fact]
    public void A_finished_run_is_left_as_it_is()
    {
        RunResult first = bench.Run("out", Resume);
        var untouchable = new WatchedDisk { Before = change => Assert.Fail(change) };

        RunResult again = bench.Run(
            "out", Resume with { Disk = untouchable, Model = _ => throw new NotSupportedException() });

        Assert.Equal((false, true), (first.WasFinished, again.WasFinished));
        Assert.Equal(first.Files, again.Files);
    }

    [Theory]
    [InlineData("checkpoint.bin", 0.1)]
    [InlineData("checkpoint.bin checkpoint.previous.bin", 0)]
    public void A_damaged_checkpoint_falls_back_to_the_one_before(string damaged, double seconds)
    {
        TwoCheckpoints();
        foreach (string name in damaged.Split(' '))
        {
            FlipBit($"out/{name}", 200);
        }

        AssertResumesFrom(seconds, "checksum does not match");
    }

    [Theory]
    [InlineData(0.15, 0.1)]
    [InlineData(0.05, 0)]
    public void Audio_that_has_changed_is_made_again(double changedAt, double seconds)
    {
        TwoCheckpoints();
        FlipBit("out/right.partial.wav", (int)(4 * changedAt * SmallScene.SampleRateHz));
        AssertResumesFrom(seconds, "right.partial.wav has changed");
    }

    [Fact]
    public void Audio_that_is_gone_is_made_again()
    {
        TwoCheckpoints();
        File.Delete(bench["out/stereo.partial.wav"]);
        AssertResumesFrom(0, "stereo.partial.wav no longer holds");
    }

    [Fact]
    public void A_checkpoint_of_another_run_is_not_used()
    {
        TwoCheckpoints();
        bench.Pause("other", 0.2, bench.Echo);
        File.Copy(bench["other/checkpoint.bin"], bench["out/checkpoint.bin"], overwrite: true);
        AssertResumesFrom(0.1, "not a checkpoint of this run");
    }

    [Theory]
    [InlineData("rotors.0.radius=0.12", "rotors.0.radius was 0.1 and is now 0.12")]
    [InlineData("model=wyld", "model was \"fdtd\" and is now \"wyld\"")]
    [InlineData("mics.1.position=[0.6,0.5]", "mics.1.position was [0.7,0.5] and is now [0.6,0.5]")]
    [InlineData("speed.1={at=0.2,to='stop'}", "[[speed]] had 1 entries and now has 2")]
    [InlineData("rotors.0.rpm=100", "rotors.0.rpm was not set and is now 100")]
    public void A_changed_scene_is_refused_by_name(string setting, string change)
    {
        bench.Pause("out", 0.1, bench.Echo);
        Assert.Contains(change, Assert.Throws<InputException>(() => bench.Run("out", Resume, setting)).Message);

        bench.Run("out", Resume with { Overwrite = true }, setting);
        Assert.DoesNotContain(bench.Notes, note => note.Contains("Resuming"));
    }

    [Fact]
    public void An_input_counts_by_its_content_and_not_by_its_name()
    {
        float[] samples = [.. Enumerable.Repeat(0.5f, 4000)];
        bench.Pause("out", 0.1, bench.Echo, bench.Input("in.wav", samples));

        string edited = bench.Input("in.wav", [.. samples[1..], 0.25f]);
        Assert.Contains(
            "in.wav is not the recording",
            Assert.Throws<InputException>(() => bench.Run("out", Resume, edited)).Message);

        bench.Run("out", Resume, bench.Input("moved.wav", samples), "title=Renamed");
        Assert.Contains("Resuming at 0.1 s of 0.25 s.", bench.Notes);
    }

    [Theory]
    [InlineData("Simulating")]
    [InlineData("Writing audio")]
    public void Cancelling_saves_a_checkpoint_in_every_stage(string stage)
    {
        bench.Run("whole", bench.Echo);
        using var stop = new CancellationTokenSource();
        RunOptions options = bench.Echo with
        {
            CheckpointInterval = TimeSpan.Zero,
            Progress = (name, fraction) => (name == stage && fraction > 0 ? stop : null)?.Cancel(),
        };

        Assert.Throws<OperationCanceledException>(
            () => Runner.Run(SceneFile.Parse(SmallScene.Text), bench["out"], options, stop.Token));
        bench.Run("out", Resume);

        Assert.Contains(bench.Notes, note => note.StartsWith("Resuming", StringComparison.Ordinal));
        SmallScene.AssertSameRun(bench["whole"], bench["out"]);
    }

    private void TwoCheckpoints()
    {
        bench.Run("whole", bench.Echo);
        bench.Pause("out", 0.1, bench.Echo);
        bench.Pause("out", 0.2, bench.Echo);
        bench.Notes.Clear();
    }

    private void AssertResumesFrom(double seconds, string warning)
    {
        bench.Run("out", Resume);

        Assert.Contains(bench.Warnings, text => text.Contains(warning));
        Assert.Equal(
            seconds > 0 ? [$"Resuming at {seconds} s of 0.25 s."] : [],
            bench.Notes.Where(note => note.StartsWith("Resuming", StringComparison.Ordinal)));
        SmallScene.AssertSameRun(bench["whole"], bench["out"]);
    }

    private long PartialFrames(string name) =>
        (new FileInfo(bench[name]).Length - new WavFormat(44100, 1).HeaderBytes) / sizeof(float);

    private void FlipBit(string name, int position)
    {
        byte[] bytes = File.ReadAllBytes(bench[name]);
        bytes[position] ^= 1;
        File.WriteAllBytes(bench[name], bytes);
    }
}
