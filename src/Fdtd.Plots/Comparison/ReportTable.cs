using Fdtd.Core.Analysis.Modulation;
using Fdtd.Plots.Analysis;
using static Fdtd.Plots.Comparison.ReportPage;

namespace Fdtd.Plots.Comparison;

/// <summary>The report's table of figures, and the notes under it.</summary>
internal static class ReportTable
{
    private const string None = "–";

    public static string Of(ComparisonResults results)
    {
        (double LowHz, double? HighHz)[] bands =
        [
            .. results.Entries.SelectMany(entry => entry.Modulation?.Bands() ?? [])
                .Select(band => (band.LowHz, band.HighHz)).Distinct().OrderBy(band => band.LowHz),
        ];
        IEnumerable<string> Cells(Entry entry) =>
        [
            Rates(entry.Modulation),
            .. bands.SelectMany(band =>
                entry.Modulation?.Bands().FirstOrDefault(own => own.LowHz == band.LowHz) is { } found
                    ? new[] { $"{found.AmDepthDb:0.0}", $"±{found.FmPercent:0.00}" }
                    : [None, None]),
            entry.SpectralDistanceDb is { } distance ? $"{distance:0.0}" : None,
            entry.RealTimeMultiple switch { null => None, >= 10 and var cost => $"{cost:0}", var cost => $"{cost:g2}" },
        ];
        IEnumerable<string> rows = results.Entries.Select(entry =>
            $"""<tr><th scope="row">{Text(entry.Name)}</th><td>{string.Join("</td><td>", Cells(entry))}</td></tr>""");
        return $"""
            <div class="scroll" tabindex="0"><table>
            <thead>
            <tr><td rowspan="2"></td><th rowspan="2">Rotation<br>Hz</th>
            {string.Concat(bands.Select(b => $"""<th colspan="2">{Remarks.BandName(b.LowHz, b.HighHz)}</th>"""))}
            <th rowspan="2">Spectral distance<br>dB</th><th rowspan="2">Cost<br>× real time</th></tr>
            <tr>{string.Concat(bands.Select(_ => "<th>AM dB</th><th>FM %</th>"))}</tr>
            </thead>
            <tbody>
            {string.Join('\n', rows)}
            </tbody>
            </table></div>
            <ul class="notes">{string.Concat(Notes(results).Select(note => $"<li>{Text(note)}</li>"))}</ul>
            """;
    }

    private static string Rates(ModulationAnalysis? found) => found switch
    {
        { RotationHz: { } first, SecondRotationHz: { } second } => $"{first:0.00} and {second:0.00}",
        { RotationHz: { } only } => $"{only:0.00}",
        _ => None,
    };

    private static IEnumerable<string> Notes(ComparisonResults results)
    {
        if (results.FirstModulation?.Partials is { } partials)
        {
            yield return "AM is the 95th minus the 5th percentile of a partial's level, and FM half that spread of its "
                + "frequency. Each is the median over the partials in the band, in the first channel, from "
                + $"{partials.Min(p => p.Track.StartSeconds):0.0} to {partials.Max(p => p.Track.EndSeconds):0.0} s.";
        }

        yield return results.Reference is { } reference
            ? $"Spectral distance is the RMS difference from {reference.Name} in third-octave bands up to "
                + $"{results.TopHz:0} Hz. It needs an input that fills three bands or more."
            : "Spectral distance needs the wave solver: compare the fdtd or baked model too.";
        yield return "Cost is the seconds of computing for each second of audio in this one run, without set-up or "
            + "baking. Below 1 is faster than real time. A short run overstates the cost of a quick model.";

        foreach (IGrouping<string, string> names in results.Entries
            .SelectMany(entry => RemarksOn(entry).Select(remark => (Remark: remark, entry.Name)))
            .GroupBy(note => note.Remark, note => note.Name))
        {
            yield return $"{string.Join(", ", names)}: {names.Key}";
        }
    }

    /// <summary>A second rotor needs no remark, since the table gives both rates.</summary>
    private static IEnumerable<string> RemarksOn(Entry entry) => entry switch
    {
        { WhyNoModulation: { } why } => [why],
        { Modulation: { SecondRotationHz: null } found } => Remarks.On(found, 0),
        _ => [],
    };
}
