using System.Text.Json.Nodes;
using Fdtd.Core;
using Fdtd.Core.Solver;
using Fdtd.Scenes.Batches;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Keys;
using Fdtd.Scenes.Reading.Tables;
using Fdtd.Scenes.Running;
using Fdtd.Tests;

namespace Fdtd.Cli.Tests.Stored;

/// <summary>Stored work as a later version meets it: one with more keys, or with a built-in scene rewritten.</summary>
public sealed class LaterVersionTests : IDisposable
{
    private const string Finished = "batch/quick_rotors.0.rpm=40";

    private static readonly SceneOverrides AsTheBatch =
        new() { Settings = ["rotors.0.rpm=40"], DurationSeconds = 0.01, Model = "wyld" };

    private static readonly SceneSource RewrittenQuick = SceneSource.BuiltIn("quick", SmallScene.Text);

    private readonly ScratchFolder folder = FormatOneTests.CopyOfFixtures();
    private readonly List<string> said = [];

    private RunOptions Resume => new() { Resume = true, Threads = 1, Note = said.Add, Warn = said.Add };

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_paused_run_resumes_when_keys_have_been_added()
    {
        LoadedScene scene = WithDummyKeys(SceneFile.Load(folder["scene.toml"]));
        JsonObject resolved = scene.Resolved();
        Assert.Equal((7, 7), ((double)resolved["grid"]!["dummy"]!, (double)resolved["walls"]![0]!["dummy"]!));

        Run(scene, "paused/fdtd");

        Assert.Contains("Resuming at 0.2 s of 0.5 s.", said);
    }

    [Fact]
    public void An_added_key_counts_as_soon_as_it_leaves_its_default()
    {
        LoadedScene Scene(double dummy) => WithDummyKeys(SceneFile.Load(folder["scene.toml"], ["model=wyld"]), dummy);

        Assert.Contains(
            "grid.dummy was not set and is now 8",
            Assert.Throws<InputException>(() => Run(Scene(8), "paused/wyld")).Message);
        Run(Scene(8), "fresh");
        Assert.Contains("grid.dummy was 8", Assert.Throws<InputException>(() => Run(Scene(7), "fresh")).Message);
        Assert.False(Run(Scene(7), "paused/wyld").WasFinished);
    }

    [Fact]
    public void A_jobs_checksum_stays_when_keys_have_been_added_and_also_in_the_record_of_its_run()
    {
        BatchPlan plan = BatchPlan.Read(new BatchFolder(folder["batch"]))!;
        LoadedScene scene = WithDummyKeys(plan.Load(plan.Jobs[0]));

        Run(scene, "fresh");

        Assert.Equal(plan.Jobs[0].Checksum, RunIdentity.Of(scene, inputChecksum: null).Checksum);
        Assert.Equal(plan.Jobs[0].Checksum, RunRecord.Find(folder["fresh"])!.Identity.Checksum);
    }

    [Fact]
    public void A_run_of_the_first_release_outlasts_the_rewriting_of_its_built_in_scene()
    {
        Assert.True(Run(SceneFile.Load(RewrittenQuick, AsTheBatch), Finished).WasFinished);

        LoadedScene faster = SceneFile.Load(RewrittenQuick, AsTheBatch with { Settings = ["rotors.0.rpm=41"] });
        Assert.Contains(
            "something else: rotors.0.rpm was 40 and is now 41. ",
            Assert.Throws<InputException>(() => Run(faster, Finished)).Message);
        Run(faster, Finished, Resume with { Overwrite = true });
        Assert.Equal(SmallScene.Text, RunRecord.Find(folder[Finished])!.BuiltIn!.Text);
    }

    [Fact]
    public void A_paused_run_ends_with_the_sound_of_the_built_in_scene_that_it_began_with()
    {
        var wyld = new SceneOverrides { Model = "wyld" };
        LoadedScene first = SceneFile.Load(RewrittenQuick, wyld);
        Run(first, "whole");
        Assert.Throws<OperationCanceledException>(() => Run(first, "out", Resume with { PauseAtSeconds = 0.1 }));

        Assert.Throws<InputException>(() => Run(SceneFile.Load("wyld", wyld), "out"));
        Run(SceneFile.Load("quick", wyld), "out", Resume with { Overwrite = true });

        Assert.Contains("Resuming at 0.1 s of 0.25 s.", said);
        Assert.Contains(said, line => line.Contains("quick has been rewritten"));
        SmallScene.AssertSameRun(folder["whole"], folder["out"]);
    }

