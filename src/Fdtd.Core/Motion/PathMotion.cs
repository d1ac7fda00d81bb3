using Fdtd.Core.Description;
using MathNet.Numerics.Interpolation;

namespace Fdtd.Core.Motion;

/// <summary>The position of a source on its path at any time. A leg is the stretch between two given points.</summary>
internal sealed class PathMotion
{
    /// <summary>A leg of a spline is looked at in this many pieces.</summary>
    private const int PiecesPerCurve = 16;

    private readonly SourcePath path;
    private readonly IInterpolation x;
    private readonly IInterpolation y;

    public PathMotion(SourcePath path)
    {
        this.path = path;
        double[] times = [.. path.Points.Select(point => point.Seconds)];
        (x, y) = (Through(at => at.X), Through(at => at.Y));

        // Parabolic ends keep the curvature up to the last point, where a natural spline would straighten.
        const SplineBoundaryCondition Ends = SplineBoundaryCondition.ParabolicallyTerminated;
        IInterpolation Through(Func<Point, double> part)
        {
            double[] values = [.. path.Points.Select(point => part(point.At))];
            return IsCurved
                ? CubicSpline.InterpolateBoundariesSorted(times, values, Ends, 0, Ends, 0)
                : LinearSpline.InterpolateSorted(times, values);
        }
    }

    public bool IsCurved => path.IsSmooth && path.Points.Length > 2;

    public int Legs => path.Points.Length - 1;

    public Point At(double seconds)
    {
        seconds = Math.Clamp(seconds, path.Points[0].Seconds, path.Points[^1].Seconds);
        return new Point(x.Interpolate(seconds), y.Interpolate(seconds));
    }

    /// <summary>The greatest speed on a leg, in metres per second.</summary>
    public double TopSpeed(int leg) =>
        TimesOn(leg).Max(seconds => double.Hypot(x.Differentiate(seconds), y.Differentiate(seconds)));

    /// <summary>The whole path as straight pieces.</summary>
    public TimedPoint[] Polyline() => !IsCurved ? [.. path.Points] :
    [
        .. Enumerable.Range(0, Legs).SelectMany(TimesOn).Prepend(path.Points[0].Seconds).Append(path.Points[^1].Seconds)
            .Select(seconds => new TimedPoint(seconds, At(seconds))),
    ];

    private IEnumerable<double> TimesOn(int leg)
    {
        int pieces = IsCurved ? PiecesPerCurve : 1;
        return Enumerable.Range(0, pieces)
            .Select(i => double.Lerp(path.Points[leg].Seconds, path.Points[leg + 1].Seconds, (i + 0.5) / pieces));
    }
}
