namespace Fdtd.Scenes.Measuring;

/// <summary>
/// What a <see cref="PolarPattern"/> is measured of, and where. By default it is followed for at most 1 s.
/// </summary>
public sealed record PolarOptions : MeasurementOptions
{
    /// <summary>The rotor or source that sounds, by its name or its number from 0; null for the first.</summary>
    public string? Source { get; init; }

    /// <summary>Where a rotor stands, a source points or a plane wave travels; null for as the scene has it.</summary>
    public double? AngleDegrees { get; init; }

    /// <summary>
    /// The middle of the circle of mics; null for that of the source, or of the walls for a plane wave.
    /// </summary>
    public (double X, double Y)? Center { get; init; }

    /// <summary>Whether only what the walls add is measured, as if the scene's <c>output.field</c> said so.</summary>
    public bool Scattered { get; init; }

    /// <summary>The radius of that circle.</summary>
    public double RadiusMetres { get; init; } = 1;
}
