using System.Drawing;
using Fdtd.Core.Description.Shapes;
using Svg;
using Svg.Pathing;
using Point = Fdtd.Core.Description.Point;

namespace Fdtd.Scenes.Reading.Drawings;

/// <summary>
/// Turns a shape into straight pieces, in its own units. Curves are cut as finely as a scene's circles.
/// </summary>
/// <remarks>A closed polyline ends where it starts.</remarks>
internal static class Polylines
{
    /// <summary>They are made one at a time, so that the caller can stop at its limit.</summary>
    public static IEnumerable<(Point At, bool Starts)> Of(SvgElement shape, Viewport view) => shape switch
    {
        SvgPath path => OfPath(path.PathData ?? []),
        SvgLine line => One([view.At(line.StartX, line.StartY), view.At(line.EndX, line.EndY)]),
        SvgPolygon { Points.Count: >= 4 } polygon => One(
            polygon.Points.Chunk(2).Where(pair => pair.Length == 2).Select(pair => view.At(pair[0], pair[1])),
            closed: polygon is not SvgPolyline),
        SvgCircle circle =>
            Ellipse(view.At(circle.CenterX, circle.CenterY), view.Across(circle.Radius) * new Point(1, 1)),
        SvgEllipse oval => Ellipse(view.At(oval.CenterX, oval.CenterY), view.At(oval.RadiusX, oval.RadiusY)),
        SvgRectangle box => Rectangle(
            view.At(box.X, box.Y), view.At(box.Width, box.Height), view.At(box.CornerRadiusX, box.CornerRadiusY)),
        _ => [],
    };

    private static IEnumerable<(Point, bool)> One(IEnumerable<Point> points, bool closed = false) =>
        points.Concat(points.Take(closed ? 1 : 0)).Select((point, index) => (point, index == 0));

    private static IEnumerable<Point> Arc(Point center, Point radii, double tilt, double from, double sweep)
    {
        int pieces = Outline.PiecesFor(Math.Abs(sweep));
        Affine map = Affine.Translation(center) * Affine.Rotation(tilt) * Affine.Scaling(radii.X, radii.Y);
        return Enumerable.Range(0, pieces + 1).Select(i => map.Of(Point.Polar(1, from + (sweep * i / pieces))));
    }

    private static IEnumerable<(Point, bool)> Ellipse(Point center, Point radii) =>
        radii is { X: > 0, Y: > 0 } ? One(Arc(center, radii, 0, 0, Math.Tau).SkipLast(1), closed: true) : [];

    private static IEnumerable<(Point, bool)> Rectangle(Point corner, Point size, Point rounding)
    {
        var radii = new Point(
            Math.Clamp(rounding.X > 0 ? rounding.X : rounding.Y, 0, Math.Abs(size.X) / 2),
            Math.Clamp(rounding.Y > 0 ? rounding.Y : rounding.X, 0, Math.Abs(size.Y) / 2));
        (Point low, Point high) = (corner + radii, corner + size - radii);
        Point[] centers = [high, new(low.X, high.Y), low, new(high.X, low.Y)];
        return size is not { X: > 0, Y: > 0 } ? [] : One(
            centers.SelectMany((center, quarter) =>
                radii == default ? [center] : Arc(center, radii, 0, quarter * Math.PI / 2, Math.PI / 2)),
            closed: true);
    }

    private static IEnumerable<(Point, bool)> OfPath(SvgPathSegmentList segments)
    {
        (Point at, Point start, Point control) = (default, default, default);
        SvgPathSegment? previous = null;
        foreach (SvgPathSegment segment in segments)
        {
            if (previous is SvgClosePathSegment && segment is not SvgMoveToSegment)
            {
                yield return (at, true);
            }

            // The library gives NaN for a coordinate that the segment leaves as it is, or mirrors.
            Point shift = segment.IsRelative ? at : default;
            Point Placed(PointF given, Point otherwise) => new(
                float.IsNaN(given.X) ? otherwise.X : shift.X + given.X,
                float.IsNaN(given.Y) ? otherwise.Y : shift.Y + given.Y);
            Point mirrored = previous?.GetType() == segment.GetType() ? (2 * at) - control : at;
            Point end = segment is SvgClosePathSegment ? start : Placed(segment.End, at);
            IEnumerable<Point> between = [];
            switch (segment)
            {
                case SvgMoveToSegment:
                    start = end;
                    break;
                case SvgCubicCurveSegment cubic:
                    control = Placed(cubic.SecondControlPoint, end);
                    between = Bezier(at, Placed(cubic.FirstControlPoint, mirrored), control, end);
                    break;
                case SvgQuadraticCurveSegment quadratic:
                    control = Placed(quadratic.ControlPoint, mirrored);
                    between = Bezier(at, 1.0 / 3 * (at + (2 * control)), 1.0 / 3 * (end + (2 * control)), end);
                    break;
                case SvgArcSegment arc:
                    between = ArcBetween(at, end, arc);
                    break;
            }

            foreach (Point point in between.Append(end))
            {
                yield return (point, segment is SvgMoveToSegment);
            }

            (at, previous) = (end, segment);
        }
    }

    /// <summary>The points between its ends. A curve turns no more than the line through its control points.</summary>
    private static IEnumerable<Point> Bezier(Point a, Point b, Point c, Point d)
    {
        Point[] sides = [.. new[] { b - a, c - b, d - c }.Where(side => side.Length > 1e-4 * (d - a).Length)];
        int pieces = Outline.PiecesFor(
            0.999 * sides.Zip(sides.Skip(1), (u, v) => Math.Abs(Math.Atan2(u.Cross(v), u.Dot(v)))).Sum());
        return
            from i in Enumerable.Range(1, pieces - 1)
            let t = (double)i / pieces
            let s = 1 - t
            select (s * s * s * a) + (3 * s * s * t * b) + (3 * s * t * t * c) + (t * t * t * d);
    }

    /// <summary>The points between its ends. It is worked out where the ellipse is the unit circle.</summary>
    private static IEnumerable<Point> ArcBetween(Point from, Point to, SvgArcSegment arc)
    {
        double tilt = double.DegreesToRadians(arc.Angle);
        var radii = new Point(Math.Abs(arc.RadiusX), Math.Abs(arc.RadiusY));
        Point half = (Affine.Scaling(1 / radii.X, 1 / radii.Y) * Affine.Rotation(-tilt)).Of(0.5 * (to - from));
        if (!double.IsNormal(half.Length))
        {
            return [];
        }

        // Radii that are too small grow to fit. So do those that only rounding has made too large for a half ellipse.
        double growth = half.Length > 1 - 1e-6 ? half.Length : 1;
        (radii, half) = (growth * radii, 1 / growth * half);
        (bool isLarge, bool isPositive) = (arc.Size == SvgArcSize.Large, arc.Sweep == SvgArcSweep.Positive);
        double rise = growth != 1 ? 0 : Math.Sqrt(Math.Max(0, 1 - half.Dot(half)));
        Point center = (isLarge == isPositive ? -rise : rise) / half.Length * half.Perpendicular;
        double small = 2 * Math.Atan2(half.Length, rise);
        return Arc(
            (0.5 * (from + to)) + (Affine.Rotation(tilt) * Affine.Scaling(radii.X, radii.Y)).Of(center),
            radii,
            tilt,
            (-1 * (half + center)).AngleRadians,
            (isPositive ? 1 : -1) * (isLarge ? Math.Tau - small : small)).Skip(1).SkipLast(1);
    }
}
