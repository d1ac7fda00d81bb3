using Fdtd.Benchmarks.Harness;
using Fdtd.Benchmarks.Solver;
using Fdtd.Scenes.Storage;
using static Fdtd.Benchmarks.Baking.BakedFileSection;

namespace Fdtd.Benchmarks.Baking;

/// <summary>A song through leslie-145, whose drum is stepped as it plays, by the whole tool.</summary>
internal sealed class SolidDrumSection : Section
{
    public override string Name => "drum";

    public override int Order => 53;

    public override IEnumerable<Row> Measure()
    {
        using ToolRuns tool = new(), other = new();
        string song = NoiseFile.Write(tool.Folder, SongSeconds);

        // Each has a cache of its own, so both bake.
        ToolRun whole = RunScene(tool, Workloads.SolidDrum, song);
        ToolRun part = RunScene(other, Workloads.SolidDrum, song, "--duration", $"{SongSeconds / 5}");
        yield return new Row(
            $"{Workloads.SolidDrum}, five minutes, bake included",
            $"{HumanReadable.Time(whole.Seconds)}, {HumanReadable.Bytes(whole.PeakBytes)}",
            $"{SongSeconds / whole.Seconds:0.0} x real time, "
            + $"{(double)whole.PeakBytes / part.PeakBytes:0.00} x the memory of one minute");
    }
}

internal sealed class SolidDrumStreamSection : BakedStreamSection
{
    public override string Name => "drum-stream";

    public override int Order => 54;

    protected override string SceneName => Workloads.SolidDrum;
}
