using Fdtd.Benchmarks.Harness;
using Fdtd.Scenes.Storage;

namespace Fdtd.Benchmarks.Overnight;

/// <summary>What a batch adds to each job, and how well it uses the cores.</summary>
internal sealed class BatchSection : Section
{
    public override string Name => "batch";

    public override int Order => 72;

    public override IEnumerable<Row> Measure()
    {
        using var tool = new ToolRuns();
        ToolRun Run(string folder, int jobs, double seconds, int threads) => tool.Run(
            "batch", "quick", "-o", folder, "--sweep", $"rotors.0.rpm=1:{jobs}:1", "--duration", $"{seconds}",
            "--set", "snapshots=default", "--backend", "cpu", "--threads", $"{threads}");

        int cores = Environment.ProcessorCount;
        ToolRun first = Run("small", 1000, 0.01, cores), again = Run("small", 1000, 0.01, cores);
        yield return new Row(
            "A batch of 1,000 jobs of 10 ms",
            $"{HumanReadable.Time(first.Seconds)}, {HumanReadable.Bytes(first.PeakBytes)}",
            $"{HumanReadable.Time(again.Seconds)} to find them finished");

        ToolRun one = Run("one", 4 * cores, 3, threads: 1), all = Run("all", 4 * cores, 3, cores);
        yield return new Row(
            $"A batch of {4 * cores} jobs of 3 s on {cores} cores",
            HumanReadable.Time(all.Seconds),
            $"{one.Seconds / all.Seconds:0.00} x one core");
    }
}
