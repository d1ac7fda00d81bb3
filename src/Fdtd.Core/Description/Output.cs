namespace Fdtd.Core.Description;

/// <summary>How a WAV file stores its samples.</summary>
public enum SampleFormat
{
    /// <summary>32-bit floating point, which cannot clip.</summary>
    Float32,

    /// <summary>24-bit integers, dithered.</summary>
    Pcm24,

    /// <summary>16-bit integers, dithered.</summary>
    Pcm16,
}

/// <summary>The part of the sound that mics and snapshots show.</summary>
public enum SoundField
{
    /// <summary>All of it.</summary>
    Total,

    /// <summary>What the walls add: the total, less the sound of the same scene with no walls.</summary>
    Scattered,
}

internal sealed record Output
{
    public const string MultichannelStem = "mics";

    public int SampleRateHz { get; init; } = 48000;

    /// <summary>One gain for all files, which puts the loudest peak at −1 dBFS.</summary>
    public bool Normalize { get; init; } = true;

    public SampleFormat Format { get; init; } = SampleFormat.Float32;

    public SoundField Field { get; init; } = SoundField.Total;

    /// <summary>All mics in one file, in place of a file each.</summary>
    public bool Multichannel { get; init; }

    /// <summary>How long the output goes on after the input, where the scene gives no duration.</summary>
    public double RingOutSeconds { get; init; } = 0.25;

    /// <summary>
    /// If given, the output goes on past the ring-out until it is quiet, for at most this long in all.
    /// </summary>
    public double? MaxRingOutSeconds { get; init; }

    /// <summary>
    /// Whether the user chose neither a duration nor a ring-out, and so may not expect a tail to be cut.
    /// </summary>
    public bool HasDefaultLength { get; init; }
}
