using Fdtd.Core.Description;

namespace Fdtd.Scenes.Reading.Drawings;

/// <summary>The map (x, y) → x · X + y · Y + Shift.</summary>
internal readonly record struct Affine(Point X, Point Y, Point Shift)
{
    public static Affine Identity => Scaling(1, 1);

    /// <summary>The factor on lengths, or its geometric mean where it depends on the direction.</summary>
    public double MeanScale => Math.Sqrt(Math.Abs(X.Cross(Y)));

    /// <summary>Whether circles stay circles, to within the rounding of a drawing's numbers.</summary>
    public bool KeepsShapes => Math.Abs(X.Dot(X) - Y.Dot(Y)) + Math.Abs(X.Dot(Y)) < 1e-3 * X.Dot(X);

    public static Affine operator *(Affine outer, Affine inner) =>
        new(outer.Linear(inner.X), outer.Linear(inner.Y), outer.Of(inner.Shift));

    public static Affine Scaling(double x, double y) => new(new Point(x, 0), new Point(0, y), default);

    public static Affine Translation(Point by) => Identity with { Shift = by };

    public static Affine Rotation(double radians) =>
        new(Point.Polar(1, radians), Point.Polar(1, radians).Perpendicular, default);

    public Point Of(Point point) => Linear(point) + Shift;

    private Point Linear(Point point) => (point.X * X) + (point.Y * Y);
}
