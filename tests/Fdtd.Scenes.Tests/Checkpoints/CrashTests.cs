using CsCheck;
using Fdtd.Scenes.Running;
using Fdtd.Scenes.Storage;
using Fdtd.Scenes.Tests.Running;
using Fdtd.Tests;

namespace Fdtd.Scenes.Tests.Checkpoints;

/// <summary>Between two file operations a kill changes nothing, so trying each one tries every moment.</summary>
public sealed class CrashTests : IDisposable
{
    /// <summary>Its blocks start at a thousand frames, so a run has only a few.</summary>
    private const string Model = "model=wyld";

    private readonly Workbench bench = new();

    /// <summary>With a checkpoint after every block.</summary>
    private RunOptions Careful => bench.Echo with { CheckpointInterval = TimeSpan.FromTicks(1) };

    private RunOptions Resume => bench.Echo with { Resume = true, Disk = new WatchedDisk() };

    public void Dispose() => bench.Dispose();

    [Fact]
    public void A_kill_before_any_file_operation_loses_at_most_the_work_since_the_last_checkpoint()
    {
        bench.Run("whole", bench.Echo, Model);
        List<string> changes = KilledCopies(Careful);

        Assert.Contains("move run.json", changes);
        for (int i = 0; i < changes.Count; i++)
        {
            bool isFinished = changes.Take(i).Contains("move run.json");
            Assert.Equal(isFinished, File.Exists(bench[$"{i}/run.json"]));
            bench.Notes.Clear();

            bench.Run($"{i}", Resume, Model);

            SmallScene.AssertSameRun(bench["whole"], bench[$"{i}"]);
            Assert.Equal(
                changes.Take(i).Contains("move checkpoint.bin") && !isFinished,
                bench.Notes.Any(note => note.StartsWith("Resuming", StringComparison.Ordinal)));
        }

        Assert.DoesNotContain(bench.Warnings, warning => warning.Contains("cannot be used"));
    }

    [Fact]
    public void A_kill_while_a_run_replaces_another_leaves_the_one_whole_or_the_other_unfinished()
    {
        string[] earlier = [Model, "mixes=default", "mics.0.name=near", "duration=0.1"];
        bench.Run("whole", bench.Echo, Model);
        bench.Run("out", bench.Echo, earlier);
        byte[] near = File.ReadAllBytes(bench["out/near.wav"]);
        List<string> changes = KilledCopies(bench.Echo with { Overwrite = true });

        for (int i = 0; i <= changes.IndexOf("open left.partial.wav"); i++)
        {
            if (File.Exists(bench[$"{i}/run.json"]))
            {
                Assert.Equal(near, File.ReadAllBytes(bench[$"{i}/near.wav"]));
            }

            bench.Run($"{i}", Resume with { Overwrite = true }, Model);
            SmallScene.AssertSameRun(bench["whole"], bench[$"{i}"]);
        }

        Assert.InRange(changes.IndexOf("delete near.wav"), 1, changes.IndexOf("open left.partial.wav"));
    }

    [Fact]
    public void No_file_gets_its_name_before_all_that_it_counts_on_is_on_the_device()
    {
        HashSet<string> unsynced = [];
        int moves = 0;
        void Follow(string change)
        {
            string[] words = change.Split(' ');
            _ = words[0] == "write" ? unsynced.Add(words[1]) : words[0] == "sync" && unsynced.Remove(words[1]);
            if (words[0] == "move")
            {
                Assert.Empty(unsynced);
                moves++;
            }
        }

        bench.Run("out", Careful with { Disk = new WatchedDisk { Before = Follow } }, Model);
        Assert.InRange(moves, 8, 100);
    }

    [Fact]
    public void A_disk_that_fills_at_any_point_gives_a_message_and_a_run_that_resumes()
    {
        var counting = new WatchedDisk();
        bench.Run("whole", bench.Echo with { Disk = counting }, Model);
        long needed = long.MaxValue - counting.Room;

        // The record's length varies with its times, so only the audio, partial and final, bounds the seeded cases.
        long audio = 2 * SmallScene.AudioFiles.Sum(name => new FileInfo(bench[$"whole/{name}"]).Length);
        foreach (long room in Seeded.Cases(Gen.Long[0, audio], 30).Concat([0, needed - 200]).Distinct())
        {
            var failure = Assert.Throws<IOException>(
                () => bench.Run($"{room}", Careful with { Disk = new WatchedDisk { Room = room } }, Model));
            Assert.Matches("No space left on device.*turn on resuming", failure.Message);
            Assert.False(File.Exists(bench[$"{room}/run.json"]));

            bench.Run($"{room}", Resume, Model);
            SmallScene.AssertSameRun(bench["whole"], bench[$"{room}"]);
        }

        Assert.DoesNotContain(bench.Warnings, warning => warning.Contains("cannot be used"));
    }

    /// <summary>Runs into "out", and before change number N copies that folder to "N".</summary>
    private List<string> KilledCopies(RunOptions options)
    {
        List<string> changes = [];
        void Copy(string change)
        {
            DirectoryInfo copy = Directory.CreateDirectory(bench[$"{changes.Count}"]);
            foreach (string name in SmallScene.Names(bench["out"]).Except([FolderLock.Name]))
            {
                File.Copy(bench[$"out/{name}"], Path.Combine(copy.FullName, name));
            }

            changes.Add(change);
        }

        bench.Run("out", options with { Disk = new WatchedDisk { Before = Copy } }, Model);
        return changes;
    }
}
