using Fdtd.Core.Description;
using Fdtd.Core.Signals;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Reading.Toml;
using static Fdtd.Scenes.Reading.Checking.MessageFormatting;

namespace Fdtd.Scenes.Reading.Tables;

/// <summary>Reads [[sources]], each as a parked rotor with a <see cref="FreeSource"/>.</summary>
internal static class SourceReader
{
    public static List<Rotor> Read(
        Section top, CompartmentReader compartments, List<Rotor> rotors, double? durationSeconds, string folder)
    {
        List<Rotor> sources = [];
        foreach (Section table in top.Tables("sources"))
        {
            string name = table.Text("name");
            if (name.Length > 0
                && rotors.Concat(sources).Any(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
            {
                table.Error("name", $"another source or rotor is named {Quote(name)}. Rename one.");
            }

            var free = new FreeSource(sources.Count)
            {
                DelaySeconds = table.Number("delay"),
                Signal = ReadSignal(top, table, durationSeconds, folder),
            };
            var source = new Rotor
            {
                Name = name,
                Compartment = compartments.Of(table),
                Center = new Point(double.NaN, double.NaN),
                RadiusMetres = 0,
                Motor = new Motor { ConstantRpm = 0 },
                Gain = table.Factor("gain_db") * (table.Flag("invert") ? -1 : 1),
                Free = free,
            };
            sources.Add(Placed(source, table, compartments.Compartments[source.Compartment]));
        }

        if (rotors is [] && sources is [] && !top.IsRefused("rotors") && !top.IsRefused("sources"))
        {
            top.Error("rotors", "sources are missing. Add at least one [[sources]] or [[rotors]].");
        }

        return sources;
    }

    private static Rotor Placed(Rotor source, Section table, Compartment compartment)
    {
        switch (table.OneOf("position", "path", "plane_wave"))
        {
            case "position":
                return source with { Center = table.Point("position"), Sources = [RotorReader.ReadRadiation(table)] };
            case "path":
                SourcePath? path = ReadPath(table);
                return source with
                {
                    Center = path?.Points[0].At ?? source.Center,
                    Sources = [RotorReader.ReadRadiation(table)],
                    Free = source.Free! with { Path = path },
                };
            case "plane_wave":
                return source with
                {
                    Center = compartment.Origin + (0.5 * compartment.SizeMetres),
                    Free = source.Free! with { PlaneWaveRadians = table.Radians("plane_wave") },
                };
            default:
                table.Error(null, $"{table.Path} has no place. Give it `position`, `path` or `plane_wave`.");
                return source;
        }
    }

    private static SourcePath? ReadPath(Section table)
    {
        bool isSmooth = table.Flag("smooth");
        List<TimedPoint> points = [];
        foreach (Node row in table.List("path"))
        {
            double[] values = [.. row.List!.Select(value => (double)value.Value)];
            if (values[0] < (points is [.., var last] ? last.Seconds + 1e-9 : 0))
            {
                table.Error(
                    "path",
                    $"{table.PathOf("path")}.{points.Count} has the time {values[0].Show()} s. "
                    + "Each point is [t, x, y], with times that rise from 0 or later.");
                return null;
            }

            points.Add(new TimedPoint(values[0], new Point(values[1], values[2])));
        }

        return points is [] ? null : new SourcePath([.. points], isSmooth);
    }

    private static InputSignal? ReadSignal(Section top, Section table, double? durationSeconds, string folder)
    {
        if (table.OneOf(InputReader.Signals) is null)
        {
            return null;
        }

        return InputReader.ReadSignal(top, table, durationSeconds, folder) switch
        {
            FileSignal file => new RecordingSignal(file, rateHz => SceneInput.Open(file, rateHz)),
            var generated => generated,
        };
    }
}
