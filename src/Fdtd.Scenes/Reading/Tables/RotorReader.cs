using Fdtd.Core.Description;
using Fdtd.Scenes.Reading.Checking;

namespace Fdtd.Scenes.Reading.Tables;

/// <summary>Reads [[rotors]], with their motors, sources and equalisers.</summary>
internal static class RotorReader
{
    private static readonly string[] SwitchKeys =
        ["slow_rpm", "fast_rpm", "spin_up", "spin_down", "ramp", "stop_angle"];

    public static List<Rotor> Read(Section top, CompartmentReader compartments, bool forcedSpeed)
    {
        List<Rotor> rotors = [];
        foreach (Section table in top.Tables("rotors"))
        {
            string name = table.Text("name");
            if (name.Length > 0 && rotors.Exists(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
            {
                table.Error("name", $"two rotors are named {MessageFormatting.Quote(name)}. Rename one.");
            }

            bool turns = table.Has("slow_rpm") || table.Has("fast_rpm") || table.OptionalNumber("rpm") > 0;
            bool isPlain = !table.Has("sources") && table.Choice<SourcePattern>("pattern") == SourcePattern.Omni;
            if (turns && isPlain && !table.Has("radius"))
            {
                table.Error("radius", $"{table.PathOf("radius")} is missing. A point that turns needs one.");
            }

            rotors.Add(new Rotor
            {
                Name = name,
                Compartment = compartments.Of(table),
                Center = table.Point("center"),
                RadiusMetres = table.Number("radius", 0),
                StartAngleRadians = table.Radians("start_angle"),
                Clockwise = table.Choice<RotorDirection>("direction") == RotorDirection.Cw,
                Motor = ReadMotor(table, rotors.Count, forcedSpeed),
                Sources =
                    table.Has("sources") ? [.. table.Tables("sources").Select(ReadSource)] : [ReadRadiation(table)],
                Band = table.Choice<Band>("band"),
                Gain = table.Factor("gain_db"),
                Eq = [.. table.Tables("eq").Select(ReadEq)],
            });
        }

        return rotors;
    }

    private static Motor ReadMotor(Section table, int index, bool forcedSpeed)
    {
        var motor = new Motor
        {
            WowPercent = table.Number("wow_percent"),
            FlutterPercent = table.Number("flutter_percent"),
            Seed = table.Whole("seed", index),
        };

        // Between a constant speed and the switch's two, the command line has the last word.
        if (table.IsFromCommandLine("rpm"))
        {
            table.Drop(Array.FindAll(SwitchKeys, key => !table.IsFromCommandLine(key)));
        }
        else if (table.IsFromCommandLine("slow_rpm") || table.IsFromCommandLine("fast_rpm"))
        {
            MakeSwitched(table, motor);
        }

        if (forcedSpeed)
        {
            MakeSwitched(table, motor);
        }

        if (table.OptionalNumber("rpm") is double rpm)
        {
            return motor with { ConstantRpm = rpm };
        }

        return motor with
        {
            SlowRpm = table.Number("slow_rpm"),
            FastRpm = table.Number("fast_rpm"),
            SpinUpSeconds = table.Number("spin_up"),
            SpinDownSeconds = table.Number("spin_down"),
            Ramp = table.Choice<Ramp>("ramp"),
            StopAngleRadians = table.Has("stop_angle") ? table.Radians("stop_angle") : null,
        };
    }

    /// <summary>
    /// Makes a constant-speed rotor follow the switch. Fast is its own speed, and slow is the usual slow speed unless
    /// that is higher.
    /// </summary>
    private static void MakeSwitched(Section table, Motor usual)
    {
        if (table.OptionalNumber("rpm") is double rpm)
        {
            table.Take("fast_rpm", rpm);
            table.Take("slow_rpm", Math.Min(rpm, usual.SlowRpm));
            table.Drop("rpm");
        }
    }

    private static Source ReadSource(Section table) => ReadRadiation(table) with
    {
        OffsetRadians = table.Radians("offset"),
        RadiusMetres = table.OptionalNumber("radius"),
        Gain = table.Factor("gain_db") * (table.Flag("invert") ? -1 : 1),
    };

    public static Source ReadRadiation(Section table)
    {
        table.OneOf("pattern");
        var source = new Source { Pattern = table.Choice<SourcePattern>("pattern") };
        if (source.Pattern == SourcePattern.Omni)
        {
            return source;
        }

        source = source with { AimRadians = table.Radians("aim") };
        if (source.Pattern == SourcePattern.Dipole)
        {
            return source;
        }

        if (!table.Has("mouth"))
        {
            table.Error("mouth", $"{table.PathOf("mouth")} is missing. A horn or piston needs its width, in metres.");
        }

        return source with { MouthMetres = table.Number("mouth"), FrontToBackDb = table.Number("front_to_back_db") };
    }

    private static EqBand ReadEq(Section table)
    {
        EqShape shape = table.Choice<EqShape>("shape");
        bool hasGain = shape is not (EqShape.LowPass or EqShape.HighPass) && !table.IsRefused("shape");
        if (hasGain && !table.Has("gain_db"))
        {
            table.Error("gain_db", $"{table.PathOf("gain_db")} is missing. A peak or shelf needs it.");
        }

        return new EqBand(shape, table.Number("frequency"), hasGain ? table.Number("gain_db") : 0, table.Number("q"));
    }
}
