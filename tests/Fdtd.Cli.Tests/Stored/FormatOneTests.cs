using Fdtd.Core.Registry;
using Fdtd.Core.Verification;
using Fdtd.Scenes;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Batches;
using Fdtd.Scenes.Fields;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Responses;
using Fdtd.Scenes.Running;
using Fdtd.Tests;

namespace Fdtd.Cli.Tests.Stored;

/// <summary>
/// The files that make.sh left, which every later version must open. Sound is compared to −80 dB, since other
/// processors round differently.
/// </summary>
public sealed class FormatOneTests : IDisposable
{
    private const double SameDb = -80;

    private readonly ScratchFolder folder = CopyOfFixtures();
    private readonly List<string> said = [];

    public static TheoryData<string> ModelNames => [.. Models.Names];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_scene_loads_with_no_warning() => Assert.Empty(SceneFile.Load(folder["scene.toml"]).Warnings);

    [Theory]
    [MemberData(nameof(ModelNames))]
    public void A_checkpoint_resumes_to_the_sound_of_a_fresh_run(string model)
    {
        Run($"paused/{model}", model);
        Assert.Contains("Resuming at 0.2 s of 0.5 s.", said);

        Run("fresh", model);
        AssertSameSound("fresh", $"paused/{model}");
        if (ModelKind.Of(model).UsesBackend)
        {
            AssertSameFields("fresh", $"paused/{model}");
        }
    }

    [Fact]
    public void The_report_still_marks_its_run_as_finished()
    {
        RunResult result = Run("finished", ModelKind.Direct.Name);

        Assert.True(result.WasFinished);
        Assert.Equal(["near.wav", "fields.h5"], result.Files.Select(Path.GetFileName));
        Assert.Equal(0.5, result.DurationSeconds);
        float loudest = AudioClip.Load(result.Files[0]).Channels[0].Max(Math.Abs);
        Assert.Equal(loudest, result.Gain * result.Peak, tolerance: 1e-6);
    }

    [Fact]
    public void The_audio_and_the_snapshots_are_those_of_a_fresh_run()
    {
        Run("fresh", ModelKind.Direct.Name);
        AssertSameSound("fresh", "finished");
        AssertSameFields("fresh", "finished");
    }

    [Fact]
    public void The_response_plays_like_a_fresh_bake()
    {
        StoredResponse stored = Assert.Single(ResponseFile.Load(folder["baked/baked.fdtdresponse"]));
        Run("fresh", ModelKind.Baked.Name);

        // Under the name that this version gives it, which may well differ on another processor.
        string cached = Assert.Single(new ResponseCache(folder["cache"]).Files()).FullName;
        ResponseFile.Save(cached, [stored with { Key = ResponseFile.Load(cached)[0].Key }]);
        byte[] planted = File.ReadAllBytes(cached);
        Run("stored", ModelKind.Baked.Name);

        Assert.Equal(planted, File.ReadAllBytes(cached));
        AssertSameSound("fresh", "stored");
    }

    [Fact]
    public void The_batch_is_known_as_finished_and_sums_up_as_it_did()
    {
        var batch = new BatchFolder(folder["batch"]);
        BatchPlan plan = BatchPlan.Read(batch)!;

        BatchSummary summary = BatchSummary.Read(batch, plan.Jobs);

        Assert.Equal("2 jobs: 2 done", summary.Tally);
        Assert.Equal(File.ReadAllText(batch.Table), SummaryTable.Csv(summary));
        Assert.Equal([40, 400], plan.Jobs.Select(job => plan.Load(job).Scene.Rotors[0].Motor.ConstantRpm));
    }

    internal static ScratchFolder CopyOfFixtures()
    {
        var copy = new ScratchFolder();
        string stored = Checkout.PathOf("tests/Fdtd.Cli.Tests/Stored/format-1");
        foreach (string name in SmallScene.Names(stored))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(copy[name])!);
            File.Copy(Path.Combine(stored, name), copy[name]);
        }

        return copy;
    }

    private RunResult Run(string name, string model) => Runner.Run(
        SceneFile.Load(folder["scene.toml"], [$"model={model}"]),
        folder[name],
        new RunOptions { Resume = true, CacheFolder = folder["cache"], Note = said.Add },
        CancellationToken.None);

    private void AssertSameSound(string expected, string actual)
    {
        float[] Sound(string run) => AudioClip.Load(folder[$"{run}/near.wav"]).Channels[0];
        Assert.Equal(4000, Sound(actual).Length);
        Assert.InRange(Bench.ErrorDb(Sound(actual), Sound(expected)), double.NegativeInfinity, SameDb);
    }

    private void AssertSameFields(string expected, string actual)
    {
        float[] Pressures(string run)
        {
            using var file = FieldFile.Open(folder[$"{run}/{FieldFile.Name}"]);
            Assert.Equal([0.1, 0.4], file.Compartments[0].TimesSeconds.Select(seconds => Math.Round(seconds, 3)));
            return [.. file.Compartments[0].Frames.SelectMany(frame => frame.Pressure)];
        }

        Assert.InRange(Bench.ErrorDb(Pressures(actual), Pressures(expected)), double.NegativeInfinity, SameDb);
    }
}
