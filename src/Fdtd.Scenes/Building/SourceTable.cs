using Fdtd.Core.Description;

namespace Fdtd.Scenes.Building;

/// <summary>
/// <c>[[sources]]</c>: a source on no rotor. Give it a position, a path or a plane wave. With no signal of its own, it
/// plays the scene's input.
/// </summary>
public sealed class SourceTable : SignalTable
{
    /// <summary>For settings, messages and pictures.</summary>
    public string? Name { get; set; }

    /// <summary>The name of the level that it stands on.</summary>
    public string? Level { get; set; }

    /// <summary>Where it stands still, in metres.</summary>
    public (double X, double Y)? Position { get; set; }

    /// <summary>Where it is at rising times, in seconds and metres.</summary>
    public List<(double T, double X, double Y)>? Path { get; set; }

    /// <summary>Whether a cubic spline joins the points of the path, and not straight lines.</summary>
    public bool? Smooth { get; set; }

    /// <summary>The direction in which a plane wave travels, in degrees counter-clockwise from +x.</summary>
    public double? PlaneWave { get; set; }

    /// <summary>How it radiates.</summary>
    public SourcePattern? Pattern { get; set; }

    /// <summary>The width of a horn's mouth or of a cone, in metres.</summary>
    public double? Mouth { get; set; }

    /// <summary>Of a horn or piston, at wavelengths short against its mouth.</summary>
    public double? FrontToBackDb { get; set; }

    /// <summary>Where it points, in degrees counter-clockwise from +x.</summary>
    public double? Aim { get; set; }

    /// <summary>Its level.</summary>
    public double? GainDb { get; set; }

    /// <summary>Whether its polarity is reversed.</summary>
    public bool? Invert { get; set; }

    /// <summary>The delay of its signal, in seconds.</summary>
    public double? Delay { get; set; }
}
