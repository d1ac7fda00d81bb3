using Fdtd.Core.Description;
using Svg;
using Svg.Transforms;

namespace Fdtd.Scenes.Reading.Drawings;

/// <summary>The coordinates in which an element of a drawing is written.</summary>
/// <param name="ToScene">From its units to metres in the scene.</param>
/// <param name="Size">In its units: what percentages are taken of.</param>
internal readonly record struct Viewport(Affine ToScene, Point Size)
{
    /// <summary>As CSS defines the pixel.</summary>
    public const double PixelsPerInch = 96;

    public const double MetresPerPixel = 0.0254 / PixelsPerInch;

    public static double Pixels(SvgUnit length, double whole) => length.Value * length.Type switch
    {
        SvgUnitType.Millimeter => PixelsPerInch / 25.4,
        SvgUnitType.Centimeter => PixelsPerInch / 2.54,
        SvgUnitType.Inch => PixelsPerInch,
        SvgUnitType.Point => PixelsPerInch / 72,
        SvgUnitType.Pica => PixelsPerInch / 6,
        SvgUnitType.Percentage => whole / 100,
        _ => 1,
    };

    public Point At(SvgUnit x, SvgUnit y) => new(Pixels(x, Size.X), Pixels(y, Size.Y));

    /// <summary>A length that lies along neither axis.</summary>
    public double Across(SvgUnit length) => Pixels(length, Size.Length / Math.Sqrt(2));

    public Viewport Transformed(SvgTransformCollection? transforms) =>
        this with { ToScene = (transforms ?? []).Aggregate(ToScene, (outer, inner) => outer * MapOf(inner)) };

    /// <summary>The coordinates inside an svg element that has this corner and size.</summary>
    public Viewport Inside(SvgFragment svg, Point corner, Point size)
    {
        if (svg.ViewBox is not { Width: > 0, Height: > 0 } box)
        {
            return new Viewport(ToScene * Affine.Translation(corner), size);
        }

        (double x, double y) = (size.X / box.Width, size.Y / box.Height);
        string align = svg.AspectRatio.Align.ToString();
        if (svg.AspectRatio.Align != SvgPreserveAspectRatio.none)
        {
            x = y = svg.AspectRatio.Slice ? Math.Max(x, y) : Math.Min(x, y);
        }

        var shift = new Point(
            (ShareOf('x') * (size.X - (x * box.Width))) - (x * box.MinX),
            (ShareOf('Y') * (size.Y - (y * box.Height))) - (y * box.MinY));
        return new Viewport(
            ToScene * Affine.Translation(corner + shift) * Affine.Scaling(x, y), new Point(box.Width, box.Height));

        // The names of alignments are such as xMidYMax.
        double ShareOf(char axis) =>
            align.Contains($"{axis}Mid", StringComparison.Ordinal) ? 0.5
            : align.Contains($"{axis}Max", StringComparison.Ordinal) ? 1
            : 0;
    }

    private static Affine MapOf(SvgTransform transform) => transform switch
    {
        SvgTranslate by => Affine.Translation(new Point(by.X, by.Y)),
        SvgScale by => Affine.Scaling(by.X, by.Y),
        SvgRotate by => Affine.Translation(new Point(by.CenterX, by.CenterY))
            * Affine.Rotation(double.DegreesToRadians(by.Angle))
            * Affine.Translation(new Point(-by.CenterX, -by.CenterY)),
        SvgSkew by =>
            new(new Point(1, double.TanPi(by.AngleY / 180.0)), new Point(double.TanPi(by.AngleX / 180.0), 1), default),
        SvgMatrix { Points: var m } => new(new Point(m[0], m[1]), new Point(m[2], m[3]), new Point(m[4], m[5])),
        _ => Affine.Identity,
    };
}
