using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Midi;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Reading.Tables;

/// <summary>Reads the moves of the speed switch from [[speed]] and [midi].</summary>
internal static class SpeedReader
{
    public static List<SpeedChange> Read(Section top, List<Rotor> rotors, string folder)
    {
        List<SpeedChange> changes = [];
        HashSet<SpeedChange> moments = [];
        foreach (Section table in top.Tables("speed"))
        {
            double? rpm = table.Take("to")?.Value as double?;
            RotorSpeed to = rpm is null ? table.Choice<RotorSpeed>("to") : rpm == 0 ? RotorSpeed.Stop : RotorSpeed.Fast;
            var change = new SpeedChange(table.Number("at"), to, rpm, ReadRotor(table, rotors));
            if (table.IsSound && !moments.Add(change with { To = default, Rpm = null }))
            {
                table.Error("at", $"{table.Path} is the second move at {change.AtSeconds.Show()} s. Keep one.");
            }

            changes.Add(change);
        }

        if (top.Has("midi"))
        {
            bool startsFast = changes.Exists(c => c is { AtSeconds: 0, To: RotorSpeed.Fast, Rotor: null });
            changes.AddRange(ReadMidi(top.Table("midi"), rotors, folder, startsFast));
        }

        if (changes.Count > 0 && rotors.Count > 0 && rotors.TrueForAll(rotor => rotor.Motor.ConstantRpm is not null))
        {
            string key = top.Has("midi") ? "midi" : "speed";
            top.Warn(
                key, $"{key} has no effect, since every rotor has a constant `rpm`. Use `slow_rpm` and `fast_rpm`.");
        }

        // The sort is stable, so of two moves at one time the later in the file wins.
        return changes.Count < 2 ? changes : [.. changes.OrderBy(change => change.AtSeconds)];
    }

    private static int? ReadRotor(Section table, List<Rotor> rotors)
    {
        if (table.Take("rotor") is not { } node || rotors.Count == 0)
        {
            return null;
        }

        int index = node.Value is string name
            ? rotors.FindIndex(rotor => name.Length > 0 && rotor.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            : (int)(double)node.Value;
        if (index < 0 || index >= rotors.Count)
        {
            string known =
                MessageFormatting.List(
                    rotors.Select((rotor, i) => rotor.Name.Length > 0 ? $"\"{rotor.Name}\"" : $"{i}"));
            table.Error("rotor", $"{table.PathOf("rotor")} must be {known}, not {node.Describe()}.");
            return null;
        }

        if (rotors[index].Motor.ConstantRpm is not null)
        {
            table.Warn("rotor", $"{table.Path} has no effect, since rotors.{index} has a constant `rpm`.");
        }

        return index;
    }

    private static List<SpeedChange> ReadMidi(Section table, List<Rotor> rotors, string folder, bool startsFast)
    {
        int controller = table.Take("control")?.Value switch
        {
            double number => (int)number,
            "mod_wheel" => MidiControls.ModWheel,
            _ => MidiControls.SustainPedal,
        };
        int? channel = table.Has("channel") ? table.Whole("channel") : null;
        SwitchMode mode = table.Choice<SwitchMode>("mode");
        if (ScenePaths.Find(table, folder) is not string path || !table.IsSound)
        {
            return [];
        }

        try
        {
            List<ControlMove> all = MidiControls.Read(SmallFile.Read(path, SceneLimits.MidiBytes, "a MIDI file"), path);
            List<ControlMove> moves =
                all.FindAll(m => m.Controller == controller && m.Channel == (channel ?? m.Channel));
            if (moves.Find(m => m.IsDamaged) is { } bad)
            {
                throw MidiControls.Damaged(
                    path, $"at {bad.AtSeconds.Show()} s controller {controller} has a value above 127");
            }

            if (moves.Count == 0)
            {
                string others = MessageFormatting.List(
                    all.Select(m => $"{m.Controller} on channel {m.Channel}").Distinct(), "and");
                table.Warn(
                    "file",
                    $"{path} never moves controller {controller}{(channel is null ? "" : $" on channel {channel}")}. "
                    + (all.Count == 0 ? "It moves none." : $"It moves {others}: set midi.control and midi.channel."));
            }

            List<SpeedChange> changes =
                [.. MidiSwitch.Follow(moves, mode, rotors, startsFast).Take(SceneLimits.SpeedChanges + 1)];
            if (changes.Count <= SceneLimits.SpeedChanges)
            {
                return changes;
            }

            table.Error(
                "file",
                $"{path} moves the switch more often than the limit of {SceneLimits.SpeedChanges}. Thin it out.");
        }
        catch (InputException e)
        {
            table.Error("file", e.Message);
        }

        return [];
    }
}
