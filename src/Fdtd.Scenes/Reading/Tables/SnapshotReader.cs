using System.Collections.Immutable;
using Fdtd.Core.Description;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Reading.Tables;

/// <summary>Reads [snapshots].</summary>
internal static class SnapshotReader
{
    public static Snapshots Read(Section top, CompartmentReader compartments, Scene scene)
    {
        Section table = top.Table("snapshots");
        if (table.OneOf("times", "every") is not string key)
        {
            return new Snapshots();
        }

        ImmutableArray<int> kept = [];
        foreach (Node name in table.List("levels"))
        {
            int index = compartments.IndexOf((string)name.Value, table, "levels");
            kept = kept.Contains(index) ? kept : kept.Add(index);
        }

        ImmutableArray<double> times = key == "times" ? ReadTimes(table) : ReadSeries(table, scene);

        // A shorter run from the command line is expected to leave the file's snapshots out.
        if (times is [.., double last] && scene.DurationSeconds is double end && last > end
            && (table.IsFromCommandLine(key) || !top.IsFromCommandLine("duration")))
        {
            table.Warn(key, $"snapshots after the end of the run, at {end.Show()} s, are left out. Raise `duration`.");
        }

        return new Snapshots { TimesSeconds = times, Compartments = kept, Draw = table.Flag("draw") };
    }

    private static ImmutableArray<double> ReadTimes(Section table)
    {
        List<Node> written = table.List("times");
        double[] times = new double[written.Count];
        for (int i = 0; i < times.Length; i++)
        {
            times[i] = (double)written[i].Value;
            if (i > 0 && times[i] <= times[i - 1])
            {
                table.Error(
                    "times",
                    $"snapshots.times must rise, but {times[i].Show()} follows {times[i - 1].Show()}. "
                    + "Sort them, and write decimals with a point.");
            }
        }

        return [.. times];
    }

    private static ImmutableArray<double> ReadSeries(Section table, Scene scene)
    {
        double? end = scene.DurationSeconds ?? LengthSeconds(scene.Input.Signal);
        if (end is null && !table.Has("to"))
        {
            table.Error("to", "snapshots.to is missing. With a recording or a pulse as input, `every` needs it.");
        }

        (double every, double from, double to) = (table.Number("every"), table.Number("from"), table.Number("to", end));
        double count = Math.Floor(((to - from) / every) + 1e-6) + 1;
        if (count < 1)
        {
            table.Error("from", $"snapshots.from ({from.Show()} s) lies after their end ({to.Show()} s). Lower it.");
        }
        else if (count > SceneLimits.Snapshots)
        {
            table.Error(
                "every",
                $"snapshots.every gives {count.Show()} snapshots, and the limit is {SceneLimits.Snapshots}. "
                + "Raise it, or narrow `from` and `to`.");
        }

        // Rounding to picoseconds keeps 0.1 + 2 x 0.1 at 0.3.
        return count is >= 1 and <= SceneLimits.Snapshots
            ? [.. Enumerable.Range(0, (int)count).Select(i => Math.Round(from + (i * every), 12))]
            : [];
    }

    private static double? LengthSeconds(InputSignal signal) => signal switch
    {
        ToneSignal tone => tone.LengthSeconds,
        SweepSignal sweep => sweep.LengthSeconds,
        PluckSignal pluck => pluck.Chords.Sum(chord => chord.LengthSeconds),
        OrganSignal organ => organ.Chords.Sum(chord => chord.LengthSeconds),
        _ => null,
    };
}
