using Fdtd.Core.Description;

namespace Fdtd.Scenes.Building;

/// <summary><c>[output]</c>: the WAV files.</summary>
public sealed class OutputTable : SceneTable
{
    /// <summary>Of every file, in hertz.</summary>
    public int? SampleRate { get; set; }

    /// <summary>Whether one gain for all files puts the loudest peak at −1 dBFS.</summary>
    public bool? Normalize { get; set; }

    /// <summary>How the samples are stored.</summary>
    public SampleFormat? Format { get; set; }

    /// <summary>The part of the sound that mics and snapshots show.</summary>
    public SoundField? Field { get; set; }

    /// <summary>Whether all mics go into one file.</summary>
    public bool? Multichannel { get; set; }

    /// <summary>How long the output goes on after the input, in seconds.</summary>
    public double? RingOut { get; set; }

    /// <summary>
    /// Where neither a duration nor a ring-out is given, the longest that the output rings, in seconds.
    /// </summary>
    public double? MaxRingOut { get; set; }
}

/// <summary><c>[snapshots]</c>: the pressure fields that a run keeps.</summary>
public sealed class SnapshotsTable : SceneTable
{
    /// <summary>In seconds, in rising order.</summary>
    public List<double>? Times { get; set; }

    /// <summary>The time between snapshots, in seconds.</summary>
    public double? Every { get; set; }

    /// <summary>The first of those, in seconds.</summary>
    public double? From { get; set; }

    /// <summary>The latest of those, in seconds.</summary>
    public double? To { get; set; }

    /// <summary>The names of the levels to keep.</summary>
    public List<string>? Levels { get; set; }

    /// <summary>Whether the tool draws them.</summary>
    public bool? Draw { get; set; }
}

/// <summary><c>[bake]</c>: the accuracy of the baked model.</summary>
public sealed class BakeTable : SceneTable
{
    /// <summary>The error that cutting the response may add.</summary>
    public double? ToleranceDb { get; set; }

    /// <summary>A response that has not decayed after so many seconds is refused.</summary>
    public double? MaxLength { get; set; }
}
