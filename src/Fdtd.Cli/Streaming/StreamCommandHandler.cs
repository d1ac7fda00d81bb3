using System.Globalization;
using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Core.Empirical;
using Fdtd.Scenes.Playback;

namespace Fdtd.Cli.Streaming;

/// <summary>
/// Carries out the commands that arrive while a stream runs. A wrong one is answered, and changes nothing.
/// </summary>
/// <param name="scene">Its speed changes tell where the switch stands.</param>
/// <param name="model">Takes the controls, if it has any.</param>
/// <param name="player">Takes the speed.</param>
/// <param name="seconds">How much audio has passed.</param>
internal sealed class StreamCommandHandler(Scene scene, RotaryModel model, Player player, Func<double> seconds)
{
    private readonly Lock gate = new();
    private RotorSpeed? byHand;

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
                    ["set", string control, string value] => Set(control, value),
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

    private string Set(string control, string value)
    {
        if (double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
        {
            Adjustable().Set(control, number);
        }
        else if (bool.TryParse(value, out bool on))
        {
            Adjustable().Set(control, on);
        }
        else
        {
            Adjustable().Set(control, value);
        }

        return $"{control}: {value}";
    }

    private string Reset(string control)
    {
        Adjustable().Reset(control);
        return $"{control}: default";
    }

    private EmpiricalModel Adjustable() =>
        model as EmpiricalModel ?? throw new InputException($"{scene.Model} has no controls, only the speed switch.");
}
