using Fdtd.Core.Description;

namespace Fdtd.Scenes.Reading.Midi;

/// <summary>Turns the moves of one controller into moves of the speed switch.</summary>
internal static class MidiSwitch
{
    /// <summary>From this value on, a pedal counts as pressed.</summary>
    private const int Down = 64;

    private static ReadOnlySpan<RotorSpeed> Thirds => [RotorSpeed.Slow, RotorSpeed.Stop, RotorSpeed.Fast];

    public static IEnumerable<SpeedChange> Follow(
        List<ControlMove> moves, SwitchMode mode, List<Rotor> rotors, bool startsFast) =>
        mode == SwitchMode.Continuous ? Glide(moves, rotors) : Switch(moves, mode, startsFast);

    /// <summary>The switch's position after a controller has gone from one value to another.</summary>
    public static RotorSpeed Next(SwitchMode mode, RotorSpeed position, int from, int to) => mode switch
    {
        SwitchMode.Hold => to >= Down ? RotorSpeed.Fast : RotorSpeed.Slow,
        SwitchMode.ThreeWay => Thirds[Thirds.Length * to / (MidiControls.MaxValue + 1)],
        _ when to >= Down && from < Down => position == RotorSpeed.Fast ? RotorSpeed.Slow : RotorSpeed.Fast,
        _ => position,
    };

    private static IEnumerable<SpeedChange> Switch(List<ControlMove> moves, SwitchMode mode, bool startsFast)
    {
        RotorSpeed position = startsFast ? RotorSpeed.Fast : RotorSpeed.Slow;
        int last = 0;
        foreach (ControlMove move in moves)
        {
            RotorSpeed next = Next(mode, position, last, move.Value);
            if (next != position)
            {
                yield return new SpeedChange(move.AtSeconds, next);
            }

            (position, last) = (next, move.Value);
        }
    }

    private static IEnumerable<SpeedChange> Glide(List<ControlMove> moves, List<Rotor> rotors)
    {
        int last = -1;
        foreach (ControlMove move in moves)
        {
            for (int i = 0; i < rotors.Count && move.Value != last; i++)
            {
                if (rotors[i].Motor is { ConstantRpm: null } motor)
                {
                    double rpm = double.Lerp(motor.SlowRpm, motor.FastRpm, (double)move.Value / MidiControls.MaxValue);
                    RotorSpeed nearer = move.Value >= Down ? RotorSpeed.Fast : RotorSpeed.Slow;
                    yield return new SpeedChange(move.AtSeconds, nearer, rpm, i);
                }
            }

            last = move.Value;
        }
    }
}
