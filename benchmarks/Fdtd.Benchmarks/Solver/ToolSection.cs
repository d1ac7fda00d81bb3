using System.Text.Json.Nodes;
using Fdtd.Benchmarks.Harness;
using MathNet.Numerics.Statistics;

namespace Fdtd.Benchmarks.Solver;

/// <summary>The tool as a user meets it: how soon `check` answers, how true its estimate is, and the memory.</summary>
internal sealed class ToolSection : Section
{
    private const int Checks = 5;

    public override string Name => "tool";

    public override int Order => 30;

    public override IEnumerable<Row> Measure()
    {
        using var tool = new ToolRuns();
        File.WriteAllText(Path.Combine(tool.Folder, "4096.toml"), Workloads.SquareText(4096));
        File.WriteAllText(Path.Combine(tool.Folder, "96.toml"), Workloads.SquareText(96));
        string[][] runs =
        [
            [Workloads.Milner, "--duration", "0.5"],
            [Workloads.Leslie, "--duration", "2", "--model", "fdtd"],
            [Workloads.Leslie],
            ["4096.toml", "--duration", "0.015"],
        ];

        // What a run of next to no cells takes is the runtime's, and not the grid's.
        long emptyBytes = tool.Run("run", "96.toml", "--duration", "10").PeakBytes;
        foreach (string[] scene in runs)
        {
            ToolRun[] checks = [.. Enumerable.Range(0, Checks).Select(_ => tool.Run(["check", "--json", .. scene]))];
            JsonNode estimate = JsonNode.Parse(checks[0].Output)!;
            double expected =
                checks.Select(check => (double)JsonNode.Parse(check.Output)!["expected_seconds"]!).Median();
            double checkSeconds = checks.Select(check => check.Seconds).Median();
            ToolRun run = tool.Run(["run", "--force", .. scene]);

            double cells = (double)estimate["grid"]!["nx"]! * (double)estimate["grid"]!["ny"]!;
            string perCell = cells > 1e7 ? $", {(run.PeakBytes - emptyBytes) / cells:0.0} B a cell" : "";
            yield return new Row(
                $"run {string.Join(' ', scene)}",
                $"{run.Seconds:0.0} s, {run.PeakBytes / 1e6:0} MB{perCell}",
                $"check took {checkSeconds:0.00} s and said {expected / run.Seconds:0.00} x");
        }
    }
}
