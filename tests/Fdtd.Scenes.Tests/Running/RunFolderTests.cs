using Fdtd.Core;
using Fdtd.Scenes.Running;
using Fdtd.Scenes.Tests.Checkpoints;
using Fdtd.Tests;

namespace Fdtd.Scenes.Tests.Running;

public sealed class RunFolderTests : IDisposable
{
    private readonly Workbench bench = new();

    private RunOptions Force => bench.Echo with { Overwrite = true };

    public void Dispose() => bench.Dispose();

    [Fact]
    public void A_finished_run_is_not_replaced_unasked()
    {
        bench.Run("out", bench.Echo);
        AssertRefused("Turn on overwriting", bench.Echo);
    }

    [Fact]
    public void An_unfinished_run_is_not_replaced_unasked()
    {
        bench.Pause("out", 0.1, bench.Echo);
        AssertRefused("Turn on resuming", bench.Echo);
    }

    [Theory]
    [InlineData("left.wav", false)]
    [InlineData("left.wav", true)]
    [InlineData("run.json", false)]
    [InlineData("run.json", true)]
    [InlineData("checkpoint.bin", true)]
    public void Somebody_elses_file_is_not_replaced_unasked(string name, bool resume)
    {
        Directory.CreateDirectory(bench["out"]);
        File.WriteAllText(bench[$"out/{name}"], "mine");
        AssertRefused(name, bench.Echo with { Resume = resume });

        bench.Run("out", Force);
        Assert.Equal(["left.wav", "right.wav", "run.json", "stereo.wav"], SmallScene.Names(bench["out"]));
    }

    [Fact]
    public void Force_removes_the_earlier_runs_files_and_no_others()
    {
        bench.Run("out", bench.Echo);
        File.WriteAllText(bench["out/take-2.wav"], "mine");

        bench.Run("out", Force, "mixes=default", "mics.0.name=near");

        Assert.Equal(["near.wav", "right.wav", "run.json", "take-2.wav"], SmallScene.Names(bench["out"]));
    }

    [Fact]
    public void A_record_that_names_files_outside_its_folder_is_not_followed()
    {
        bench.Run("out", bench.Echo);
        File.WriteAllText(bench["outside.wav"], "mine");
        File.WriteAllText(
            bench["out/run.json"], File.ReadAllText(bench["out/run.json"]).Replace("left.wav", "../outside.wav"));

        bench.Run("out", Force);

        Assert.Equal("mine", File.ReadAllText(bench["outside.wav"]));
    }

    [Fact]
    public void A_run_never_replaces_its_own_input()
    {
        bench.Run("out", bench.Echo);
        Directory.CreateSymbolicLink(bench["link"], bench["out"]);
        AssertRefused("its own input", Force, "input.file=out/left.wav");
        AssertRefused("its own input", Force, "input.file=link/left.wav", "mixes=default", "mics.0.name=near");
    }

    [Fact]
    public void A_refusal_leaves_an_earlier_run_alone_and_makes_no_folder()
    {
        (string Message, RunOptions Options, string Setting)[] refusals =
        [
            ("NaN", Force, bench.Input("nan.wav", [.. new float[9000], float.NaN])),
            ("never decays", Force with { Model = _ => throw new InputException("It never decays.") }, "duration=1"),
            ("needs 51 MB", Force with { Disk = new WatchedDisk { ClaimedFreeBytes = 50_000_000 } }, "duration=100"),
        ];
        bench.Run("out", bench.Echo);
        foreach ((string message, RunOptions options, string setting) in refusals)
        {
            AssertRefused(message, options, setting);
            Assert.Throws<InputException>(() => bench.Run("new", options, setting));
            Assert.False(Path.Exists(bench["new"]));
        }
    }

    [Fact]
    public void A_file_in_the_folders_place_is_refused()
    {
        File.WriteAllText(bench["file"], "mine");
        Assert.Contains("is a file", Assert.Throws<InputException>(() => bench.Run("file", Force)).Message);
        Assert.Contains("Cannot write", Assert.Throws<InputException>(() => bench.Run("file/out", Force)).Message);
    }

    [Fact]
    public void Two_runs_cannot_write_to_one_folder()
    {
        List<string> refusals = [];
        void Intrude(string stage, double fraction) =>
            refusals.Add(Assert.Throws<InputException>(() => bench.Run("out", Force)).Message);

        bench.Run("out", bench.Echo with { Progress = Intrude });

        Assert.NotEmpty(refusals);
        Assert.All(refusals, refusal => Assert.Contains("Another run is writing", refusal));
    }

    [Fact]
    public void A_record_of_a_newer_format_is_refused()
    {
        bench.Pause("out", 0.1, bench.Echo);
        File.WriteAllText(bench["out/unfinished.json"], """{ "format": 2 }""");
        AssertRefused("has format 2", bench.Echo with { Resume = true });
    }

    private void AssertRefused(string message, RunOptions options, params string[] settings)
    {
        IEnumerable<(string, string)> Contents() => SmallScene.Names(bench["out"])
            .Select(name => (name, Convert.ToHexString(File.ReadAllBytes(bench[$"out/{name}"]))));
        (string, string)[] before = [.. Contents()];

        Assert.Contains(message, Assert.Throws<InputException>(() => bench.Run("out", options, settings)).Message);
        Assert.Equal(before, Contents());
    }
}
