namespace Fdtd.Core.Description;

/// <summary>A position of the speed switch.</summary>
public enum RotorSpeed
{
    /// <summary>The brake.</summary>
    Stop,

    /// <summary>Chorale.</summary>
    Slow,

    /// <summary>Tremolo.</summary>
    Fast,
}

/// <summary>How a motor goes from one speed to another.</summary>
public enum Ramp
{
    /// <summary>The spin-up and spin-down times are time constants.</summary>
    Exponential,

    /// <summary>Constant acceleration; the times are those between slow and fast.</summary>
    Linear,
}

/// <summary>How a MIDI controller moves the speed switch.</summary>
public enum SwitchMode
{
    /// <summary>Fast from 64 up, and otherwise slow.</summary>
    Hold,

    /// <summary>Each press swaps slow and fast.</summary>
    Toggle,

    /// <summary>Slow, stop and fast, by thirds of its range.</summary>
    ThreeWay,

    /// <summary>From each rotor's slow speed at 0 to its fast speed at 127.</summary>
    Continuous,
}

internal sealed record Motor
{
    /// <summary>A speed that holds whatever the switch says; null for a motor that follows the switch.</summary>
    public double? ConstantRpm { get; init; }

    public double SlowRpm { get; init; } = 40;

    public double FastRpm { get; init; } = 400;

    public double SpinUpSeconds { get; init; } = 0.16;

    public double SpinDownSeconds { get; init; } = 0.32;

    public Ramp Ramp { get; init; } = Ramp.Exponential;

    /// <summary>The depth of a slow, periodic change of speed.</summary>
    public double WowPercent { get; init; }

    /// <summary>The depth of a quick, random change of speed.</summary>
    public double FlutterPercent { get; init; }

    public int Seed { get; init; }

    /// <summary>The angle at which the rotor comes to rest; null for wherever it happens to.</summary>
    public double? StopAngleRadians { get; init; }
}

/// <summary>A move of the speed switch.</summary>
/// <param name="AtSeconds">An entry at 0 is the state at the start, with no ramp.</param>
/// <param name="To">The switch's position.</param>
/// <param name="Rpm">If given, the speed to go to in place of the switch's.</param>
/// <param name="Rotor">If given, the index of the only rotor that it moves.</param>
internal sealed record SpeedChange(double AtSeconds, RotorSpeed To, double? Rpm = null, int? Rotor = null);
