using ScottPlot;
using SkiaSharp;

namespace Fdtd.Plots.Drawing;

/// <summary>Turns values into colours. Values past either end take that end's colour.</summary>
internal sealed class ColorScale
{
    /// <summary>Odd, so that a diverging scale has a step centred on zero.</summary>
    public const int SmoothSteps = 255;

    private readonly SKColor[] colors;
    private readonly bool takesPower;

    private ColorScale(Axis axis, IColormap map, bool takesPower, int steps)
    {
        Axis = axis;
        this.takesPower = takesPower;
        colors = [.. map.GetColors(steps).Select(color => color.ToSKColor())];
    }

    public Axis Axis { get; }

    public IReadOnlyList<SKColor> Colors => colors;

    /// <summary>A scale for signed values, white at zero.</summary>
    public static ColorScale Signed(string label, double limit, int steps = SmoothSteps) =>
        new(new Axis(label, -limit, limit), Palette.Diverging, takesPower: false, steps);

    /// <summary>A scale that takes squared amplitudes and shows them in decibels.</summary>
    public static ColorScale Decibels(string label, double topDb, double rangeDb, int steps = SmoothSteps) =>
        new(new Axis(label, topDb - rangeDb, topDb), Palette.Sequential, takesPower: true, steps);

    public SKColor ColorOf(double value) =>
        ColorAt(((takesPower ? 10 * Math.Log10(value) : value) - Axis.Min) / (Axis.Max - Axis.Min));

    /// <summary>The colour that lies a share of the way up the scale.</summary>
    public SKColor ColorAt(double share) =>
        double.IsNaN(share) ? SKColors.Gray : colors[(int)Math.Clamp(share * colors.Length, 0, colors.Length - 1)];
}
