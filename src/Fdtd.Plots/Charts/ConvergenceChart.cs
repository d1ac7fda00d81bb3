using Fdtd.Core.Description;
using Fdtd.Plots.Drawing;
using Fdtd.Scenes.Measuring;

namespace Fdtd.Plots.Charts;

/// <summary>The estimated error by octave, with a panel for each level and a curve for each mic.</summary>
internal static class ConvergenceChart
{
    public static Figure Of(string title, ConvergenceReport report)
    {
        BandError[] all = [.. report.Mics.SelectMany(mic => mic.Bands)];
        var x = PointChart.BandAxis("Octave (Hz)", all.Select(band => band.Hz));
        var y = Axis.Around(
            "Error (dB re the true sound)", all.Select(band => band.ErrorDb ?? double.NaN).Append(report.TargetDb),
            0.08);
        PointSeries[] series =
        [
            .. report.Mics.Select((mic, index) => new PointSeries(
                mic.Name, index, [.. mic.Bands.Select(band => new ChartPoint(band.Hz, band.ErrorDb, band.Rough))])),
        ];
        Panel PanelOf(string name) =>
            PointChart.PanelOf(
                x, y, [.. series.Where((_, mic) => report.Mics[mic].Level == name)], report.TargetDb) with
            {
                Title = report.Mics.Any(mic => mic.Level != name) ? name : "",
                Note = report.Levels.FirstOrDefault(level => level.Name == name) is { } level
                    ? $"{level.Scheme.Word()} scheme, {1000 * level.Spacing:0.##} mm"
                    : "",
            };
        return new Figure(title, [.. report.Mics.Select(mic => mic.Level).Distinct().Select(PanelOf)])
        {
            Subtitle = "The estimated error of the scene's grid",
            Legend =
            [
                .. PointChart.Legend(series, "Rough: it may be much larger"),
                Legends.Line($"Wanted, {report.TargetDb:0.#;−0.#} dB", Palette.FaintInk, dash: 4, width: 1),
            ],
        };
    }
}
