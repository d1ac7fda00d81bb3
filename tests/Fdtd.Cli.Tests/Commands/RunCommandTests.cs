using System.Text.Json.Nodes;
using Fdtd.Scenes.Audio;
using Fdtd.Tests;

namespace Fdtd.Cli.Tests.Commands;

public sealed class RunCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public RunCommandTests() => folder.Write("small.toml", SmallScene.Text);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_flag_reaches_the_run_and_the_results_are_listed()
    {
        new AudioClip(8000, [[0.5f, -0.5f]]).Save(folder["my take.wav"]);

        ToolResult result = Tool.Run(
            folder.Path, "run", "small.toml", "--model", "wyld", "--input", "my take.wav", "--duration", "0.5",
            "--speed", "stop", "--set", "output.normalize=false").Expect(0);

        Assert.Equal(
            SmallScene.AudioFiles.Append("run.json").Select(name => Path.Combine("out", "small", name)),
            result.Output.Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries));
        Assert.Single(result.Error.Split('\n'), line => line.Contains("wyld ignores"));
        Assert.Matches(@"up to \d+ kB of disk", result.Error);
        Assert.DoesNotContain('\e', result.Error);
        Assert.Equal(8000, AudioClip.Load(folder["out/small/stereo.wav"]).Frames);

        JsonNode json = JsonNode.Parse(File.ReadAllText(folder["out/small/run.json"]))!;
        Assert.Equal(("wyld", 1.0), ((string?)json["model"], (double)json["gain"]!));
        Assert.Equal("stop", (string?)json["scene"]!["speed"]![0]!["to"]);
        Assert.EndsWith("my take.wav", (string?)json["scene"]!["input"]!["file"]);
    }

    [Fact]
    public void With_a_recording_the_scenes_schedule_is_named_unless_a_midi_file_displaces_it()
    {
        new AudioClip(8000, [[0.5f, -0.5f]]).Save(folder["take.wav"]);
        File.WriteAllBytes(
            folder["pedal.mid"], Convert.FromHexString("4D546864000000060000000100304D54726B0000000460B0407F"));
        ToolResult Run(params string[] flags) => Tool.Run(
            folder.Path, ["run", "leslie-122", "--model", "wyld", "--input", "take.wav", .. flags]).Expect(0);

        Assert.Matches("schedule.*fast at 2.5 s.*--speed.*--midi", Run("-o", "plain").Error);
        Assert.DoesNotContain("schedule", Run("-o", "midi", "--midi", "pedal.mid").Error);

        JsonNode json = JsonNode.Parse(File.ReadAllText(folder["midi/run.json"]))!;
        Assert.Equal("""[{"at":1,"to":"fast"}]""", json["scene"]!["speed"]!.ToJsonString());
    }

    [Fact]
    public void A_folder_goes_from_paused_to_finished_and_is_replaced_only_by_force()
    {
        ToolResult Run(params string[] flags) =>
            Tool.Run(folder.Path, ["run", "small.toml", "-o", "o", "--backend", "cpu", .. flags]);

        Assert.Contains("Stopped at 0.1 s of 0.25 s", Run("--pause-at", "0.1").Expect(130).Error);
        Assert.Contains("Resuming at 0.1 s", Run("--resume", "--threads", "1").Expect(0).Error);
        Assert.Contains("--force", Run().Expect(2).Error);
        Run("--force", "--duration", "0.01").Expect(0);
        Assert.Equal(160, AudioClip.Load(folder["o/left.wav"]).Frames);
    }

    [Fact]
    public void A_batch_lists_its_jobs_carries_on_past_a_failure_and_tells_of_it_in_its_status()
    {
        ToolResult Batch(params string[] flags) => Tool.Run(
            folder.Path, ["batch", "small.toml", "--sweep", "model=wyld,penniman", "--backend", "cpu", .. flags]);

        ToolResult dry = Batch("--dry-run").Expect(0);
        Assert.Matches(@"2 of 2 jobs to run: about .* of disk", dry.Error);
        Assert.Matches("to run .*small_model=penniman", dry.Output);
        Assert.False(Path.Exists(folder["out"]));

        using (Scenes.Storage.FolderLock.Take(folder["out/batch/small_model=wyld"]))
        {
            Assert.Matches("(?s)failed .*Another run is writing.*2 jobs: 1 done, 1 failed", Batch().Expect(1).Output);
        }

        Assert.Contains("1 of 2 jobs to run", Batch().Expect(0).Error);
        Assert.Contains("2 jobs: 2 done", Tool.Run(folder.Path, "batch", "--summary").Expect(0).Output);
    }

    [Fact]
    [Trait("Suite", "Slow")]
    public void A_batch_of_a_thousand_jobs_runs_each_once()
    {
        string[] batch =
        [
            "batch", "small.toml", "--duration", "0.02", "--sweep", "model=fdtd,penniman,friesen,wyld,pecquais",
            "--sweep", "rotors.0.start_angle=0:190:10", "--sweep", "rotors.0.radius=0.06:0.15:0.01",
        ];

        Assert.Contains("1000 jobs: 1000 done", Tool.Run(folder.Path, batch).Expect(0).Output);

        string[] direct = Directory.GetDirectories(folder["out/batch"], "*=fdtd_*");
        Assert.Equal(
            200, direct.Select(job => Convert.ToHexString(File.ReadAllBytes($"{job}/left.wav"))).Distinct().Count());
        Assert.Equal(1001, File.ReadAllLines(folder["out/batch/summary.csv"]).Length);
        Assert.Equal(3000, File.ReadAllText(folder["out/batch/index.html"]).AsSpan().Count("<audio "));
        Assert.Contains("Every job is already finished", Tool.Run(folder.Path, batch).Expect(0).Error);
    }
}
