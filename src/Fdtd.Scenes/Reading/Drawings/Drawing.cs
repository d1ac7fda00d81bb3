using System.Diagnostics.CodeAnalysis;
using Fdtd.Core;
using Fdtd.Core.Description;

namespace Fdtd.Scenes.Reading.Drawings;

/// <summary>The fill or the stroke of one shape, as a wall that has no material yet.</summary>
/// <param name="Layers">The names of the shape and of the groups round it, from the innermost out.</param>
/// <param name="Color">As "#rrggbb"; null for a gradient or a pattern.</param>
internal sealed record DrawnPart(Wall Wall, IReadOnlyList<string> Layers, string? Color);

/// <summary>What an SVG file holds, in the order in which it is painted.</summary>
/// <param name="Warnings">What was skipped or is doubtful, as whole sentences.</param>
internal sealed record Drawing(List<DrawnPart> Parts, List<string> Warnings)
{
    /// <summary>A program that is compiled ahead of time turns this off, to leave the SVG library out.</summary>
    [FeatureSwitchDefinition("Fdtd.Scenes.ReadsDrawings")]
    private static bool IsSupported => !AppContext.TryGetSwitch("Fdtd.Scenes.ReadsDrawings", out bool on) || on;

    /// <summary>Reads a file at its own size times a scale, with its page's lower left corner at an offset.</summary>
    /// <exception cref="InputException">The file is no drawing, or is past a limit.</exception>
    public static Drawing Read(string path, double scale, Point offset) => IsSupported
        ? SvgShapes.Read(path, scale, offset)
        : throw new InputException($"{path}: this program was built to read no drawings. Give the wall `points`.");
}
