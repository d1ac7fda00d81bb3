using Fdtd.Benchmarks.Harness;
using Fdtd.Benchmarks.Solver;
using Fdtd.Scenes.Checkpoints;
using Fdtd.Scenes.Storage;

namespace Fdtd.Benchmarks.Overnight;

/// <summary>
/// What checkpoints cost: one save against the time between two, and whole runs with and without them.
/// </summary>
internal sealed class CheckpointSection : Section
{
    public override string Name => "checkpoints";

    public override int Order => 70;

    public override IEnumerable<Row> Measure()
    {
        var timings = Timings.Of<CheckpointBenchmarks>(iterations: 5);
        foreach (string scene in CheckpointBenchmarks.Scenes)
        {
            double seconds = timings.Seconds(nameof(CheckpointBenchmarks.Save), scene);
            yield return new Row(
                $"One checkpoint of {scene}, direct",
                $"{1000 * seconds:0.#} ms",
                $"{100 * seconds / CheckpointSchedule.DefaultInterval.TotalSeconds:0.000} % of the minute between two");
        }

        // In turns, and the quickest of each, since the difference is smaller than a busy machine's noise.
        using var tool = new ToolRuns();
        double Run(string every) => tool.Run(
            "run", Workloads.Milner, "--duration", "0.25", "--set", "snapshots=default", "--backend", "cpu", "--force",
            "--checkpoint-every", every).Seconds;
        (double Without, double With)[] pairs = [.. Enumerable.Range(0, 3).Select(_ => (Run("0"), Run("1")))];
        (double without, double with) = (pairs.Min(pair => pair.Without), pairs.Min(pair => pair.With));
        yield return new Row(
            $"{Workloads.Milner} with a checkpoint every second",
            HumanReadable.Time(with),
            $"{100 * ((with / without) - 1):+0.0;-0.0} % against none");
    }
}
