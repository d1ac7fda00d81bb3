using System.Globalization;
using Fdtd.Cli.Shell;
using Fdtd.Core;
using Fdtd.Core.Controls;
using Fdtd.Core.Description;
using Fdtd.Scenes.Playback;

namespace Fdtd.Cli.Streaming;

/// <summary>
/// Carries out the commands that arrive while a stream runs. A wrong one is answered, and changes nothing.
/// </summary>
/// <param name="scene">Its speed changes tell where the switch stands.</param>
/// <param name="player">Takes the speed and the controls.</param>
/// <param name="seconds">How much audio has passed.</param>
internal sealed class StreamCommandHandler(Scene scene, Player player, Func<double> seconds)
{
    private readonly Lock gate = new();
    private readonly MidiListener midi = new();
    private RotorSpeed? byHand;

    /// <summary>Sets a control from text, and gives the line to show.</summary>
    public static string Set(Player player, string control, string value)
    {
        Knob knob = player.Knob(control);
        knob.Target = double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? knob.Control.Encode(number)
            : bool.TryParse(value, out bool on) ? knob.Control.Encode(on) : knob.Control.Encode(value);
        return $"{control}: {value}";
    }

    /// <summary>Gives the line to show; null for an empty command.</summary>
    public string? Obey(string line)
    {
        string[] words = line.ToLowerInvariant().Split([' ', '\t', '\r', '='], StringSplitOptions.RemoveEmptyEntries);
        try
        {
            lock (gate)
            {
                return words switch
                {
                    [] => null,
                    ["stop"] => Switch(RotorSpeed.Stop),
                    ["slow"] => Switch(RotorSpeed.Slow),
                    ["fast"] => Switch(RotorSpeed.Fast),
                    ["toggle"] => Switch(Position() == RotorSpeed.Fast ? RotorSpeed.Slow : RotorSpeed.Fast),
                    ["set", string control, string value] => Set(player, control, value),
                    ["reset", string control] => Reset(control),
                    _ => throw new InputException($"There is no command '{Shortened(line)}'. Send stop, slow, fast, "
                        + "toggle, 'set CONTROL VALUE' or 'reset CONTROL'."),
                };
            }
        }
        catch (InputException mistake)
        {
            return $"warning: {mistake.Message}";
        }
    }

    /// <summary>Takes a MIDI message, and says so if it moves the switch.</summary>
    public void Hear(byte[] message)
    {
        lock (gate)
        {
            if (midi.Hear(message, Position()) is { } speed)
            {
                Messages.Note(Switch(speed));
            }
        }
    }

    private static string Shortened(string line) => string.Concat(line.Take(60).Where(c => !char.IsControl(c)));

    /// <summary>The first move by hand ends the scene's schedule.</summary>
    private RotorSpeed Position() =>
        byHand ?? scene.SpeedChanges.LastOrDefault(change => change.AtSeconds <= seconds())?.To ?? RotorSpeed.Slow;

    private string Switch(RotorSpeed speed)
    {
        byHand = speed;
        player.RequestSpeed(speed);
        return scene.Rotors.All(rotor => rotor.Motor.ConstantRpm is not null)
            ? "warning: The switch has no effect, since every rotor has a constant rpm. Use slow_rpm and fast_rpm."
            : $"speed: {speed.ToString().ToLowerInvariant()}";
    }

    private string Reset(string control)
    {
        player.Knob(control).Reset();
        return $"{control}: default";
    }
}
