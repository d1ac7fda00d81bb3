using System.Numerics;
using Fdtd.Scenes.Fields;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Running;
using Fdtd.Scenes.Storage;
using Fdtd.Tests;
using static Fdtd.Scenes.Tests.Fields.FieldScenes;

namespace Fdtd.Scenes.Tests.Fields;

public sealed class FieldRecorderTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_stored_field_is_the_exact_one_at_its_stored_coordinates_and_times()
    {
        using var file = FieldFile.Open(Run(Load(), folder.Path));
        FieldSeries series = Assert.Single(file.Compartments);
        Assert.Equal(
            [0.04, 0.0604, 0.09, 0.1],
            series.TimesSeconds,
            (a, b) => Math.Abs(a - b) <= series.Map.TimeStepSeconds / 2);
        foreach (Snapshot frame in series.Frames)
        {
            // sin ωt is −Im e^(−iωt). A time step late, or a cell aside, leaves about −17 dB.
            Complex phase = Complex.FromPolarCoordinates(1, -Math.Tau * ToneHz * frame.Seconds);
            double error = ErrorDb(OpenCells(series.Map)
                .Select(cell => ((double)frame.Pressure[cell.Index], -(Green(cell.Metres) * phase).Imaginary)));
            Assert.InRange(error, -200, -40);
        }
    }

    [Fact]
    public void Only_the_chosen_compartments_and_the_times_within_the_run_are_kept()
    {
        LoadedScene scene = Load(Cabinet, "snapshots.levels=[\"low\"]", "duration=0.07");
        using var file = FieldFile.Open(Run(scene, folder.Path));
        FieldSeries series = Assert.Single(file.Compartments);
        Assert.Equal(("low", 2), (series.Map.Name, series.Count));
        Assert.Empty(Directory.GetFiles(folder.Path, "*.part"));
    }

    [Fact]
    public void The_disk_that_is_stated_first_is_what_the_file_takes()
    {
        LoadedScene scene = Load(Cabinet, "snapshots={ every = 0.001, to = 0.1 }");
        var notes = new List<string>();
        string path = Run(
            scene, folder.Path, new RunOptions { Observer = (s, r, f) => FieldRecorder.For(s, r, f, notes.Add) });
        long bytes = new FileInfo(path).Length;
        Assert.Contains(
            $"take {HumanReadable.Bytes(bytes)} in fields.h5", Assert.Single(notes), StringComparison.Ordinal);
        using FieldRecorder recorder = FieldRecorder.For(scene.Scene, 48000, 4800)!;
        Assert.InRange(recorder.DiskBytes, 2 * bytes, (2 * bytes) + 3_000_000);
    }

    [Theory]
    [InlineData("fdtd", 100_000)]
    [InlineData("fdtd", -1)]
    [InlineData("baked", 100_000, Traits = ["Suite", "Slow"])]
    public void A_resumed_run_has_the_same_file_whether_its_log_ran_on_or_fell_short(string model, int extraBytes)
    {
        LoadedScene scene =
            Load(Cabinet, $"model={model}", "snapshots.times=[0.04, 0.0604, 0.45, 0.5]", "duration=0.5");
        RunOptions options = Options;
        byte[] whole = File.ReadAllBytes(Run(scene, folder["whole"], options));
        Assert.Throws<OperationCanceledException>(
            () => Run(scene, folder["cut"], options with { PauseAtSeconds = 0.43 }));
        Assert.False(File.Exists(folder["cut/fields.h5"]));
        using (FileStream log = File.OpenWrite(folder["cut/fields-0.part"]))
        {
            log.SetLength(log.Length + extraBytes);
        }

        var warnings = new List<string>();
        Assert.Equal(
            whole, File.ReadAllBytes(Run(scene, folder["cut"], options with { Resume = true, Warn = warnings.Add })));
        Assert.Equal(extraBytes < 0, warnings.Exists(w => w.Contains("fewer snapshots", StringComparison.Ordinal)));
    }

    [Fact]
    public void Snapshots_of_a_baked_run_match_the_direct_ones_although_the_solver_rested()
    {
        string[] settings = ["snapshots.times=[0.02, 0.7]", "duration=0.7", "rotors.0.radius=0.1", "rotors.0.rpm=400"];
        var notes = new List<string>();
        RunOptions options = Options with { Observer = (s, r, f) => FieldRecorder.For(s, r, f, notes.Add) };
        using var direct = FieldFile.Open(Run(Load(Cabinet, settings), folder["direct"]));
        using var baked = FieldFile.Open(Run(Load(Cabinet, [.. settings, "model=baked"]), folder["baked"], options));
        foreach ((Snapshot found, Snapshot wanted)
            in baked.Compartments.SelectMany(l => l.Frames).Zip(direct.Compartments.SelectMany(l => l.Frames)))
        {
            Assert.Equal(wanted.Seconds, found.Seconds);
            double error = ErrorDb(found.Pressure.Zip(wanted.Pressure, (a, b) => ((double)a, (double)b)));
            Assert.InRange(error, double.NegativeInfinity, -60);
        }

        Assert.NotEqual(direct.Compartments[0].Read(1).Pressure, baked.Compartments[0].Read(1).Pressure);
        Assert.Single(notes, note => note.Contains("before each snapshot", StringComparison.Ordinal));
    }

    [Fact]
    public void An_empirical_model_keeps_no_field_and_says_so_once()
    {
        var notes = new List<string>();
        string path = Run(Load("", "model=penniman"), folder.Path, new RunOptions { Note = notes.Add });
        Assert.False(File.Exists(path));
        Assert.Single(notes, note => note.Contains("snapshots", StringComparison.Ordinal));
    }

    private RunOptions Options => new() { CacheFolder = folder["cache"] };
}
