using System.CommandLine;
using Fdtd.Cli.Shell;
using Fdtd.Core;
using Fdtd.Plots.Maps;
using Fdtd.Scenes.Fields;

namespace Fdtd.Cli.Commands.Plots;

/// <summary>--from and --to.</summary>
internal sealed class SpanOptions
{
    private const double LatestSeconds = 1e6;

    private readonly Option<double?> from = Usage.Number("--from", "SECONDS", "Start at this time.", 0, LatestSeconds);
    private readonly Option<double?> to = Usage.Number("--to", "SECONDS", "End at this time.", 0, LatestSeconds);

    public SpanOptions(Command command)
    {
        command.Add(from);
        command.Add(to);
    }

    /// <summary>Without --to, the span has the given length.</summary>
    public (double FromSeconds, double ToSeconds) Read(ParseResult parsed, double lengthSeconds = LatestSeconds)
    {
        double start = parsed.GetValue(from) ?? 0;
        double end = parsed.GetValue(to) ?? (start + lengthSeconds);
        return start < end ? (start, end) : throw new InputException($"--to {end} must be later than --from {start}.");
    }

    /// <summary>
    /// The snapshots in the span. Each lies on a time step, so up to half a step from the time asked for.
    /// </summary>
    public FieldSeries Within(ParseResult parsed, FieldSeries series)
    {
        (double start, double end) = Read(parsed);
        IReadOnlyList<double> times = series.TimesSeconds;
        double slack = 0.5001 * series.Map.TimeStepSeconds;
        int[] indices =
            [.. Enumerable.Range(0, times.Count).Where(i => times[i] >= start - slack && times[i] <= end + slack)];
        return indices is []
            ? throw new InputException(
                $"No snapshot lies between --from and --to. The run has them {Captions.Span(times)}.")
            : series.Pick(indices);
    }
}
