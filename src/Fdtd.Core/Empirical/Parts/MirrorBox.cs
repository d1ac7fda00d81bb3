using Fdtd.Core.Description;

namespace Fdtd.Core.Empirical.Parts;

/// <summary>An image source: the rotor's point (x, y) lies at Center + (Flip.X · x, Flip.Y · y).</summary>
internal readonly record struct Image(Point Center, Point Flip, int Reflections);

/// <summary>An upright box round a rotor, whose walls mirror it. A missing wall lies at infinity.</summary>
internal sealed record MirrorBox(double Left, double Right, double Bottom, double Top)
{
    private const double WidthMetres = 0.73;
    private const double DepthMetres = 0.53;

    /// <summary>A box centred on the rotor and facing the front. A null width or depth is a Leslie's.</summary>
    public static MirrorBox Around(Rotor rotor, double frontRadians, double? widthMetres, double? depthMetres)
    {
        double across = Math.Max((widthMetres ?? WidthMetres) / 2, rotor.RadiusMetres);
        double along = Math.Max((depthMetres ?? DepthMetres) / 2, rotor.RadiusMetres);
        (double x, double y) = FacesAlongX(frontRadians) ? (along, across) : (across, along);
        return new MirrorBox(rotor.Center.X - x, rotor.Center.X + x, rotor.Center.Y - y, rotor.Center.Y + y);
    }

    /// <summary>The nearest wall on each side of the rotor; null if there is none on any.</summary>
    public static MirrorBox? Of(Scene scene, Rotor rotor)
    {
        double Reach(double x, double y) => scene.Walls.Where(wall => wall.StandsIn(rotor.Compartment))
            .SelectMany(wall => wall.Paths.SelectMany(path => path.Zip(path.Skip(1)))
                .Select(piece => Ahead(piece, rotor, new Point(x, y)) - (wall.ThicknessMetres / 2)))
            .Append(double.PositiveInfinity)
            .Min();
        (double left, double right, double down, double up) = (Reach(-1, 0), Reach(1, 0), Reach(0, -1), Reach(0, 1));
        Point center = rotor.Center;
        return double.IsFinite(Math.Min(Math.Min(left, right), Math.Min(down, up)))
            ? new MirrorBox(center.X - left, center.X + right, center.Y - down, center.Y + up)
            : null;
    }

    public static bool FacesAlongX(double radians) => Math.Abs(Math.Cos(radians)) > Math.Abs(Math.Sin(radians)) + 1e-9;

    /// <summary>This box, with any missing wall taken from another.</summary>
    public MirrorBox ClosedBy(MirrorBox other) => new(
        double.IsFinite(Left) ? Left : other.Left,
        double.IsFinite(Right) ? Right : other.Right,
        double.IsFinite(Bottom) ? Bottom : other.Bottom,
        double.IsFinite(Top) ? Top : other.Top);

    /// <summary>
    /// The rotor itself and its images. A wall that stands between the rotor and the listener is the one that the
    /// sound leaves through, and mirrors nothing.
    /// </summary>
    public IEnumerable<Image> ImagesOf(Point center, Point listener, int maxReflections) =>
        from x in Mirror(center.X, listener.X, Left, Right, maxReflections)
        from y in Mirror(center.Y, listener.Y, Bottom, Top, maxReflections - x.Reflections)
        select new Image(
            new Point(x.At, y.At),
            new Point(1 - (2 * (x.Reflections % 2)), 1 - (2 * (y.Reflections % 2))),
            x.Reflections + y.Reflections);

    private static IEnumerable<(double At, int Reflections)> Mirror(
        double source, double listener, double low, double high, int max)
    {
        double[] walls =
            [listener >= low ? low : double.NegativeInfinity, listener <= high ? high : double.PositiveInfinity];
        yield return (source, 0);
        for (int first = 0; first < 2; first++)
        {
            double at = source;
            for (int n = 0; n < max && double.IsFinite(walls[(first + n) % 2]); n++)
            {
                at = (2 * walls[(first + n) % 2]) - at;
                yield return (at, n + 1);
            }
        }
    }

    /// <summary>The distance to a piece of wall within a strip one rotor radius wide, which no slot passes.</summary>
    private static double Ahead((Point From, Point To) piece, Rotor rotor, Point direction)
    {
        double halfWidth = Math.Max(rotor.RadiusMetres / 2, 0.05);
        (Point a, Point b) = (piece.From - rotor.Center, piece.To - rotor.Center);
        (double sideA, double sideB) = (direction.Cross(a), direction.Cross(b));
        if (Math.Min(sideA, sideB) > halfWidth || Math.Max(sideA, sideB) < -halfWidth)
        {
            return double.PositiveInfinity;
        }

        double AlongAt(double side, Point end) => sideA == sideB
            ? direction.Dot(end)
            : direction.Dot(a + ((Math.Clamp(side, -halfWidth, halfWidth) - sideA) / (sideB - sideA) * (b - a)));
        double nearest = Math.Min(AlongAt(sideA, a), AlongAt(sideB, b));
        return nearest > rotor.RadiusMetres / 2 ? nearest : double.PositiveInfinity;
    }
}
