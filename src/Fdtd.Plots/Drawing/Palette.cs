using ScottPlot;
using SkiaSharp;

namespace Fdtd.Plots.Drawing;

/// <summary>The colours of every picture, chosen to stay apart for readers who are colour-blind.</summary>
internal static class Palette
{
    public static readonly SKColor Ink = new(0x1A, 0x1A, 0x1A);
    public static readonly SKColor FaintInk = new(0x59, 0x59, 0x59);
    public static readonly SKColor GridLine = new(0xE4, 0xE4, 0xE4);

    // Okabe and Ito's set, without its yellow, which is too pale for a line on white.
    private static readonly SKColor[] Lines =
        [0xFF0072B2, 0xFFD55E00, 0xFF009E73, 0xFFCC79A7, 0xFFE69F00, 0xFF56B4E9, 0xFF000000];

    /// <summary>Blue through white to red, for a signed quantity.</summary>
    public static IColormap Diverging { get; } = new ScottPlot.Colormaps.CustomInterpolated(
    [
        .. new SKColor[]
        {
            0xFF0B3C7A, 0xFF2470B5, 0xFF6BAAD6, 0xFFBFDCEE, 0xFFFFFFFF, 0xFFFBD0B9, 0xFFEC8C6B, 0xFFC73E35, 0xFF7A0A1E,
        }.Select(Color.FromSKColor),
    ]);

    /// <summary>Dark to light, for a level.</summary>
    public static IColormap Sequential { get; } = new ScottPlot.Colormaps.Magma();

    public static SKColor Line(int index) => Lines[index % Lines.Length];
}