    [Fact]
    public void A_file_that_the_user_changed_is_noticed_whatever_its_name()
    {
        string file = folder.Write("quick.toml", FirstRelease.SceneText("quick") + "\n[chain]\ndrive = 2\n");

        Assert.Contains(
            "chain.drive was 0 and is now 2",
            Assert.Throws<InputException>(() => Run(SceneFile.Load(file, AsTheBatch), Finished)).Message);
    }

    [Fact]
    public void A_batch_keeps_its_built_in_scene_for_its_finished_jobs_and_for_new_ones()
    {
        // A batch of a version whose `quick` was another scene than today's.
        var batch = new BatchFolder(folder["other"]);
        Directory.CreateDirectory(batch.Path);
        new BatchPlan(new SceneOverrides(), []) { BuiltIns = [new("quick", SmallScene.Text)] }.Write(batch);
        Assert.Equal("1 job: 1 done", Sweeps(batch, "40", pending: 1).Tally);

        BatchSummary summary = Sweeps(batch, "40,400", pending: 1);

        Assert.Equal("2 jobs: 2 done", summary.Tally);
        Assert.All(summary.Outcomes, job => Assert.Equal(SmallScene.SampleRateHz, RateOf(batch.Of(job.Job))));
        Assert.Contains(said, line => line.Contains("quick has been rewritten"));
    }

    [Fact]
    public void A_resumed_comparison_gives_every_model_the_built_in_scene_that_it_began_with()
    {
        Run(SceneFile.Load(RewrittenQuick, AsTheBatch with { Settings = [], DurationSeconds = 0.5 }), "c/runs/wyld");

        ToolResult result = Tool.Run(
            folder.Path, "compare", "quick", "-o", "c", "--models", "friesen,wyld", "--duration", "0.5", "--resume");

        Assert.Contains("quick has been rewritten", result.Expect(0).Error);
        Assert.Equal(SmallScene.SampleRateHz, RateOf(folder["c/runs/friesen"]));
    }

    [Fact]
    public void The_batch_of_the_first_release_has_nothing_left_to_run() =>
        Assert.Equal("2 jobs: 2 done", Sweeps(new BatchFolder(folder["batch"]), "40,400", pending: 0).Tally);

    /// <summary>What a version does that has a key `dummy`, with a default of 7, in [grid] and in each wall.</summary>
    private static LoadedScene WithDummyKeys(LoadedScene scene, double? inGrid = null)
    {
        Key[] Extended(Key[] keys) => [.. keys, new Key("dummy", new NumberSchema(0, 10), "", 7.0)];
        var keys = new TableSchema(() =>
        [
            .. SceneKeys.Root.Keys.Select(key => key.Name switch
            {
                "grid" => key with { Schema = new TableSchema(() => Extended(SpaceKeys.Grid())) },
                "walls" => key with { Schema = ValueSchemas.ListOfTables(() => Extended(SpaceKeys.Wall()), 0, 100) },
                _ => key,
            }),
        ]);
        if (inGrid is { } written)
        {
            scene.Root.Child("grid")!.Table!["dummy"] = new(written, default);
        }

        var top = new Section(keys, scene.Root, "", new Diagnostics(scene.Name), format: 1);
        top.Table("grid").Number("dummy");
        top.Tables("walls").ForEach(wall => wall.Number("dummy"));
        return new LoadedScene(scene.Scene, scene.Source, scene.Overrides, [], scene.Root) { Keys = keys };
    }

    private static int RateOf(string run) => (int)RunRecord.Find(run)!.Identity.Scene["output"]!["sample_rate"]!;

    private RunResult Run(LoadedScene scene, string name, RunOptions? options = null) =>
        Runner.Run(scene, folder[name], options ?? Resume, CancellationToken.None);

    private BatchSummary Sweeps(BatchFolder where, string speeds, int pending)
    {
        var batch = new Batch(where, Resume, threads => new CpuBackend(threads), CancellationToken.None);
        var request = new BatchRequest(
            ["quick"], [], [Sweep.Parse("rotors.0.rpm=" + speeds)], AsTheBatch with { Settings = [] });
        BatchSurvey survey = batch.Survey(request, threads: 1);
        Assert.Equal(pending, survey.Pending.Count);
        return batch.Run(survey, new JobScheduler(1, 1, long.MaxValue));
    }
}
