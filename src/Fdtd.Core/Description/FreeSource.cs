using System.Collections.Immutable;

namespace Fdtd.Core.Description;

/// <summary>
/// What one of [[sources]] has that a rotor lacks. All else, such as its pattern, gain and place at time 0, it shares
/// with a rotor that is parked, and so a scene holds it as one.
/// </summary>
/// <param name="Index">Its place among [[sources]].</param>
internal sealed record FreeSource(int Index)
{
    /// <summary>Null for a source that stands still.</summary>
    public SourcePath? Path { get; init; }

    /// <summary>
    /// If given, it is a plane wave that travels this way, with the pressure of its signal. It passes the first corner
    /// of the domain with no delay.
    /// </summary>
    public double? PlaneWaveRadians { get; init; }

    /// <summary>Of its signal. Its path keeps its own times.</summary>
    public double DelaySeconds { get; init; }

    /// <summary>
    /// Null for the scene's input. A signal of its own passes neither the input's gain nor the drive.
    /// </summary>
    public InputSignal? Signal { get; init; }

    /// <summary>For an impulse response: it stays where it starts, and plays the scene's input.</summary>
    public FreeSource Still() => this with { Path = null, Signal = null };
}

/// <summary>Where a source is at some times. Before the first and after the last, it stands at that end.</summary>
/// <param name="Points">Two or more, in order of time.</param>
/// <param name="IsSmooth">Whether a cubic spline joins the points, and not straight lines at constant speed.</param>
internal sealed record SourcePath(ImmutableArray<TimedPoint> Points, bool IsSmooth);

internal readonly record struct TimedPoint(double Seconds, Point At);
