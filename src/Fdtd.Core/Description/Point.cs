namespace Fdtd.Core.Description;

/// <summary>A position or displacement in the plane, in metres.</summary>
internal readonly record struct Point(double X, double Y)
{
    public double Length => Math.Sqrt(Dot(this));

    public double AngleRadians => Math.Atan2(Y, X);

    /// <summary>The same vector, a quarter turn counter-clockwise.</summary>
    public Point Perpendicular => new(-Y, X);

    public static Point operator +(Point a, Point b) => new(a.X + b.X, a.Y + b.Y);

    public static Point operator -(Point a, Point b) => new(a.X - b.X, a.Y - b.Y);

    public static Point operator *(double scale, Point a) => new(scale * a.X, scale * a.Y);

    public static Point Polar(double length, double angleRadians) =>
        new(length * Math.Cos(angleRadians), length * Math.Sin(angleRadians));

    public double Dot(Point other) => (X * other.X) + (Y * other.Y);

    public double Cross(Point other) => (X * other.Y) - (Y * other.X);

    /// <summary>The same vector, turned by the angle of a unit vector.</summary>
    public Point Turned(Point turn) => new((X * turn.X) - (Y * turn.Y), (X * turn.Y) + (Y * turn.X));

    /// <summary>The position after a counter-clockwise turn about another.</summary>
    public Point TurnedAbout(Point center, double radians) => center + (this - center).Turned(Polar(1, radians));

    public override string ToString() => FormattableString.Invariant($"[{X:0.####}, {Y:0.####}]");
}
