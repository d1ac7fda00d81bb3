using System.Collections.Immutable;
using Fdtd.Core.Description;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Toml;
using static Fdtd.Scenes.Reading.Checking.MessageFormatting;

namespace Fdtd.Scenes.Reading.Tables;

/// <summary>Reads [[mics]] and [mixes.NAME], whose names become the names of files.</summary>
internal static class MicReader
{
    public static List<Mic> Read(Section top, CompartmentReader compartments, List<Rotor> rotors)
    {
        List<Mic> mics = [];
        HashSet<string> files = new(StringComparer.OrdinalIgnoreCase);
        foreach ((int entry, Section table) in top.Tables("mics").Index())
        {
            (string name, int compartment) = (table.Text("name", $"mic{entry}"), compartments.Of(table));
            MicPattern pattern = table.Choice<MicPattern>("pattern");
            table.OneOf("pattern");
            Point? target = rotors.Find(rotor => rotor.Compartment == compartment)?.Center;
            foreach ((string suffix, Point at) in MicArrays.Read(table))
            {
                if (mics.Count == SceneLimits.Mics)
                {
                    table.Error("count", $"the scene has more mics than the limit of {SceneLimits.Mics}. Use fewer.");
                    break;
                }

                ClaimFile(files, name.Length > 0 ? name + suffix : "", "mic", table, "name");

                // The mics of an array each have their own default, which the resolved scene cannot hold.
                double towardsSource = ((target ?? at) - at).AngleRadians;
                double aim = pattern == MicPattern.Omni ? 0
                    : suffix.Length > 0 && !table.Has("aim") ? towardsSource
                    : table.Radians("aim", double.RadiansToDegrees(towardsSource));
                mics.Add(new Mic
                {
                    Name = name + suffix,
                    Entry = entry == mics.Count ? null : entry,
                    Compartment = compartment,
                    Position = at,
                    Pattern = pattern,
                    AimRadians = aim,
                });
            }
        }

        return mics;
    }

    public static List<Mix> ReadMixes(Section top, List<Mic> mics, Output output)
    {
        List<Mix> mixes = [];
        List<string> names = mics.ConvertAll(mic => mic.Name);
        HashSet<string> files =
            new(output.Multichannel ? [Output.MultichannelStem] : names, StringComparer.OrdinalIgnoreCase);
        foreach ((string name, Section table) in top.NamedTables("mixes"))
        {
            ClaimFile(files, name, "mix", table, null);
            List<ImmutableArray<double>> channels = [];
            foreach (Node channel in table.List("channels"))
            {
                channels.Add(ReadFactors(channel, table, names));
            }

            mixes.Add(new Mix(name, [.. channels]));
        }

        return mixes;
    }

    private static ImmutableArray<double> ReadFactors(Node channel, Section table, List<string> mics)
    {
        double[] factors = new double[mics.Count];
        foreach ((string mic, Node factor) in channel.Table!)
        {
            int index = mics.FindIndex(name => name.Equals(mic, StringComparison.OrdinalIgnoreCase));
            if (index >= 0)
            {
                factors[index] = factor.Value as double? ?? double.NaN;
            }
            else if (mics.Count > 0 && !mics.Contains("") && !table.IsRefused("channels"))
            {
                table.Error(
                    "channels", $"{table.Path}: there is no mic {Quote(mic)}. {Suggest(mic, mics)}");
            }
        }

        return [.. factors];
    }

    private static void ClaimFile(HashSet<string> files, string name, string kind, Section table, string? key)
    {
        if (FileNames.Fault(name) is string fault)
        {
            table.Error(
                key, $"{Quote(name)} cannot name a {kind} and its file: {fault}. {FileNames.Cure}");
        }
        else if (name.EndsWith(".partial", StringComparison.OrdinalIgnoreCase))
        {
            table.Error(key, $"{Quote(name)} cannot name a {kind}: unfinished files end in .partial. Rename it.");
        }
        else if (!files.Add(name))
        {
            table.Error(
                key,
                $"the {kind} {Quote(name)} would write the same file as another mic or mix. "
                + "Give each a name that differs by more than case.");
        }
    }
}
