using System.Collections.Immutable;

namespace Fdtd.Core.Description;

/// <summary>A checked, immutable description of cabinet, rotors, mics and input, as read from a scene file.</summary>
/// <remarks>
/// Inside, everything is in metres, seconds, hertz and radians. Angles run counter-clockwise from +x.
/// </remarks>
public sealed record Scene
{
    internal Scene()
    {
    }

    /// <summary>The scene's title, or an empty string.</summary>
    public string Title { get; internal init; } = "";

    /// <summary>The name of the model that runs the scene unless another is asked for.</summary>
    public string Model { get; internal init; } = "fdtd";

    /// <summary>The exact length of the output; null for the input's length plus the ring-out.</summary>
    internal double? DurationSeconds { get; init; }

    internal Air Air { get; init; } = new();

    /// <summary>The 2D compartments. The first is the one that [domain] and [grid] describe.</summary>
    internal ImmutableArray<Compartment> Compartments { get; init; } = [];

    internal ImmutableArray<Wall> Walls { get; init; } = [];

    /// <summary>The rotors, and after them the sources that are on none. See <see cref="FreeSource"/>.</summary>
    internal ImmutableArray<Rotor> Rotors { get; init; } = [];

    /// <summary>In order of time. With no entry at 0, the switch starts at slow.</summary>
    internal ImmutableArray<SpeedChange> SpeedChanges { get; init; } = [];

    internal ImmutableArray<Mic> Mics { get; init; } = [];

    internal ImmutableArray<Mix> Mixes { get; init; } = [];

    internal Input Input { get; init; } = new();

    internal SignalChain Chain { get; init; } = new();

    internal Output Output { get; init; } = new();

    internal Snapshots Snapshots { get; init; } = new();

    internal BakeSettings Bake { get; init; } = new();

    /// <summary>What [models.M] sets, by model and then by control. A value is a double, a bool or a string.</summary>
    internal ImmutableDictionary<string, ImmutableDictionary<string, object>> ModelControls { get; init; } = [];

    /// <summary>Whether some source plays the scene's input, and not a signal of its own.</summary>
    internal bool PlaysInput => Rotors.IsEmpty || Rotors.Any(rotor => rotor.Free?.Signal is null);

    internal double LongestDelaySeconds => Rotors.Select(rotor => rotor.Free?.DelaySeconds ?? 0).Append(0).Max();

    /// <summary>The index in [[walls]] of the entry that a wall comes from.</summary>
    internal int EntryOf(int wall) => Walls[wall].Entry ?? wall;

    /// <summary>The dotted path of a rotor's or a source's table.</summary>
    internal string KeyOf(Rotor rotor) => rotor.Free is { } source
        ? FormattableString.Invariant($"sources.{source.Index}")
        : FormattableString.Invariant($"rotors.{Rotors.IndexOf(rotor)}");

    /// <summary>A rotor or a source as a message names it, such as "source 'car'" or "rotor 0".</summary>
    internal string LabelOf(Rotor rotor) => (rotor.Free is null ? "rotor " : "source ")
        + (rotor.Name.Length > 0 ? $"'{rotor.Name}'" : KeyOf(rotor).Split('.')[1]);

    /// <summary>The speeds of sound in a compartment: the air's, and that of each wall of a medium.</summary>
    internal IEnumerable<double> SpeedsIn(int compartment) => Walls
        .Where(wall => wall.Compartment == compartment)
        .Select(wall => (wall.Material as Medium)?.SpeedMetresPerSecond ?? Air.SpeedMetresPerSecond)
        .Append(Air.SpeedMetresPerSecond);
}
