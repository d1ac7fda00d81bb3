using System.Globalization;
using System.Text.RegularExpressions;

namespace Fdtd.Scenes.Batches.Slurm;

/// <summary>What a cluster allows one array.</summary>
/// <param name="MaxTasks">0 where arrays are switched off.</param>
/// <param name="MaxMinutes">The partition's time limit; null for none.</param>
internal sealed partial record ClusterLimits(int MaxTasks, int? MaxMinutes)
{
    private const int DefaultArraySize = 1001;

    /// <summary>From the output of <c>scontrol show config</c> and <c>scontrol --oneliner show partition</c>.</summary>
    public static ClusterLimits Parse(string config, string partitions, string? partition)
    {
        // Each task counts against the whole cluster's MaxJobCount, which others need as well.
        int?[] tasks =
        [
            Setting(config, "MaxArraySize") ?? DefaultArraySize,
            Setting(config, "max_array_tasks"),
            Setting(config, "MaxJobCount") / 2,
        ];
        IEnumerable<int?> minutes = partitions.Split('\n')
            .Where(line => partition?.Split(',').Any(name => line.Split(' ').Contains($"PartitionName={name}"))
                ?? line.Split(' ').Contains("Default=YES"))
            .Select(Minutes);
        return new ClusterLimits(tasks.Min()!.Value, minutes.Min());
    }

    private static int? Setting(string config, string name) =>
        Regex.Match(config, $@"\b{name} *= *(\d{{1,9}})") is { Success: true } match ? Number(match.Groups[1]) : null;

    private static int? Minutes(string partition) =>
        MaxTime().Match(partition) is { Success: true, Groups: var parts }
            ? (((Number(parts[1]) * 24) + Number(parts[2])) * 60) + Number(parts[3])
            : null;

    private static int Number(Group digits) =>
        digits.Success ? int.Parse(digits.Value, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(@"\bMaxTime=(?:(\d{1,5})-)?(\d\d):(\d\d):\d\d")]
    private static partial Regex MaxTime();
}
