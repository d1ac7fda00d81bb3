using System.Collections.Immutable;

namespace Fdtd.Core.Description.Shapes;

/// <summary>The centre line of a wall, before any opening is cut.</summary>
/// <param name="Points">No two neighbours are equal. A closed outline ends where it starts.</param>
/// <param name="IsCurve">Whether the pieces stand for one curve, and not for sides with corners between them.</param>
internal sealed record Outline(ImmutableArray<Point> Points, bool IsCurve)
{
    /// <summary>Chords of 2° stay within 0.016 % of the radius.</summary>
    private const double CurveStepRadians = Math.Tau / 180;

    public bool IsClosed => Points.Length > 2 && Points[0] == Points[^1];

    /// <summary>How many straight pieces stand for a curve that turns by an angle.</summary>
    public static int PiecesFor(double turnRadians) =>
        Math.Max(1, (int)Math.Ceiling((turnRadians / CurveStepRadians) - 1e-9));

    public static Outline Polyline(IReadOnlyList<Point> points, bool closed)
    {
        ImmutableArray<Point>.Builder distinct = ImmutableArray.CreateBuilder<Point>();
        for (int i = 0; i < points.Count + (closed ? 1 : 0); i++)
        {
            Point point = points[i % points.Count];
            if (distinct.Count == 0 || (point - distinct[^1]).Length > 1e-9)
            {
                distinct.Add(point);
            }
        }

        if (closed && distinct.Count > 2)
        {
            distinct[^1] = distinct[0];
        }

        return new Outline(distinct.ToImmutable(), IsCurve: false);
    }

    public static Outline Rectangle(Point corner, Point opposite) =>
        Polyline([corner, new(opposite.X, corner.Y), opposite, new(corner.X, opposite.Y)], closed: true);

    /// <summary>Counter-clockwise from an angle. A sweep of a whole turn is a closed circle.</summary>
    public static Outline Arc(Point center, double radiusMetres, double fromRadians, double sweepRadians)
    {
        int pieces = PiecesFor(sweepRadians);
        var points = new Point[pieces + 1];
        for (int i = 0; i <= pieces; i++)
        {
            points[i] = center + Point.Polar(radiusMetres, fromRadians + (sweepRadians * i / pieces));
        }

        if (sweepRadians > Math.Tau - 1e-9)
        {
            points[^1] = points[0];
        }

        return new Outline([.. points], IsCurve: true);
    }

    /// <summary>The distance along the outline at which each point lies.</summary>
    public double[] Distances()
    {
        double[] distances = new double[Points.Length];
        for (int i = 1; i < Points.Length; i++)
        {
            distances[i] = distances[i - 1] + (Points[i] - Points[i - 1]).Length;
        }

        return distances;
    }

    /// <summary>The distances at which the sides meet, with both ends. A curve is one side.</summary>
    public double[] Corners() => IsCurve ? [0, Distances()[^1]] : Distances();
}
