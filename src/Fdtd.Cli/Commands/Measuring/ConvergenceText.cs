using System.Text;
using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Scenes.Measuring;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Storage;

namespace Fdtd.Cli.Commands.Measuring;

/// <summary>The report of <c>fdtd converge</c> for people to read.</summary>
internal static class ConvergenceText
{
    public static string Of(ConvergenceReport report)
    {
        var text = new StringBuilder($"{report.Name}: the estimated error, in dB re the true sound at each mic.\n");
        foreach (IGrouping<string, MicErrors> mics in report.Mics.GroupBy(mic => mic.Level))
        {
            LevelConvergence? level = report.Levels.FirstOrDefault(level => level.Name == mics.Key);
            text.Append('\n').Append(level is null ? $"Level {mics.Key} has no source." : Heading(level)).Append('\n');
            List<string[]> rows =
            [
                ["Octave, Hz", .. mics.First().Bands.Select(band => FrequencyBand.Label(band.Hz))],
                .. mics.Select(mic => (string[])[mic.Name, .. mic.Bands.Select(Cell)]),
            ];
            foreach (IGrouping<Scheme, GridNeed> needs in (level?.Needs ?? []).GroupBy(need => need.Scheme))
            {
                rows.Add([]);
                string label = $"For {report.TargetDb:0.#} dB, {needs.Key.Word()}";
                rows.Add([label, .. needs.Select(need => $"{1000 * need.Spacing:0.####} mm")]);
                rows.Add(["  a second of sound takes", .. needs.Select(need => Time(need.SecondsPerSecond))]);
            }

            text.Append(TextTable.Of(rows));
        }

        BandError[] all = [.. report.Mics.SelectMany(mic => mic.Bands)];
        return text.Append(
            "\nEach spacing is for all mics and all octaves up to its own. The times are the direct solver's.\n")
            .Append(all.Any(band => band.Rough) ? "~ marks a rough figure: the true error may be much larger.\n" : "")
            .Append(all.Any(band => band.ErrorDb is null) ? "- marks an octave in which a mic hears nothing.\n" : "")
            .ToString();
    }

    private static string Heading(LevelConvergence level) =>
        $"Level {level.Name}: {level.Scheme.Word()} at {1000 * level.Spacing:0.##} mm, against fitted at "
        + MessageFormatting.List(level.ComparedSpacings.Select(spacing => $"{1000 * spacing:0.##}"), "and")
        + $" mm, for {level.Seconds:0.###} s" + (level.Angles > 1 ? $" in each of {level.Angles} poses." : ".");

    private static string Cell(BandError band) =>
        band.ErrorDb is { } db ? $"{(band.Rough ? "~" : "")}{db:+0;-0;0}" : "-";

    /// <summary>In one unit, since it is no more exact than that.</summary>
    private static string Time(double seconds) => seconds switch
    {
        < 0.01 => "0.01 s",
        < 59.5 => HumanReadable.Time(seconds),
        < 5400 => $"{seconds / 60:0} min",
        < 48 * 3600 => $"{seconds / 3600:0} h",
        < 730 * 86400.0 => $"{seconds / 86400:0} days",
        _ => "years",
    };
}
