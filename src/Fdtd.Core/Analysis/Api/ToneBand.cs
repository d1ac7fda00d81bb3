namespace Fdtd.Core.Analysis;

/// <summary>The level of a recording against its dry input, as the mean over the partials in a third octave.</summary>
public sealed class ToneBand
{
    internal ToneBand(double hz, int partials, double gainDb, double? toneDb) =>
        (Hz, Partials, GainDb, ToneDb) = (hz, partials, gainDb, toneDb);

    /// <summary>The band's nominal frequency.</summary>
    public double Hz { get; }

    /// <summary>How many partials it holds.</summary>
    public int Partials { get; }

    /// <summary>Wet over dry.</summary>
    public double GainDb { get; }

    /// <summary>
    /// That gain less its mean over the bands of the same rotor: those from 80 to 500 Hz for a band below 800 Hz, and
    /// else those from 1 to 6.3 kHz. Null if none of those holds a partial.
    /// </summary>
    public double? ToneDb { get; }
}
