using Fdtd.Core.Analysis;
using Fdtd.Scenes.Measuring;

namespace Fdtd.Cli.Commands.Measuring;

/// <summary>The octaves of <c>fdtd response</c> for people to read.</summary>
internal static class ResponseText
{
    private const int MaxMics = 12;

    public static string Of(ResponseReport report)
    {
        MicFigures[] mics = [.. report.Mics.Take(MaxMics)];
        BandFigures[] all = [.. mics.SelectMany(mic => mic.Octaves)];
        FigureKind[] kinds =
            [.. FigureKind.All.Where(kind => kind == FigureKind.Level || all.Any(band => kind.Of(band) is not null))];
        List<string[]> rows = [];
        foreach (MicFigures mic in mics)
        {
            rows.Add([]);
            string label = $"{mic.Name}, {mic.Seconds:0.###} s";
            rows.Add([label, .. mic.Octaves.Select(band => FrequencyBand.Label(band.Hz))]);
            rows.AddRange(kinds.Select(kind =>
                (string[])[$"  {kind.Label}, {kind.Unit}", .. mic.Octaves.Select(band => Cell(kind, band))]));
        }

        string?[] remarks =
        [
            report.Mics.Count > MaxMics ? $"The other {report.Mics.Count - MaxMics} mics are in the files." : null,
            all.Any(band => FigureKind.All.Except([FigureKind.InsertionLoss]).Any(kind => kind.Of(band) is null))
                ? "A figure that the decay cannot support is left out. The notes in bands.csv say why."
                : null,
            all.Any(band => kinds.Any(kind => kind.IsDoubtful(band))) ? "~ marks a decay that is not straight." : null,
            "These are 2D figures: each source is an endless line, and there is no floor or ceiling.",
        ];
        return $"{report.Name}: levels are in {report.Reference}.\n{TextTable.Of(rows)}\n"
            + string.Concat(remarks.OfType<string>().Select(remark => remark + "\n"));
    }

    private static string Cell(FigureKind kind, BandFigures band) => kind.Of(band) is { } value
        ? (kind.IsDoubtful(band) ? "~" : "")
            + (kind.Unit == "s" ? $"{value:0.000}" : $"{Math.Round(value, 1) + 0.0:0.0}")
        : "-";
}
