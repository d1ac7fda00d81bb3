using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;
using Fdtd.Core;

namespace Fdtd.Scenes.Batches.Slurm;

/// <summary>Slurm's own commands, as found on the PATH.</summary>
internal static class SlurmClient
{
    /// <summary>Lists the user's jobs, in hidden partitions too. %F is the id of a job or its array.</summary>
    private static readonly string[] ListQueue = ["squeue", "--me", "--all", "--noheader", "--format=%F"];

    /// <summary>Slurm's defaults stand in for whatever cannot be asked, as on a machine that is no cluster.</summary>
    public static ClusterLimits Limits(string? partition, CancellationToken cancellation) => ClusterLimits.Parse(
        Ask(["scontrol", "show", "config"], cancellation),
        Ask(["scontrol", "--oneliner", "show", "partition"], cancellation),
        partition);

    public static void RefuseIfAbsent(CancellationToken cancellation) =>
        _ = Call(["sbatch", "--version"], cancellation) ?? throw Absent();

    /// <summary>Those of the jobs that are still in the queue, waiting or running.</summary>
    public static string[] Queued(IEnumerable<string> ids, CancellationToken cancellation) =>
        [.. ids.Intersect(Ask(ListQueue, cancellation).Split('\n'))];

    /// <summary>Gives the job's id.</summary>
    public static string Submit(string script, IEnumerable<string> options)
    {
        (int status, string output, string error) =
            Call(["sbatch", "--parsable", .. options, script], CancellationToken.None) ?? throw Absent();
        return status == 0 && Regex.Match(output, @"^\d+", RegexOptions.Multiline) is { Success: true } id
            ? id.Value
            : throw new InputException($"Slurm refused {script}:\n{error.Trim()}");
    }

    public static void Cancel(string id) => Ask(["scancel", id], CancellationToken.None);

    /// <summary>Waits until the jobs have left the queue. A controller that does not answer is asked again.</summary>
    public static void Wait(IReadOnlyList<string> ids, CancellationToken cancellation)
    {
        for (double seconds = 1; ; seconds = Math.Min(1.1 * seconds, 60))
        {
            if (Call(ListQueue, cancellation) is not var (status, output, _))
            {
                throw new InputException("There is no squeue on the PATH, and waiting for the batch needs it.");
            }

            if (status == 0 && !ids.Intersect(output.Split('\n')).Any())
            {
                return;
            }

            cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(seconds));
        }
    }

    private static InputException Absent() =>
        new("There is no sbatch on the PATH. Submit from a login node of the cluster, or run the batch without Slurm.");

    private static string Ask(string[] command, CancellationToken cancellation) =>
        Call(command, cancellation) is (0, string output, _) ? output : "";

    /// <summary>Null if there is no such program.</summary>
    private static (int Status, string Output, string Error)? Call(string[] command, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A user's SQUEUE_PARTITION or SQUEUE_STATES would hide our jobs, or show them for ever.
        string[] names = [.. start.Environment.Keys];
        foreach (string name in names.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal)))
        {
            start.Environment.Remove(name);
        }

        try
        {
            using Process process = Process.Start(start)!;
            using CancellationTokenRegistration stop = cancellation.Register(process.Kill);
            Task<string> error = process.StandardError.ReadToEndAsync(CancellationToken.None);
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            cancellation.ThrowIfCancellationRequested();
            return (process.ExitCode, output, error.Result);
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
