using Fdtd.Core.Description;

namespace Fdtd.Scenes.Building;

/// <summary><c>[[rotors]]</c>: a source, turning or still.</summary>
public sealed class RotorTable : SceneTable
{
    /// <summary>For the speed switch and for pictures.</summary>
    public string? Name { get; set; }

    /// <summary>The name of the level that it stands on.</summary>
    public string? Level { get; set; }

    /// <summary>The axis, in metres.</summary>
    public (double X, double Y)? Center { get; set; }

    /// <summary>The source's distance from the axis, in metres. At 0 it stays in one place.</summary>
    public double? Radius { get; set; }

    /// <summary>Where the rotor stands at time 0, in degrees.</summary>
    public double? StartAngle { get; set; }

    /// <summary>The way it turns.</summary>
    public RotorDirection? Direction { get; set; }

    /// <summary>A constant speed, whatever the switch says.</summary>
    public double? Rpm { get; set; }

    /// <summary>The speed with the switch at slow.</summary>
    public double? SlowRpm { get; set; }

    /// <summary>The speed with the switch at fast.</summary>
    public double? FastRpm { get; set; }

    /// <summary>The time to speed up, in seconds.</summary>
    public double? SpinUp { get; set; }

    /// <summary>The time to slow down, in seconds.</summary>
    public double? SpinDown { get; set; }

    /// <summary>What those two times mean.</summary>
    public Ramp? Ramp { get; set; }

    /// <summary>Where the rotor comes to rest, in degrees.</summary>
    public double? StopAngle { get; set; }

    /// <summary>The depth of a slow, periodic change of speed.</summary>
    public double? WowPercent { get; set; }

    /// <summary>The depth of a quick, random change of speed.</summary>
    public double? FlutterPercent { get; set; }

    /// <summary>Picks the wow and flutter.</summary>
    public int? Seed { get; set; }

    /// <summary>The side of the crossover that feeds it.</summary>
    public Band? Band { get; set; }

    /// <summary>Its level.</summary>
    public double? GainDb { get; set; }

    /// <summary>How it radiates.</summary>
    public SourcePattern? Pattern { get; set; }

    /// <summary>The width of a horn's mouth or a piston's cone, in metres.</summary>
    public double? Mouth { get; set; }

    /// <summary>Of a horn or piston, at wavelengths short against its mouth.</summary>
    public double? FrontToBackDb { get; set; }

    /// <summary>Where it points, in degrees counter-clockwise from straight outward.</summary>
    public double? Aim { get; set; }

    /// <summary>Several sources on this rotor, in place of its own one.</summary>
    public List<RotorSourceTable> Sources { get; set; } = [];

    /// <summary>The driver's response, as second-order sections in series.</summary>
    public List<EqTable> Eq { get; set; } = [];
}

/// <summary><c>[[rotors.sources]]</c>: one of several sources on a rotor.</summary>
public sealed class RotorSourceTable : SceneTable
{
    /// <summary>Where it sits, in degrees counter-clockwise from the rotor's own angle.</summary>
    public double? Offset { get; set; }

    /// <summary>Its distance from the axis, in metres.</summary>
    public double? Radius { get; set; }

    /// <summary>How it radiates.</summary>
    public SourcePattern? Pattern { get; set; }

    /// <summary>The width of a horn's mouth or a piston's cone, in metres.</summary>
    public double? Mouth { get; set; }

    /// <summary>Of a horn or piston, at wavelengths short against its mouth.</summary>
    public double? FrontToBackDb { get; set; }

    /// <summary>Where it points, in degrees counter-clockwise from straight outward.</summary>
    public double? Aim { get; set; }

    /// <summary>Its level.</summary>
    public double? GainDb { get; set; }

    /// <summary>Whether its polarity is reversed.</summary>
    public bool? Invert { get; set; }
}

/// <summary><c>[[rotors.eq]]</c>: one second-order section of a driver's response.</summary>
public sealed class EqTable : SceneTable
{
    /// <summary>The filter.</summary>
    public EqShape? Shape { get; set; }

    /// <summary>Its centre or corner, in hertz.</summary>
    public double? Frequency { get; set; }

    /// <summary>The boost or cut of a peak or shelf.</summary>
    public double? GainDb { get; set; }

    /// <summary>Its sharpness.</summary>
    public double? Q { get; set; }
}

/// <summary><c>[[speed]]</c>: a move of the speed switch.</summary>
public sealed class SpeedTable : SceneTable
{
    /// <summary>When it moves, in seconds. An entry at 0 is the state at the start.</summary>
    public double? At { get; set; }

    /// <summary>"stop", "slow", "fast", or a speed in rpm.</summary>
    public SceneValue? To { get; set; }

    /// <summary>The index or name of the one rotor that it moves.</summary>
    public SceneValue? Rotor { get; set; }
}

/// <summary><c>[midi]</c>: moves of the speed switch from a MIDI file.</summary>
public sealed class MidiTable : SceneTable
{
    /// <summary>The path of a standard MIDI file.</summary>
    public string? File { get; set; }

    /// <summary>"pedal", "mod_wheel", or a controller's number.</summary>
    public SceneValue? Control { get; set; }

    /// <summary>The channel to listen to, from 1 to 16.</summary>
    public int? Channel { get; set; }

    /// <summary>How the controller moves the switch.</summary>
    public SwitchMode? Mode { get; set; }
}
