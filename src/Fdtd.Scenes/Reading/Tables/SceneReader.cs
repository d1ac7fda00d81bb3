using Fdtd.Core.Description;
using Fdtd.Core.Registry;

namespace Fdtd.Scenes.Reading.Tables;

/// <summary>Builds a scene from its checked tables.</summary>
internal static class SceneReader
{
    /// <summary>Reads every table. With a forced speed, rotors of constant rpm follow the switch too.</summary>
    public static Scene Read(Section top, string folder, bool forcedSpeed)
    {
        top.Take("format");
        var compartments = new CompartmentReader(top);
        double? duration = top.OptionalNumber("duration");
        Input input = InputReader.Read(top, duration, folder);
        List<Rotor> rotors = RotorReader.Read(top, compartments, forcedSpeed);
        List<Rotor> withSources = [.. rotors, .. SourceReader.Read(top, compartments, rotors, duration, folder)];
        InputReader.WarnIfUnplayed(top, withSources);
        List<Mic> mics = MicReader.Read(top, compartments, withSources);
        Output output = ReadOutput(top);
        string model = top.Text("model");
        Section bake = top.Table("bake");
        var scene = new Scene
        {
            Title = top.Text("title"),
            Model = model,
            DurationSeconds = duration,
            Air = ReadAir(top.Table("air")),
            Compartments = [.. compartments.Compartments],
            Walls = [.. WallReader.Read(top, compartments, rotors, folder)],
            Rotors = [.. withSources],
            SpeedChanges = [.. SpeedReader.Read(top, rotors, folder)],
            Mics = [.. mics],
            Mixes = [.. MicReader.ReadMixes(top, mics, output)],
            Input = input,
            Chain = ReadChain(top.Table("chain"), ModelKind.Of(model).UsesBackend, rotors),
            Output = output,
            ModelControls = ModelReader.Read(top, model),
            Bake = new BakeSettings
            {
                ToleranceDb = bake.Number("tolerance_db"),
                MaxLengthSeconds = bake.Number("max_length"),
            },
        };
        return scene with { Snapshots = SnapshotReader.Read(top, compartments, scene) };
    }

    private static Air ReadAir(Section table)
    {
        var air = new Air { Absorbs = table.Flag("absorption") };
        if (air.Absorbs)
        {
            air = air with { HumidityPercent = table.Number("humidity") };
        }
        else if (table.IsFromCommandLine("temperature") && !table.IsFromCommandLine("speed"))
        {
            table.Drop("speed");
        }

        if (air.Absorbs || !table.Has("speed"))
        {
            air = air with { TemperatureCelsius = table.Number("temperature") };
        }

        return air with { SpeedMetresPerSecond = table.Number("speed", Air.SpeedAt(air.TemperatureCelsius)) };
    }

    private static SignalChain ReadChain(Section table, bool usesGrid, List<Rotor> rotors)
    {
        if (table.Whole("crossover_order") == 3)
        {
            table.Error("crossover_order", "chain.crossover_order must be 2 or 4, not 3.");
        }

        string key = table.Has("crossover") ? "crossover" : "crossover_order";
        if (usesGrid && table.Has(key) && rotors.TrueForAll(rotor => rotor.Band == Band.Full))
        {
            table.Warn(key, $"chain.{key} has no effect here. Give a rotor band = \"low\" or \"high\".");
        }

        return new SignalChain
        {
            Drive = table.Number("drive"),
            CrossoverHz = table.Number("crossover"),
            CrossoverOrder = table.Whole("crossover_order"),
        };
    }

    private static Output ReadOutput(Section top)
    {
        Section table = top.Table("output");
        if (top.IsFromCommandLine("duration") && !table.IsFromCommandLine("ring_out"))
        {
            table.Drop("ring_out");
        }

        if ((top.IsFromCommandLine("duration") || table.IsFromCommandLine("ring_out"))
            && !table.IsFromCommandLine("max_ring_out"))
        {
            table.Drop("max_ring_out");
        }

        var output = new Output
        {
            SampleRateHz = table.Whole("sample_rate"),
            Normalize = table.Flag("normalize"),
            Format = table.Choice<SampleFormat>("format"),
            Field = table.Choice<SoundField>("field"),
            Multichannel = table.Flag("multichannel"),
        };
        if (top.Has("duration"))
        {
            return output;
        }

        // Where it rings until it is quiet, the resolved scene must leave ring_out out too, or it would read otherwise.
        output = output with { HasDefaultLength = !table.Has("ring_out") };
        return output.HasDefaultLength && table.Format >= 2
            ? output with { MaxRingOutSeconds = table.Number("max_ring_out") }
            : output with { RingOutSeconds = table.Number("ring_out") };
    }
}
