using System.Collections.Immutable;

namespace Fdtd.Core.Description;

/// <summary>The directions from which a mic hears.</summary>
public enum MicPattern
{
    /// <summary>All alike.</summary>
    Omni,

    /// <summary>The front, and nothing from straight behind.</summary>
    Cardioid,

    /// <summary>Front and back with opposite signs, and nothing from the sides.</summary>
    FigureOfEight,
}

internal sealed record Mic
{
    public required string Name { get; init; }

    /// <summary>The index into the scene's compartments.</summary>
    public int Compartment { get; init; }

    /// <summary>Its index in [[mics]], where that may not be its index in the scene: an array gives many.</summary>
    public int? Entry { get; init; }

    public required Point Position { get; init; }

    public MicPattern Pattern { get; init; } = MicPattern.Omni;

    /// <summary>The direction in which the mic points, and so hears best.</summary>
    public double AimRadians { get; init; }
}

/// <summary>An output file that mixes mics. Each of its channels has a gain for every mic of the scene.</summary>
internal sealed record Mix(string Name, ImmutableArray<ImmutableArray<double>> Channels);
