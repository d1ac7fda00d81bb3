using System.Globalization;
using Fdtd.Core;
using Fdtd.Core.Analysis;
using Fdtd.Scenes.Measuring;
using Fdtd.Scenes.Reading.Checking;

namespace Fdtd.Scenes.Batches;

/// <summary>A figure for a batch's summary, written as t30@1000 for an octave, or t30@1250/3 for a third.</summary>
/// <param name="Kind">Which figure.</param>
/// <param name="Hz">The band's nominal middle; null for every octave.</param>
/// <param name="IsThird">Whether the band is a third octave.</param>
internal sealed record ChosenFigure(FigureKind Kind, double? Hz, bool IsThird = false)
{
    public static ChosenFigure Parse(string text)
    {
        InputException Refusal(string reason) => new($"The batch's figure {MessageFormatting.Excerpt(text)}: {reason}");

        string[] parts = text.ToLowerInvariant().Split('@', 2, StringSplitOptions.TrimEntries);
        FigureKind kind = FigureKind.All.FirstOrDefault(kind => kind.Key == parts[0] || kind.Key == parts[0] + "_db")
            ?? throw Refusal(
                "there is no such figure. "
                + MessageFormatting.Suggest(parts[0], [.. FigureKind.All.Select(kind => kind.Key)]));
        if (parts is not [_, string band])
        {
            return new ChosenFigure(kind, null);
        }

        bool isThird = band.EndsWith("/3", StringComparison.Ordinal);
        band = isThird ? band[..^2] : band;
        return double.TryParse(band.TrimEnd('k'), NumberStyles.Float, CultureInfo.InvariantCulture, out double hz)
            && FrequencyBand.Named(band.EndsWith('k') ? 1000 * hz : hz, isThird ? 1 : 3) is { } named
            ? new ChosenFigure(kind, named.NominalHz, isThird)
            : throw Refusal($"name a standard octave, as in {kind.Key}@1000, or a third, as in {kind.Key}@1250/3.");
    }

    public BandFigures? BandOf(MicFigures? mic) =>
        (IsThird ? mic?.Thirds : mic?.Octaves)?.FirstOrDefault(b => b.Hz == Hz);

    public BandFigures? BandIn(ResponseReport? report, string mic) =>
        BandOf(report?.Mics.FirstOrDefault(one => one.Name == mic));

    public double? In(ResponseReport? report, string mic) => BandIn(report, mic) is { } band ? Kind.Of(band) : null;

    public override string ToString() =>
        Kind.Key + (Hz is null ? "" : FormattableString.Invariant($"@{Hz}{(IsThird ? "/3" : "")}"));
}
