using Fdtd.Core.Analysis;
using Fdtd.Core.Signals;
using Fdtd.Plots.Drawing;
using Fdtd.Scenes.Measuring;

namespace Fdtd.Plots.Charts;

/// <summary>The pictures of a scene's impulse responses.</summary>
internal static class ResponseCharts
{
    /// <summary>Of more mics than this, an even choice is drawn. The files hold them all.</summary>
    private const int MaxCurves = 7;
    private const int MaxPanels = 4;

    private const double TransferRangeDb = 70;

    public static IReadOnlyList<(string Name, Func<string, SceneResponse, Figure> Draw)> All { get; } =
        [("impulse", Impulse), ("transfer", Transfer), ("bands", Bands), ("decay", Decay)];

    public static Figure Impulse(string title, SceneResponse response)
    {
        MicRecording[] mics = Some(response, MaxPanels);
        Track TrackOf(string name) => Track.Of(name, response.SampleRateHz, response.Audio(name).Channels[0]);
        return WaveformChart.Of(title, [.. mics.Select(mic => TrackOf(mic.Figures.Name))]) with
        {
            Subtitle = "The response to one input sample of 1" + Choice(mics, response),
        };
    }

    public static Figure Transfer(string title, SceneResponse response)
    {
        MicRecording[] mics = Some(response, MaxCurves);
        double lowest = response.LowestHz;
        Curve CurveOf(MicRecording mic)
        {
            PulseSpectrum spectrum = response.SpectrumOf(mic);
            int[] bins =
                [.. Enumerable.Range(1, spectrum.Bins.Length - 1).Where(bin => (bin + 1) * spectrum.BinHz > lowest)];
            return new Curve(
                mic.Figures.Name,
                [.. bins.Select(bin => bin * spectrum.BinHz)],
                [.. bins.Select(bin => Decibels.FromAmplitude(spectrum.Bins[bin].Magnitude))]);
        }

        Curve[] curves = [.. mics.Select(CurveOf)];
        var y = Axis.Around("Level (dB)", curves.SelectMany(curve => curve.Y), 0.05);
        y = y with { Min = Math.Clamp(y.Min, y.Max - TransferRangeDb, y.Max - 3) };
        var x = new Axis("Frequency (Hz)", lowest, mics.Max(mic => mic.MaxHz), Logarithmic: true);
        return new Figure(title, [LineChart.PanelOf(x, y, curves, height: 300)])
        {
            Subtitle = $"The transfer function, in {response.TransferReference}{Choice(mics, response)}",
            Legend = [.. curves.Select((curve, index) => Legends.Line(curve.Label, Palette.Line(index)))],
        };
    }

    /// <summary>
    /// A panel for each kind of figure that there is. Levels are by third octave, and the rest by octave.
    /// </summary>
    public static Figure Bands(string title, SceneResponse response)
    {
        MicRecording[] mics = Some(response, MaxCurves);
        Axis x = PointChart.BandAxis("Band (Hz)", mics.SelectMany(mic => mic.Figures.Thirds).Select(band => band.Hz));
        List<PointSeries> all = [];
        List<Panel> panels = [];
        foreach (FigureKind kind in FigureKind.All)
        {
            bool isLevel = kind == FigureKind.Level || kind == FigureKind.InsertionLoss;
            ChartPoint PointOf(BandFigures band) => new(band.Hz, kind.Of(band), kind.IsDoubtful(band));
            PointSeries[] series =
            [
                .. mics.Select(mic => mic.Figures).Select((mic, index) =>
                    new PointSeries(mic.Name, index, [.. (isLevel ? mic.Thirds : mic.Octaves).Select(PointOf)])),
            ];
            if (kind == FigureKind.Level || series.Any(one => one.Points.Any(point => point.Y is not null)))
            {
                all.AddRange(series);
                panels.Add(PointChart.PanelOf(x, AxisOf(kind, series), series, height: 150) with
                {
                    Title = kind.Label,
                    Note = isLevel ? "third octaves" : "octaves",
                });
            }
        }

        return new Figure(title, panels)
        {
            Subtitle = $"Levels are in {response.Report.Reference}{Choice(mics, response)}",
            Columns = panels.Count > 2 ? 2 : 1,
            Legend = [.. PointChart.Legend(all, "The decay is not straight")],
        };
    }

    public static Figure Decay(string title, SceneResponse response)
    {
        MicRecording[] mics = Some(response, MaxPanels);
        double[] octaves = [.. mics.SelectMany(mic => mic.Figures.Octaves).Select(band => band.Hz)
            .Distinct().Order().TakeLast(MaxCurves)];
        Curve CurveOf(MicRecording mic, double hz)
        {
            var points = mic.Decays.Where((_, i) => mic.Figures.Octaves[i].Hz == hz).FirstOrDefault()?.Curve ?? [];
            return new Curve(
                FrequencyBand.Text(hz), [.. points.Select(p => p.Seconds)], [.. points.Select(p => p.LevelDb)]);
        }

        Curve[][] curves = [.. mics.Select(mic => octaves.Select(hz => CurveOf(mic, hz)).ToArray())];
        var y = new Axis("Energy to come (dB re the whole)", -60, 0);
        double last = curves.SelectMany(mic => mic).SelectMany(curve => curve.X.Where((_, i) => y.Contains(curve.Y[i])))
            .Append(0.001).Max();
        var x = new Axis("Time after the sound arrives (s)", 0, 1.05 * last);
        Panel PanelOf(MicRecording mic, Curve[] own) =>
            LineChart.PanelOf(x, y, own, height: 210) with { Title = mic.Figures.Name };
        return new Figure(title, [.. mics.Zip(curves, PanelOf)])
        {
            Subtitle = "Schroeder's curve for each octave" + Choice(mics, response),
            Columns = mics.Length > 1 ? 2 : 1,
            Legend = [.. curves[0].Select((curve, index) => Legends.Line(curve.Label, Palette.Line(index)))],
        };
    }

    /// <summary>Times start from 0, and levels span at least 3 dB, so that a trifle does not fill the panel.</summary>
    public static Axis AxisOf(FigureKind kind, IEnumerable<PointSeries> series)
    {
        double[] values =
            [.. series.SelectMany(one => one.Points).Select(point => point.Y).OfType<double>().DefaultIfEmpty()];
        double middle = (values.Min() + values.Max()) / 2;
        string label = $"{kind.Label} ({kind.Unit})";
        return kind.Unit == "s"
            ? new Axis(label, 0, 1.15 * Math.Max(values.Max(), 1e-6))
            : Axis.Around(label, [.. values, middle - 1.5, middle + 1.5], 0.1);
    }

    private static MicRecording[] Some(SceneResponse response, int most) => response.Mics.Length <= most
        ? response.Mics
        : [.. Enumerable.Range(0, most).Select(i => response.Mics[i * (response.Mics.Length - 1) / (most - 1)])];

    private static string Choice(MicRecording[] drawn, SceneResponse response) =>
        drawn.Length < response.Mics.Length ? $"; {drawn.Length} of {response.Mics.Length} mics" : "";
}
