using Fdtd.Core.Description;

namespace Fdtd.Scenes.Building;

/// <summary>A table that names a signal. Give it one of tone, file, sweep, pulse, pluck and organ.</summary>
public abstract class SignalTable : SceneTable
{
    private protected SignalTable()
    {
    }

    /// <summary>The frequency of a sine, in hertz.</summary>
    public double? Tone { get; set; }

    /// <summary>Times in which the tone is silent, in seconds.</summary>
    public List<(double From, double To)>? Gaps { get; set; }

    /// <summary>The path of a recording.</summary>
    public string? File { get; set; }

    /// <summary>"mix", "left", "right", or the number of the recording's channel, from 1.</summary>
    public SceneValue? Channel { get; set; }

    /// <summary>The frequencies of an exponential sine sweep, in hertz.</summary>
    public (double From, double To)? Sweep { get; set; }

    /// <summary>How long a tone or sweep lasts, in seconds.</summary>
    public double? Length { get; set; }

    /// <summary>The spectral peak of a Ricker wavelet, in hertz.</summary>
    public double? Pulse { get; set; }

    /// <summary>Chords of plucked strings, such as "E2 B2 G#3" or "rest".</summary>
    public List<string>? Pluck { get; set; }

    /// <summary>Chords of a tonewheel organ.</summary>
    public List<string>? Organ { get; set; }

    /// <summary>How long a chord lasts, in seconds: one number, or one for each chord.</summary>
    public List<double>? Hold { get; set; }

    /// <summary>The organ's registration, as nine digits from 0 to 8.</summary>
    public string? Drawbars { get; set; }
}

/// <summary><c>[input]</c>: what the rotors play, and the sources that have no signal of their own.</summary>
public sealed class InputTable : SignalTable
{
    /// <summary>The level ahead of the drive.</summary>
    public double? GainDb { get; set; }

    /// <summary>Whether the tilt of a 2D field is undone.</summary>
    public InputSpectrum? Spectrum { get; set; }
}

/// <summary><c>[chain]</c>: the amplifier and the crossover ahead of the rotors.</summary>
public sealed class ChainTable : SceneTable
{
    /// <summary>k in atan(k x) / atan(k). 0 is clean.</summary>
    public double? Drive { get; set; }

    /// <summary>Where the low and high bands meet, in hertz.</summary>
    public double? Crossover { get; set; }

    /// <summary>Of the Linkwitz-Riley filters: 2 or 4.</summary>
    public int? CrossoverOrder { get; set; }
}

/// <summary><c>[[mics]]</c>: a microphone, or a line, an arc or a grid of them.</summary>
public sealed class MicTable : SceneTable
{
    /// <summary>The name of its signal and its file.</summary>
    public string? Name { get; set; }

    /// <summary>The name of the level that it stands on.</summary>
    public string? Level { get; set; }

    /// <summary>Anywhere in the air, in metres.</summary>
    public (double X, double Y)? Position { get; set; }

    /// <summary>The first and the last of a straight line of mics, in metres.</summary>
    public ((double X, double Y) From, (double X, double Y) To)? Line { get; set; }

    /// <summary>The centre of a circle or arc of mics, in metres.</summary>
    public (double X, double Y)? Center { get; set; }

    /// <summary>Their distance from it, in metres.</summary>
    public double? Radius { get; set; }

    /// <summary>The first and the last of them, in degrees counter-clockwise.</summary>
    public (double From, double To)? Arc { get; set; }

    /// <summary>The first and the last of a grid of mics, at opposite corners, in metres.</summary>
    public ((double X, double Y) From, (double X, double Y) To)? Grid { get; set; }

    /// <summary>One number for a line or an arc, or the columns and the rows of a grid.</summary>
    public List<int>? Count { get; set; }

    /// <summary>What it hears.</summary>
    public MicPattern? Pattern { get; set; }

    /// <summary>Where it points, in degrees counter-clockwise from +x.</summary>
    public double? Aim { get; set; }
}

/// <summary><c>[mixes.NAME]</c>: a file whose channels are weighted sums of mics.</summary>
public sealed class MixTable : SceneTable
{
    /// <summary>For each channel, the factor on the amplitude of each mic in it, by name.</summary>
    public List<Dictionary<string, double>> Channels { get; set; } = [];
}
