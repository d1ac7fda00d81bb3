using System.Diagnostics;
using Fdtd.Benchmarks.Harness;
using Fdtd.Core.Description;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;
using Fdtd.Plots.Charts;
using Fdtd.Plots.Drawing;
using MathNet.Numerics.Statistics;

namespace Fdtd.Benchmarks.Schemes;

/// <summary>
/// The time that each scheme needs for a given error on the louvred cabinet, from its walls to its mics.
/// </summary>
/// <remarks>
/// The staircase's error is erratic, so a grid can meet the target by luck. One counts only if all finer ones do too.
/// </remarks>
internal sealed class TimeToAccuracySection : Section
{
    private const double TargetDb = -30;
    private const double SimulatedSeconds = 0.1;
    private const double CoarsestMetres = 0.016;
    private const int RungsPerHalving = 4;

    /// <summary>
    /// A ladder ends once this many rungs in a row meet the target, and the last took long enough to plot.
    /// </summary>
    private const int RungsToConfirm = 4;
    private const double LongEnoughSeconds = 2;
    private const double TooLongSeconds = 150;

    /// <summary>The reference's frequencies in the 2 kHz octave.</summary>
    private static readonly int[] BandHz = [2000, 2240];

    public override string Name => "accuracy";

    public override int Order => 1;

    public override IEnumerable<Row> Measure()
    {
        using var backend = new CpuBackend();
        Rung[] staircase = Climb(backend, Scheme.Staircase);
        Rung[] fitted = Climb(backend, Scheme.Fitted);
        Draw(staircase, fitted);
        (Rung? slow, Rung? quick) = (FirstThatCounts(staircase), FirstThatCounts(fitted));
        string ratio = quick is null ? ""
            : $"{(slow is null ? "over " : "")}{(slow ?? staircase[^1]).Seconds / quick.Seconds:0} x as quick";
        return [RowOf(Scheme.Staircase, slow, staircase[^1], ""), RowOf(Scheme.Fitted, quick, fitted[^1], ratio)];
    }

    private static Row RowOf(Scheme scheme, Rung? first, Rung last, string comparison) => new(
        $"Louvred cabinet to {TargetDb} dB at 2 kHz, {scheme.Word()}",
        first is null ? $"not reached: {last}" : $"{first}",
        comparison);

    private static Rung? FirstThatCounts(Rung[] ladder) =>
        ladder.Reverse().TakeWhile(rung => rung.ErrorDb <= TargetDb).LastOrDefault();

    private static Rung[] Climb(Backend backend, Scheme scheme)
    {
        // The runtime compiles code well only after it has run for a while.
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < LongEnoughSeconds;)
        {
            Run(backend, scheme, CoarsestMetres);
        }

        List<Rung> ladder = [];
        do
        {
            double spacing = CoarsestMetres * Math.Pow(2, -(double)ladder.Count / RungsPerHalving);
            List<Rung> runs = [];
            while (runs.Count < 9 && runs.Sum(run => run.Seconds) < LongEnoughSeconds)
            {
                runs.Add(Run(backend, scheme, spacing));
            }

            ladder.Add(runs[0] with { Seconds = runs.Select(run => run.Seconds).Median() });
            Console.Error.WriteLine($"  {scheme.Word()}: {ladder[^1]}");
        }
        while (ladder[^1].Seconds < LongEnoughSeconds
            || (ladder[^1].Seconds < TooLongSeconds
                && ladder.TakeLast(RungsToConfirm).Any(rung => rung.ErrorDb > TargetDb)));

        return [.. ladder];
    }

    private static Rung Run(Backend backend, Scheme scheme, double spacingMetres)
    {
        var clock = Stopwatch.StartNew();
        SortedDictionary<int, double> errors =
            ReferenceCabinet.Louvred.ErrorsDb(backend, scheme, spacingMetres, SimulatedSeconds, BandHz[^1]);
        double errorDb = Decibels.FromPower(BandHz.Average(hz => Decibels.ToPower(errors[hz])));
        return new Rung(spacingMetres, clock.Elapsed.TotalSeconds, errorDb);
    }

    private static void Draw(Rung[] staircase, Rung[] fitted)
    {
        Rung[] all = [.. staircase, .. fitted];
        var x = new Axis(
            "Time, set-up included (s)", all.Min(rung => rung.Seconds) / 1.5, all.Max(rung => rung.Seconds) * 1.5,
            true);
        var y = Axis.Around("Error at 2 kHz (dB re the true field)", all.Select(rung => rung.ErrorDb), 0.05);
        static PointSeries SeriesOf(Scheme scheme, int color, Rung[] ladder) => new(
            $"{scheme.Word()}, from {1000 * ladder[0].SpacingMetres:0.##} to {1000 * ladder[^1].SpacingMetres:0.##} mm",
            color,
            [.. ladder.Select(rung => new ChartPoint(rung.Seconds, rung.ErrorDb))]);
        PointSeries[] series = [SeriesOf(Scheme.Fitted, 0, fitted), SeriesOf(Scheme.Staircase, 1, staircase)];
        var figure = new Figure("Time to accuracy", [PointChart.PanelOf(x, y, series, TargetDb, height: 300)])
        {
            Subtitle = $"A louvred cabinet against finite elements, for {SimulatedSeconds} s of sound",
            Legend = [.. PointChart.Legend(series)],
        };
        string path = Path.Combine(Directory.Exists("docs/images") ? "docs/images" : ".", "time-to-accuracy.png");
        figure.Save(path);
        Console.Error.WriteLine($"  Drew {path}");
    }

    private sealed record Rung(double SpacingMetres, double Seconds, double ErrorDb)
    {
        public override string ToString() => $"{Seconds:g3} s, {ErrorDb:0.0} dB at {1000 * SpacingMetres:0.##} mm";
    }
}
