using ScottPlot;
using SkiaSharp;

namespace Fdtd.Plots.Drawing;

/// <summary>Turns values into colours. Values past either end take that end's colour.</summary>
internal sealed class ColorScale(Axis axis, IColormap map, bool takesPower, int steps) : IHasColorAxis, IColormap
{
    /// <summary>Odd, so that a diverging scale has a step centred on zero.</summary>
    public const int SmoothSteps = 255;

    public Axis Axis => axis;

    public SKColor[] Colors { get; } = [.. map.GetColors(steps).Select(color => color.ToSKColor())];

    public IColormap Colormap => this;

    public string Name => axis.Label;

    /// <summary>A scale for signed values, white at zero.</summary>
    public static ColorScale Signed(string label, double limit, int steps = SmoothSteps) =>
        new(new Axis(label, -limit, limit), Palette.Diverging, takesPower: false, steps);

    /// <summary>A scale that takes squared amplitudes and shows them in decibels.</summary>
    public static ColorScale Decibels(string label, double topDb, double rangeDb, int steps = SmoothSteps) =>
        new(new Axis(label, topDb - rangeDb, topDb), Palette.Sequential, takesPower: true, steps);

    public SKColor ColorOf(double value) =>
        ColorAt(((takesPower ? 10 * Math.Log10(value) : value) - axis.Min) / (axis.Max - axis.Min));

    /// <summary>The colour that lies a share of the way up the scale.</summary>
    public SKColor ColorAt(double share) =>
        double.IsNaN(share) ? SKColors.Gray : Colors[(int)Math.Clamp(share * steps, 0, steps - 1)];

    public Color GetColor(double position) => Color.FromSKColor(ColorAt(position));

    public ScottPlot.Range GetRange() => new(axis.Min, axis.Max);
}
