using System.Collections.Immutable;

namespace Fdtd.Core.Description;

/// <summary>
/// A [[walls]] entry or a part of a drawing, with its curves and openings turned into straight pieces.
/// </summary>
internal sealed record Wall
{
    /// <summary>The index into the scene's compartments.</summary>
    public int Compartment { get; init; }

    /// <summary>Its index in [[walls]], where that may not be its index in the scene: a drawing gives many.</summary>
    public int? Entry { get; init; }

    /// <summary>Centre lines. Ends are cut square; a path that ends where it starts is closed.</summary>
    public required ImmutableArray<ImmutableArray<Point>> Paths { get; init; }

    /// <summary>A surface seals at any thickness, 0 included.</summary>
    public double ThicknessMetres { get; init; }

    /// <summary>Whether the inside of each closed path is wall too.</summary>
    public bool Filled { get; init; }

    public Material Material { get; init; } = Surface.Rigid;

    /// <summary>The openings between the paths, so that a grid too coarse to keep them open can be noticed.</summary>
    public ImmutableArray<Slot> Slots { get; init; } = [];

    /// <summary>The index of the rotor that it turns with, if any. Its paths are as they stand at time 0.</summary>
    public int? Rotor { get; init; }

    /// <summary>Whether it is in a compartment and does not turn.</summary>
    public bool StandsIn(int compartment) => Compartment == compartment && Rotor is null;
}

/// <summary>An opening in a panel: the line along its middle, from one face of the panel to the other.</summary>
internal readonly record struct Slot(Point Entry, Point Exit, double WidthMetres);
