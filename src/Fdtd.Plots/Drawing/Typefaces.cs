using System.Text;
using ScottPlot;
using SkiaSharp;

namespace Fdtd.Plots.Drawing;

/// <summary>
/// The two faces built into the library. Left to the system's fonts, text vanishes where there are none.
/// </summary>
internal static class Typefaces
{
    public const float SmallSize = 11;
    public const float LabelSize = 12;

    private const char StandIn = '□';

    public static SKTypeface Regular { get; } = Load("LiberationSans-Regular.ttf");

    public static SKTypeface Bold { get; } = Load("LiberationSans-Bold.ttf");

    public static SKFont Font(float size, bool bold = false) =>
        new(bold ? Bold : Regular, size) { Subpixel = true, LinearMetrics = true, Hinting = SKFontHinting.None };

    /// <summary>Each label gets the face itself, so that a host program's ScottPlot keeps its own default.</summary>
    public static LabelStyle Apply(LabelStyle label, float size)
    {
        (label.Font, label.FontSize, label.BorderWidth) = (Regular, size, 0);
        label.ForeColor = Color.FromSKColor(Palette.Ink);
        return label;
    }

    /// <summary>The text on one line, with a box for each character that the faces lack.</summary>
    public static string Printable(string text)
    {
        var printable = new StringBuilder();
        using SKFont font = Font(1);
        foreach (Rune rune in text.EnumerateRunes())
        {
            _ = Rune.IsControl(rune) || Rune.IsWhiteSpace(rune) ? printable.Append(' ')
                : font.ContainsGlyph(rune.Value) ? printable.Append(rune.ToString())
                : printable.Append(StandIn);
        }

        return printable.ToString();
    }

    public static float WidthOf(string text, float size, bool bold = false)
    {
        using SKFont font = Font(size, bold);
        return font.MeasureText(Printable(text));
    }

    /// <summary>The printable text, cut short with an ellipsis if it is wider than there is room for.</summary>
    public static string Fit(string text, float size, float room, bool bold = false)
    {
        using SKFont font = Font(size, bold);
        text = Printable(text);
        return font.MeasureText(text) <= room
            ? text
            : text[..font.BreakText(text, Math.Max(0, room - size))].TrimEnd() + "…";
    }

    private static SKTypeface Load(string name)
    {
        using Stream stream = typeof(Typefaces).Assembly.GetManifestResourceStream(name)!;
        using var data = SKData.Create(stream);
        return SKTypeface.FromData(data);
    }
}
