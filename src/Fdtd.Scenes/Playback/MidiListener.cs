using Fdtd.Core.Description;
using Fdtd.Scenes.Reading.Midi;

namespace Fdtd.Scenes.Playback;

/// <summary>Follows the sustain pedal and the mod wheel of live MIDI, on any channel. It does not allocate.</summary>
internal sealed class MidiListener
{
    private int pedal;
    private int wheel;

    public SwitchMode PedalMode { get; set; } = SwitchMode.Hold;

    public SwitchMode WheelMode { get; set; } = SwitchMode.Hold;

    /// <summary>Where a message puts the speed switch; null if it leaves it alone.</summary>
    public RotorSpeed? Hear(ReadOnlySpan<byte> message, RotorSpeed position) =>
        message is [var status, var controller, <= MidiControls.MaxValue and var value, ..]
        && (status & 0xF0) == MidiControls.ControlChange
            ? controller switch
            {
                MidiControls.SustainPedal => Move(PedalMode, position, ref pedal, value),
                MidiControls.ModWheel => Move(WheelMode, position, ref wheel, value),
                _ => null,
            }
            : null;

    /// <summary>
    /// Only a move into another part of the range counts. Hosts send "pedal up" whenever they stop, and that must not
    /// undo what another control has set.
    /// </summary>
    private static RotorSpeed? Move(SwitchMode mode, RotorSpeed position, ref int last, int value)
    {
        RotorSpeed next = MidiSwitch.Next(mode, position, last, value);
        bool hasMoved = next != MidiSwitch.Next(mode, position, last, last);
        last = value;
        return hasMoved ? next : null;
    }
}
