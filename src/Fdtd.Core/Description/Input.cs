using System.Collections.Immutable;

namespace Fdtd.Core.Description;

/// <summary>Whether the tilt of a 2D field is undone.</summary>
public enum InputSpectrum
{
    /// <summary>The 3 dB per octave that a line source loses is undone.</summary>
    Flat,

    /// <summary>The plain 2D field.</summary>
    Line,
}

internal sealed record Input
{
    public InputSignal Signal { get; init; } = new ToneSignal(440, 1, []);

    public InputSpectrum Spectrum { get; init; } = InputSpectrum.Flat;

    /// <summary>A factor on the amplitude, ahead of the drive.</summary>
    public double Gain { get; init; } = 1;
}

internal abstract record InputSignal;

/// <summary>A recording at a full path. Channel counts from 0; null mixes all channels down.</summary>
internal sealed record FileSignal(string Path, int? Channel = null) : InputSignal;

/// <summary>sin(2π f t) after a short fade-in, silent in the gaps.</summary>
internal sealed record ToneSignal(double FrequencyHz, double LengthSeconds, ImmutableArray<Gap> Gaps) : InputSignal;

internal readonly record struct Gap(double FromSeconds, double ToSeconds);

/// <summary>An exponential sine sweep.</summary>
internal sealed record SweepSignal(double FromHz, double ToHz, double LengthSeconds) : InputSignal;

/// <summary>A Ricker wavelet with its spectral peak at CenterHz.</summary>
internal sealed record PulseSignal(double CenterHz) : InputSignal;

/// <summary>Plucked strings, one chord after another.</summary>
internal sealed record PluckSignal(ImmutableArray<Chord> Chords) : InputSignal;

/// <summary>A tonewheel organ, one chord after another, with its nine drawbars each from 0 to 8.</summary>
internal sealed record OrganSignal(ImmutableArray<Chord> Chords, ImmutableArray<int> Drawbars) : InputSignal;

/// <summary>Notes that sound together; none is a rest.</summary>
internal sealed record Chord(ImmutableArray<double> NotesHz, double LengthSeconds);
