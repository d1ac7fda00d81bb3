using System.Text.Json.Serialization;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Measuring;

/// <summary>What <see cref="SceneResponse"/> measures. By default it follows a response for at most 10 s.</summary>
public sealed record ResponseOptions : MeasurementOptions
{
    internal const double DefaultMaxSeconds = 10;
    internal const double MaxLevelDb = 300;

    /// <summary>
    /// Makes levels absolute, in dB re 20 µPa. It is the level that an omni source of gain 1 gives at 1 m in the open,
    /// in every octave. A third octave has a third of that power.
    /// </summary>
    public double? SourceLevelDb
    {
        get;
        init => field = value is null or (>= -MaxLevelDb and <= MaxLevelDb)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(SourceLevelDb), "It must be from -300 to 300 dB.");
    }

    /// <summary>
    /// Runs the scene again with no walls and open edges, which gives the insertion loss. Unless there is a
    /// <see cref="SourceLevelDb"/>, levels are then against that free field.
    /// </summary>
    public bool FreeField { get; init; }

    /// <summary>
    /// The lowest octave is the one that holds this frequency; null for 63 Hz, or lower in a narrow band.
    /// </summary>
    public double? LowestHz
    {
        get;
        init => field = value is null or (>= 1 and <= 1e6)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(LowestHz), "It must be from 1 Hz to 1 MHz.");
    }
}

/// <summary>The figures of a scene's impulse responses, as response.json holds them.</summary>
public sealed class ResponseReport
{
    internal const int NewestFormat = 1;

    [JsonConstructor]
    internal ResponseReport(
        string name, string reference, IReadOnlyList<string> warnings, IReadOnlyList<MicFigures> mics) =>
        (Name, Reference, Warnings, Mics) = (name, reference, warnings.NoNulls(), mics.NoNulls());

    /// <summary>The scene's name.</summary>
    public string Name { get; }

    /// <summary>What 0 dB of <see cref="BandFigures.LevelDb"/> is, in words.</summary>
    public string Reference { get; }

    /// <summary>What limits the trust that the figures deserve.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>In the scene's order.</summary>
    public IReadOnlyList<MicFigures> Mics { get; }

    [JsonInclude]
    [JsonPropertyOrder(-1)]
    internal int Format { get; set; } = NewestFormat;

    /// <summary>The report as JSON, with these members in snake case.</summary>
    public string ToJson() => VersionedJson.Text(this, MeasuringJsonContext.Default);
}

/// <summary>The figures at one mic.</summary>
public sealed class MicFigures
{
    [JsonConstructor]
    internal MicFigures(
        string name, double seconds, bool decayed, IReadOnlyList<BandFigures> octaves,
        IReadOnlyList<BandFigures> thirds) =>
        (Name, Seconds, Decayed, Octaves, Thirds) = (name, seconds, decayed, octaves.NoNulls(), thirds.NoNulls());

    /// <summary>The mic's name.</summary>
    public string Name { get; }

    /// <summary>The length of its response.</summary>
    public double Seconds { get; }

    /// <summary>Whether the sound on its level had decayed by then.</summary>
    public bool Decayed { get; }

    /// <summary>The octaves that lie wholly below the level's highest frequency, from the lowest up.</summary>
    public IReadOnlyList<BandFigures> Octaves { get; }

    /// <summary>The same for third octaves.</summary>
    public IReadOnlyList<BandFigures> Thirds { get; }
}

/// <summary>The figures at one mic in one band. Each is null if it cannot be had, and the notes say why.</summary>
public sealed class BandFigures
{
    [JsonConstructor]
    internal BandFigures(
        double hz, double? levelDb, double? insertionLossDb, double? edt, double? t20, double? t30, double? c80Db,
        IReadOnlyList<string> notes) =>
        (Hz, LevelDb, InsertionLossDb, Edt, T20, T30, C80Db, Notes) =
            (hz, levelDb, insertionLossDb, edt, t20, t30, c80Db, notes.NoNulls());

    /// <summary>The band's nominal middle.</summary>
    public double Hz { get; }

    /// <summary>The mean power over the band, against <see cref="ResponseReport.Reference"/>.</summary>
    public double? LevelDb { get; }

    /// <summary>
    /// How much louder the free field is; null unless <see cref="ResponseOptions.FreeField"/> is set.
    /// </summary>
    public double? InsertionLossDb { get; }

    /// <summary>The early decay time in seconds.</summary>
    public double? Edt { get; }

    /// <summary>The reverberation time in seconds, from the decay between −5 and −25 dB.</summary>
    public double? T20 { get; }

    /// <summary>The same between −5 and −35 dB.</summary>
    public double? T30 { get; }

    /// <summary>Clarity: the energy of the first 80 ms over that of the rest.</summary>
    public double? C80Db { get; }

    /// <summary>Why a figure is missing or doubtful, each as "t30: reason".</summary>
    public IReadOnlyList<string> Notes { get; }
}
