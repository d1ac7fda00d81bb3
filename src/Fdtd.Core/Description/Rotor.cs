using System.Collections.Immutable;

namespace Fdtd.Core.Description;

/// <summary>The side of the crossover that feeds a rotor.</summary>
public enum Band
{
    /// <summary>The whole signal, past no crossover.</summary>
    Full,

    /// <summary>What lies below the crossover.</summary>
    Low,

    /// <summary>What lies above it.</summary>
    High,
}

/// <summary>The way a rotor turns.</summary>
public enum RotorDirection
{
    /// <summary>Counter-clockwise.</summary>
    Ccw,

    /// <summary>Clockwise.</summary>
    Cw,
}

/// <summary>How a source radiates.</summary>
public enum SourcePattern
{
    /// <summary>A point, alike in all directions.</summary>
    Omni,

    /// <summary>A mouth whose amplitude tapers to its rim, like a horn's.</summary>
    Horn,

    /// <summary>A mouth of even amplitude, like a cone's.</summary>
    Piston,

    /// <summary>Front and back with opposite signs.</summary>
    Dipole,
}

/// <summary>One or more sources that turn about a centre, fed with one signal.</summary>
internal sealed record Rotor
{
    public string Name { get; init; } = "";

    /// <summary>The index into the scene's compartments.</summary>
    public int Compartment { get; init; }

    public required Point Center { get; init; }

    public required double RadiusMetres { get; init; }

    public double StartAngleRadians { get; init; }

    public bool Clockwise { get; init; }

    public Motor Motor { get; init; } = new();

    public ImmutableArray<Source> Sources { get; init; } = [new Source()];

    public Band Band { get; init; } = Band.Full;

    /// <summary>A factor on the amplitude.</summary>
    public double Gain { get; init; } = 1;

    public ImmutableArray<EqBand> Eq { get; init; } = [];

    /// <summary>Set if this is no true rotor, but one of [[sources]].</summary>
    public FreeSource? Free { get; init; }
}

/// <summary>A radiator that is fixed to a rotor.</summary>
internal sealed record Source
{
    public SourcePattern Pattern { get; init; } = SourcePattern.Omni;

    /// <summary>Where it sits, counter-clockwise from the rotor's own angle.</summary>
    public double OffsetRadians { get; init; }

    /// <summary>Its distance from the centre; null for the rotor's radius.</summary>
    public double? RadiusMetres { get; init; }

    /// <summary>Where it points, counter-clockwise from straight outward.</summary>
    public double AimRadians { get; init; }

    public double MouthMetres { get; init; }

    /// <summary>The front-to-back ratio of a horn or piston, at wavelengths short against its mouth.</summary>
    public double FrontToBackDb { get; init; } = 12;

    /// <summary>A factor on the amplitude; negative inverts.</summary>
    public double Gain { get; init; } = 1;
}
