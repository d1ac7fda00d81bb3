using System.Text.Json.Serialization;
using Fdtd.Core.Description;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Measuring;

/// <summary>How <see cref="Convergence"/> works, and what it advises for.</summary>
public sealed record ConvergenceOptions : MeasurementOptions
{
    internal const double LowestTargetDb = -70;
    internal const double HighestTargetDb = -10;

    /// <summary>The error that is wanted, from −70 to −10 dB.</summary>
    public double TargetDb
    {
        get;
        init => field = value is >= LowestTargetDb and <= HighestTargetDb
            ? value
            : throw new ArgumentOutOfRangeException(nameof(TargetDb), "It must be from -70 to -10 dB.");
    } = -40;
}

/// <summary>The estimated error of a scene on its own grids.</summary>
public sealed class ConvergenceReport
{
    internal ConvergenceReport(
        string name, double targetDb, MicErrors[] mics, LevelConvergence[] levels, string[] warnings) =>
        (Name, TargetDb, Mics, Levels, Warnings) = (name, targetDb, mics, levels, warnings);

    /// <summary>The scene's name.</summary>
    public string Name { get; }

    /// <summary>The error that <see cref="LevelConvergence.Needs"/> are for.</summary>
    public double TargetDb { get; }

    /// <summary>In the scene's order.</summary>
    public IReadOnlyList<MicErrors> Mics { get; }

    /// <summary>Each level that has both a source and a mic.</summary>
    public IReadOnlyList<LevelConvergence> Levels { get; }

    /// <summary>What limits the trust that the figures deserve.</summary>
    public IReadOnlyList<string> Warnings { get; }

    [JsonInclude]
    [JsonPropertyOrder(-1)]
    internal int Format { get; } = 1;

    /// <summary>The report as JSON, with these members in snake case.</summary>
    public string ToJson() => VersionedJson.Text(this, MeasuringJsonContext.Default);
}

/// <summary>The errors at one mic.</summary>
public sealed class MicErrors
{
    internal MicErrors(string name, string level, BandError[] bands) => (Name, Level, Bands) = (name, level, bands);

    /// <summary>The mic's name.</summary>
    public string Name { get; }

    /// <summary>The name of its level.</summary>
    public string Level { get; }

    /// <summary>The octaves, from the lowest up. The highest may end early, at the level's highest frequency.</summary>
    public IReadOnlyList<BandError> Bands { get; }
}

/// <summary>The error at one mic in one octave.</summary>
public sealed class BandError
{
    internal BandError(double hz, double? errorDb, bool rough) => (Hz, ErrorDb, Rough) = (hz, errorDb, rough);

    /// <summary>The octave's nominal middle.</summary>
    public double Hz { get; }

    /// <summary>The energy of the error over that of the true sound; null if the mic hears nothing there.</summary>
    public double? ErrorDb { get; }

    /// <summary>Whether the true error may be much larger. The warnings say why.</summary>
    public bool Rough { get; }
}

/// <summary>How one level was studied, and what it needs.</summary>
public sealed class LevelConvergence
{
    internal LevelConvergence()
    {
    }

    /// <summary>The level's name.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>Its own scheme.</summary>
    [JsonConverter(typeof(SchemeConverter))]
    public Scheme Scheme { get; internal init; }

    /// <summary>Its own spacing, in metres.</summary>
    public double Spacing { get; internal init; }

    /// <summary>The spacings of the fitted grids that it was compared with, from the finest up.</summary>
    public IReadOnlyList<double> ComparedSpacings { get; internal init; } = [];

    /// <summary>The number of angles, or places on their paths, at which its sources were held.</summary>
    public int Angles { get; internal init; }

    /// <summary>The length of the longest response that was compared.</summary>
    public double Seconds { get; internal init; }

    /// <summary>Whether the sound had decayed by then.</summary>
    public bool Decayed { get; internal init; }

    /// <summary>
    /// For each octave, by the level's own scheme, and after those by the fitted one if it is another.
    /// </summary>
    public IReadOnlyList<GridNeed> Needs { get; internal init; } = [];
}

/// <summary>The grid that gives the wanted error at every mic of a level, in all octaves up to one.</summary>
public sealed class GridNeed
{
    internal GridNeed(double hz, Scheme scheme, double spacing, double secondsPerSecond) =>
        (Hz, Scheme, Spacing, SecondsPerSecond) = (hz, scheme, spacing, secondsPerSecond);

    /// <summary>The nominal middle of the highest of those octaves.</summary>
    public double Hz { get; }

    /// <summary>The grid's scheme.</summary>
    [JsonConverter(typeof(SchemeConverter))]
    public Scheme Scheme { get; }

    /// <summary>Its spacing, in metres.</summary>
    public double Spacing { get; }

    /// <summary>The direct solver's time on it for one second of sound, on the back end that was used.</summary>
    public double SecondsPerSecond { get; }
}
