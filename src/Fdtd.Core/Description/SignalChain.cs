namespace Fdtd.Core.Description;

/// <summary>The amplifier and crossover ahead of the rotors.</summary>
internal sealed record SignalChain
{
    /// <summary>k in atan(k x) / atan(k); 0 is clean.</summary>
    public double Drive { get; init; }

    public double CrossoverHz { get; init; } = 800;

    /// <summary>The order of the Linkwitz-Riley crossover: 2 or 4.</summary>
    public int CrossoverOrder { get; init; } = 4;
}

/// <summary>The filter of one section of a driver's response.</summary>
public enum EqShape
{
    /// <summary>A boost or cut round a frequency.</summary>
    Peak,

    /// <summary>A boost or cut below it.</summary>
    LowShelf,

    /// <summary>A boost or cut above it.</summary>
    HighShelf,

    /// <summary>Falls by 12 dB per octave above it.</summary>
    LowPass,

    /// <summary>Falls by 12 dB per octave below it.</summary>
    HighPass,
}

/// <summary>One second-order section of a driver's response.</summary>
internal sealed record EqBand(EqShape Shape, double FrequencyHz, double GainDb, double Q);
