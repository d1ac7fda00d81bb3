using Fdtd.Core.Analysis;
using Fdtd.Core.Analysis.Modulation;
using Fdtd.Plots.Charts;
using Fdtd.Plots.Drawing;

namespace Fdtd.Plots.Analysis;

/// <summary>The level and frequency of a partial over time.</summary>
internal static class ModulationChart
{
    /// <summary>More turns than this run together in a picture.</summary>
    private const double TurnsShown = 8;

    private const int MaxPoints = 4000;

    public static Figure Of(RecordingAnalysis analysis)
    {
        ModulationAnalysis found = analysis.Modulation;
        PartialTrack track = found is { RotationHz: { } rateHz, Changes: [] }
            ? LastSeconds(found.Main.Track, TurnsShown / rateHz)
            : found.Main.Track;
        track = track with { StartSeconds = track.StartSeconds + analysis.Excerpt.FromSeconds };
        Curve level = CurveOf(track, track.LevelsDb()), frequency = CurveOf(track, track.FrequencyHz);
        var time = new Axis("Time (s)", track.StartSeconds, track.EndSeconds);
        var levels = Axis.Around(analysis.IsAgainstDry ? "Gain (dB re dry)" : "Level (dBFS)", level.Y, 0.06);

        // The spikes in the nulls would flatten all the rest.
        double[] typical = [Series.Percentile(frequency.Y, 1), Series.Percentile(frequency.Y, 99)];
        List<Panel> panels =
        [
            LineChart.PanelOf(time, levels, [level], 140),
            LineChart.PanelOf(time, Axis.Around("Frequency (Hz)", typical, 0.25), [frequency], 140, 1),
        ];
        if (analysis.SidebandLines.Count > 1)
        {
            panels.Add(SidebandPanel(analysis.SidebandLines));
        }

        string rate = found.RotationHz is { } hz ? $"{hz:0.000} turns a second" : "no rotation";
        return new Figure($"{Path.GetFileName(analysis.Excerpt.Path)} at {found.Main.FrequencyHz:0} Hz", panels)
        {
            Subtitle = $"{rate}, AM depth {found.Main.AmDepthDb:0.0} dB, FM ±{found.Main.FmPercent:0.00} %",
        };
    }

    /// <summary>The last part of a track, by when the rotors have settled.</summary>
    public static PartialTrack LastSeconds(PartialTrack track, double seconds) =>
        track.Between(track.EndSeconds - seconds, track.EndSeconds);

    /// <summary>Thins a long track to the extremes of each short stretch, so that no null is lost.</summary>
    public static Curve CurveOf(PartialTrack track, double[] values)
    {
        int[] kept =
        [
            .. Enumerable.Range(0, values.Length).Chunk(1 + (2 * values.Length / MaxPoints))
                .SelectMany(few => new[] { few.MinBy(i => values[i]), few.MaxBy(i => values[i]) }.Order().Distinct()),
        ];
        return new Curve("", [.. kept.Select(i => track.TimeAt(i))], [.. kept.Select(i => values[i])]);
    }

    private static Panel SidebandPanel(IReadOnlyList<SideLine> lines)
    {
        var stems = new Curve(
            "",
            [.. lines.SelectMany(line => Enumerable.Repeat(line.FrequencyHz, 3))],
            [.. lines.SelectMany(line => new[] { Sidebands.WeakestSidebandDb, line.LevelDb, double.NaN })]);
        var levels = new Axis("Sidebands (dB re partial)", Sidebands.WeakestSidebandDb, 0);
        return LineChart.PanelOf(Axis.Around("Frequency (Hz)", stems.X, 0.04), levels, [stems], 140, 2);
    }
}
