using Fdtd.Core.Solver;

namespace Fdtd.Core.Wave;

/// <summary>
/// Patches or frames at evenly spaced angles, and the injections that blend them to any angle between.
/// </summary>
/// <param name="First">The index of the first.</param>
/// <param name="Angles">How many there are in a turn.</param>
/// <param name="FirstAngleRadians">The rotor's angle at the first.</param>
internal readonly record struct AngleTable(int First, int Angles, double FirstAngleRadians)
{
    public const int BlendedEntries = 4;

    public SourceInjection Nearest(double angleRadians, float amplitude) =>
        new(Wrapped((int)(PositionOf(angleRadians) + 0.5)), amplitude);

    /// <summary>Writes <see cref="BlendedEntries"/> injections, whose factors are those of a cubic B-spline.</summary>
    public void Blend(double angleRadians, float amplitude, Span<SourceInjection> injections)
    {
        double position = PositionOf(angleRadians);
        int below = (int)position;
        double t = position - below;
        double u = 1 - t;
        double sixth = amplitude * (1.0 / 6);
        injections[0] = new SourceInjection(Wrapped(below - 1), (float)(sixth * u * u * u));
        injections[1] = new SourceInjection(Wrapped(below), (float)(sixth * (4 - (3 * t * t * (1 + u)))));
        injections[2] = new SourceInjection(Wrapped(below + 1), (float)(sixth * (4 - (3 * u * u * (1 + t)))));
        injections[3] = new SourceInjection(Wrapped(below + 2), (float)(sixth * t * t * t));
    }

    private double PositionOf(double angleRadians)
    {
        double turns = (angleRadians - FirstAngleRadians) * (1 / Math.Tau);
        return (turns - Math.Floor(turns)) * Angles;
    }

    private int Wrapped(int angle) => First + (angle < 0 ? angle + Angles : angle >= Angles ? angle - Angles : angle);
}
