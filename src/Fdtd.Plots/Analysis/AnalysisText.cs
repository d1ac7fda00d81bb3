using Fdtd.Core.Analysis;
using Fdtd.Core.Analysis.Modulation;

namespace Fdtd.Plots.Analysis;

/// <summary>The output of <c>analyze</c> for people, and its table for spreadsheets.</summary>
internal static class AnalysisText
{
    public static string Of(RecordingAnalysis analysis) => string.Join(
        Environment.NewLine,
        [
            .. Summary(analysis), .. PartialsAndBands(analysis.Modulation),
            .. Motion(analysis.Motion.Bands), .. Tone(analysis.Motion.Tone),
        ]);

    /// <summary>The main partial over time.</summary>
    public static IEnumerable<string> Table(RecordingAnalysis analysis)
    {
        PartialTrack track = analysis.Modulation.Main.Track;
        double offset = analysis.Excerpt.FromSeconds;
        return track.LevelsDb()
            .Select((db, i) => $"{offset + track.TimeAt(i):0.000000},{db:0.000},{track.FrequencyHz[i]:0.000}")
            .Prepend("time_s,level_db,frequency_hz");
    }

    private static IEnumerable<string> Summary(RecordingAnalysis analysis)
    {
        (Excerpt excerpt, ModulationAnalysis found) = (analysis.Excerpt, analysis.Modulation);
        PartialTrack track = found.Main.Track;
        string channel = excerpt.Clip.Channels.Length > 1 ? $", channel {excerpt.Channel + 1}" : "";
        yield return $"{excerpt.Path}{channel}, {excerpt.FromSeconds + track.StartSeconds:0.00} to "
            + $"{excerpt.FromSeconds + track.EndSeconds:0.00} s";
        yield return Row("Rotation", Rate(found.RotationHz) + (found.Changes.Count > 0 ? ", not steady" : ""));
        if (found.SecondRotationHz is not null)
        {
            yield return Row("Second rotor", Rate(found.SecondRotationHz));
        }

        yield return Row("AM depth", $"{found.AmDepthDb:0.0} dB");
        yield return Row("FM", $"+/- {found.FmPercent:0.00} %");
        yield return Row("Tone", $"{found.Main.FrequencyHz:0.#} Hz");
        if (analysis.SidebandLines is [var lowest, .., var highest])
        {
            yield return Row(
                "Sidebands",
                $"orders {lowest.Order} to {highest.Order} are above {Sidebands.WeakestSidebandDb} dB, from "
                + $"{lowest.FrequencyHz:0} to {highest.FrequencyHz:0} Hz");
        }

        if (analysis.Harmonics.Count > 0)
        {
            IEnumerable<string> first = analysis.Harmonics.Take(4).Select(h => $"{h.Order}f {h.LevelDb:0} dB");
            yield return Row("Harmonics", $"{analysis.HarmonicsPercent:0.000} % ({string.Join(", ", first)})");
        }

        if (analysis.Stereo is { Correlation: not null } stereo)
        {
            string envelopes = stereo.EnvelopeCorrelation is { } value ? $", of the envelopes {value:0.00;-0.00}" : "";
            yield return Row("Stereo", $"correlation {stereo.Correlation:0.00;-0.00}{envelopes}");
        }
    }

    private static IEnumerable<string> PartialsAndBands(ModulationAnalysis found) => found.Partials.Count < 2
        ? []
        :
        [
            "",
            "Partial (Hz)  Level (dB)  Rotation (Hz)  AM (dB)  FM (%)",
            .. found.Partials.Select(p =>
                $"{p.FrequencyHz,12:0.0}{p.LevelDb,12:0.0;-0.0}{(p.RotationHz is { } hz ? $"{hz:0.000}" : "-"),15}"
                + $"{p.AmDepthDb,9:0.0}{p.FmPercent,8:0.00}"),
            "Levels are against the strongest partial.",
            "",
            "Band (medians)                 Partials  AM (dB)  FM (%)",
            .. found.Bands().Select(b =>
                $"{Remarks.BandName(b.LowHz, b.HighHz),-31}{b.Partials,8}{b.AmDepthDb,9:0.0}{b.FmPercent,8:0.00}"),
        ];

    private static IEnumerable<string> Motion(IReadOnlyList<MotionBand> bands) => bands is []
        ? []
        :
        [
            "",
            "Motion (means)   Partials  AM (dB)  Lobes  1x (%)  2x (%)  3-5x (%)  Above (%)  Doppler radius (cm)",
            .. bands.Select(b =>
                $"{Remarks.BandName(b.LowHz, double.IsFinite(b.HighHz) ? b.HighHz : null),-17}{b.Partials,8}"
                + $"{b.AmDepthDb,9:0.0}{b.LobesPerTurn,7:0.0}{b.SharesPercent[0],8:0.0}{b.SharesPercent[1],8:0.0}"
                + $"{b.SharesPercent[2],10:0.0}{b.SharesPercent[3],11:0.0}{100 * b.DopplerRadiusMetres,21:0.0}"),
        ];

    private static IEnumerable<string> Tone(IReadOnlyList<ToneBand> bands) => bands is []
        ? []
        :
        [
            "",
            "Third octave (Hz)  Partials  Wet over dry (dB)  Tone (dB)",
            .. bands.Select(b => $"{b.Hz,17:0.#}{b.Partials,10}{b.GainDb,19:0.0;-0.0}{b.ToneDb,11:0.0;-0.0}"),
        ];

    private static string Rate(double? hz) => hz is null ? "none found" : $"{hz:0.000} Hz ({60 * hz:0.0} rpm)";

    private static string Row(string name, string value) => $"{name,-14}{value}";
}
