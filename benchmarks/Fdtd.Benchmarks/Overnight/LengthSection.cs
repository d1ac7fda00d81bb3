using Fdtd.Benchmarks.Harness;
using Fdtd.Scenes.Storage;

namespace Fdtd.Benchmarks.Overnight;

/// <summary>The whole tool on a run ten times as long: time should grow in step, and memory not at all.</summary>
internal sealed class LengthSection : Section
{
    public override string Name => "length";

    public override int Order => 71;

    public override IEnumerable<Row> Measure()
    {
        using var tool = new ToolRuns();
        foreach ((string model, int seconds) in new[] { ("fdtd", 4), ("baked", 100), ("penniman", 100) })
        {
            ToolRun Run(double duration) => tool.Run(
                "run", "quick", "--model", model, "--duration", $"{duration}", "--set", "snapshots=default",
                "--backend", "cpu", "--force");

            // The first run bakes, and the second is all start-up.
            Run(0.01);
            double startSeconds = Run(0.01).Seconds;
            (ToolRun shorter, ToolRun longer) = (Run(seconds), Run(10 * seconds));
            yield return new Row(
                $"quick through {model}, {10 * seconds} s against {seconds} s",
                $"{HumanReadable.Time(longer.Seconds)}, {HumanReadable.Bytes(longer.PeakBytes)}",
                $"{(longer.Seconds - startSeconds) / (shorter.Seconds - startSeconds):0.0} x the time after start-up, "
                + $"{(double)longer.PeakBytes / shorter.PeakBytes:0.00} x the memory");
        }
    }
}
