using System.Globalization;
using Fdtd.Core.Analysis;
using Fdtd.Plots.Drawing;
using Fdtd.Scenes.Batches;
using Fdtd.Scenes.Measuring;

namespace Fdtd.Plots.Charts;

/// <summary>
/// A batch's figures against its first swept key that is a number. Each figure has a panel, in which each mic has a
/// curve for every scene and every value of the other keys.
/// </summary>
internal static class SweepChart
{
    private const int MaxPanels = 18;

    public static Figure Of(BatchSummary summary)
    {
        IReadOnlyList<JobOutcome> jobs = summary.Outcomes;
        string? numeric = summary.SweptKeys.FirstOrDefault(key =>
            jobs.All(job => Number(ValueOf(job, key)) is not null));
        string? swept = numeric ?? summary.SweptKeys.ElementAtOrDefault(0);

        // Values that are no numbers are numbered, as are scenes where nothing is swept.
        string[] words = [.. jobs.Select(job => ValueOf(job, swept)).Distinct()];
        double PlaceOf(JobOutcome job) =>
            numeric is null ? Array.IndexOf(words, ValueOf(job, swept)) + 1 : Number(ValueOf(job, swept))!.Value;
        var x = Axis.Around(swept ?? "Scene", jobs.Select(PlaceOf), 0.06);

        bool namesScenes = swept is not null && jobs.DistinctBy(job => job.Job.Scene).Count() > 1;
        string Others(JobOutcome job) => (namesScenes ? $", {ValueOf(job, null)}" : "")
            + string.Concat(
                job.Job.Swept.Where(pair => pair.Key != swept).Select(pair => $", {pair.Key} = {pair.Value}"));
        IReadOnlyList<(string Mic, ChosenFigure Figure)> columns = summary.Columns();
        var curves = columns.Select(column => column.Mic).Distinct()
            .SelectMany(mic => jobs.GroupBy(Others).Select(group => (Mic: mic, Jobs: group))).ToArray();
        PointSeries[] SeriesOf(ChosenFigure figure) =>
        [
            .. curves.Select((curve, color) => new PointSeries(curve.Mic + curve.Jobs.Key, color,
            [
                .. curve.Jobs.OrderBy(PlaceOf).Select(job => figure.BandIn(job.Response, curve.Mic) is { } band
                    ? new ChartPoint(PlaceOf(job), figure.Kind.Of(band), figure.Kind.IsDoubtful(band))
                    : new ChartPoint(PlaceOf(job), null)),
            ])),
        ];

        (ChosenFigure Figure, PointSeries[] Series)[] all =
            [.. columns.Select(column => column.Figure).Distinct().Select(figure => (figure, SeriesOf(figure)))];
        var known = all.Where(one =>
            one.Series.Any(series => series.Points.Any(point => point.Y is not null))).ToArray();
        var shown = (known is [] ? all : known).Take(MaxPanels).ToArray();
        float height = shown.Length > 2 ? 140 : 240;
        Panel PanelOf(ChosenFigure figure, PointSeries[] series) =>
            PointChart.PanelOf(x, ResponseCharts.AxisOf(figure.Kind, series), series, height: height) with
            {
                Title = $"{FrequencyBand.Text(figure.Hz!.Value)} {(figure.IsThird ? "third octave" : "octave")}",
            };
        string?[] remarks =
        [
            shown.Any(one => one.Figure.Kind == FigureKind.Level)
                ? $"Levels are in {jobs.First(job => job.Response is not null).Response!.Reference}"
                : null,
            numeric is null ? string.Join(", ", words.Select((word, index) => $"{index + 1} is {word}")) : null,
            known.Length > MaxPanels ? $"{MaxPanels} of {known.Length} figures" : null,
        ];
        Panel empty = PointChart.PanelOf(x, new("", 0, 1), []);
        return new Figure("", [.. shown.Select(one => PanelOf(one.Figure, one.Series)).DefaultIfEmpty(empty)])
        {
            Subtitle = string.Join("; ", remarks.OfType<string>()),
            Columns = shown.Length > 6 ? 3 : shown.Length > 1 ? 2 : 1,
            Legend = [.. PointChart.Legend([.. shown.SelectMany(one => one.Series)], "The decay is not straight")],
        };
    }

    /// <summary>With no key, the scene's name.</summary>
    private static string ValueOf(JobOutcome job, string? key) => key is null
        ? Path.GetFileNameWithoutExtension(job.Job.Scene)
        : job.Job.Swept.First(pair => pair.Key == key).Value;

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? value
            : null;
}
