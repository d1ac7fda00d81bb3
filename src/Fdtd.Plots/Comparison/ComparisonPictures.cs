using Fdtd.Core.Analysis;
using Fdtd.Core.Analysis.Modulation;
using Fdtd.Plots.Analysis;
using Fdtd.Plots.Charts;
using Fdtd.Plots.Drawing;

namespace Fdtd.Plots.Comparison;

/// <summary>The pictures of a comparison. Every entry is drawn on the same scales.</summary>
internal sealed class ComparisonPictures
{
    private const double TurnsShown = 3;
    private const double MaxDepthDb = 45;

    /// <summary>Well above the crossover, so that only the horn plays a partial there.</summary>
    private const double HornHz = 1200;

    private readonly ComparisonResults results;
    private readonly Figure waveforms;
    private readonly Figure spectrograms;
    private readonly Figure spectra;
    private readonly double? partialHz;
    private readonly (Panel Level, Panel Shift)?[] modulation;

    public ComparisonPictures(ComparisonResults results)
    {
        this.results = results;
        Track[] tracks = [.. results.Entries.Select(entry => Track.Of("", results.SampleRateHz, entry.Excerpt))];
        SpectralView view = ViewOf(results.Entries[^1].Spectrum!, results.SampleRateHz);
        waveforms = WaveformChart.Of("", tracks);
        spectrograms = SpectrogramChart.Of("", tracks, view);
        spectra = SpectrumChart.Of("", tracks, view with { RangeDb = 80 });

        // The first entry that could be measured decides on the partial and the time.
        ModulationAnalysis? first = results.FirstModulation;
        PartialModulation? partial =
            first?.Partials.Where(p => p.FrequencyHz > HornHz).MaxBy(p => p.LevelDb) ?? first?.Main;
        partialHz = partial?.FrequencyHz;
        modulation = partial is null
            ? new (Panel, Panel)?[tracks.Length]
            : ModulationPanels(partial, first!.RotationHz);
    }

    /// <summary>One entry's column of the report.</summary>
    public IEnumerable<(string Description, Figure Figure)> Of(int entry)
    {
        yield return ("Waveform", new Figure("", [waveforms.Panels[entry] with { Height = 70 }]));
        yield return ("Spectrogram", spectrograms with { Panels = [spectrograms.Panels[entry]] });
        yield return ("Spectrum", new Figure("", [spectra.Panels[entry] with { Height = 100 }]));
        if (modulation[entry] is var (level, shift))
        {
            Panel noted = level with { Note = $"the partial at {partialHz:0} Hz" };
            yield return ("Level and frequency of one partial", new Figure("", [noted, shift]));
        }
    }

    /// <summary>What each entry does to one partial; or their spectrograms, where none could be measured.</summary>
    public Figure Overview()
    {
        string title = results.Request.Title;
        if (partialHz is null)
        {
            IEnumerable<Panel> named =
                spectrograms.Panels.Zip(results.Entries, (panel, entry) => panel with { Title = entry.Name });
            return spectrograms with { Title = title, Panels = [.. named], Columns = 2 };
        }

        IEnumerable<Panel> Row(Entry entry, int index) => modulation[index] is var (level, shift)
            ?
            [
                level with { Height = 66, Title = entry.Name, Note = $"AM depth {Find(entry)!.AmDepthDb:0.0} dB" },
                shift with { Height = 66, Note = $"FM ±{Find(entry)!.FmPercent:0.0} %" },
            ]
            : [];
        return new Figure(title, [.. results.Entries.SelectMany(Row)])
        {
            Subtitle = $"What each does to the level and the frequency of the partial at {partialHz:0} Hz",
            Columns = 2,
        };
    }

    /// <summary>
    /// The band in which the input has all but a ten-thousandth of its power, and some room for sidebands.
    /// </summary>
    private static SpectralView ViewOf(Spectrum dry, int sampleRateHz)
    {
        double[] sums = Series.RunningSums(dry.Power);
        double EdgeHz(double share) => Array.FindIndex(sums, sum => sum >= share * sums[^1]) * dry.BinHz;
        double top = Math.Min(sampleRateHz / 2.0, (1.1 * EdgeHz(0.9999)) + 100);
        double bottom = (0.9 * EdgeHz(0.0001)) - 100;
        return new SpectralView { MinHz = bottom > top / 4 ? bottom : 0, MaxHz = top };
    }

    private PartialModulation? Find(Entry entry) =>
        entry.Modulation?.Partials.FirstOrDefault(partial => partial.FrequencyHz == partialHz);

    private (Panel, Panel)?[] ModulationPanels(PartialModulation first, double? rotationHz)
    {
        PartialTrack shown = ModulationChart.LastSeconds(first.Track, TurnsShown / rotationHz ?? first.Track.Seconds);
        (Curve Level, Curve Shift)? CurvesOf(Entry entry)
        {
            if (Find(entry)?.Track.Between(shown.StartSeconds, shown.EndSeconds) is not { Count: > 1 } track)
            {
                return null;
            }

            double[] levels = track.LevelsDb();
            double top = levels.Max();
            return (
                ModulationChart.CurveOf(track, [.. levels.Select(level => level - top)]),
                ModulationChart.CurveOf(track, [.. track.FrequencyHz.Select(hz => 100 * ((hz / track.MixedHz) - 1))]));
        }

        (Curve Level, Curve Shift)?[] curves = [.. results.Entries.Select(CurvesOf)];
        (Curve Level, Curve Shift)[] drawn = [.. curves.OfType<(Curve, Curve)>()];
        double depth = Math.Clamp(-drawn.Min(curve => curve.Level.Y.Min()), 1, MaxDepthDb);
        double typicalShift = drawn.Max(curve => Series.Percentile(curve.Shift.Y.Select(Math.Abs), 85));
        double reach = (2 * typicalShift) + 0.02;
        var time = new Axis("Time (s)", shown.StartSeconds, shown.EndSeconds);
        var level = new Axis("dB re peak", -1.05 * depth, 0.08 * depth);
        var shift = new Axis("Shift (%)", -reach, reach);
        return
        [
            .. curves.Select((pair, color) => pair is var (levels, shifts)
                ? (LineChart.PanelOf(time, level, [levels], 90, color),
                    LineChart.PanelOf(time, shift, [shifts], 90, color))
                : default((Panel, Panel)?)),
        ];
    }
}
