using System.Runtime.ExceptionServices;
using Fdtd.Scenes.Running;

namespace Fdtd.Scenes.Batches;

/// <summary>
/// Shares a machine among jobs. Jobs side by side use cores better than threads within one, so a job gets one thread,
/// unless it is so large a part of the work left that it would end long after the others.
/// </summary>
/// <param name="Cores">The most threads at once.</param>
/// <param name="MemoryBytes">What jobs side by side may take. A larger job runs alone.</param>
internal sealed record JobScheduler(int Cores, int MaxJobs, long MemoryBytes)
{
    /// <summary>The share of this machine's memory that jobs may take together.</summary>
    public static long UsableBytes => (long)(0.7 * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    /// <summary>The wall-clock time for jobs that were costed on one thread.</summary>
    public double Seconds(IEnumerable<CostEstimate> costs) => costs.Sum(cost => cost.Seconds) / Cores;

    /// <summary>Calls <paramref name="run"/> with each job's index and threads, longest job first.</summary>
    /// <remarks>After an exception no job starts, and it is thrown once the running ones have ended.</remarks>
    public void Run(IReadOnlyList<CostEstimate> costs, Action<int, int> run)
    {
        object gate = new();
        (int jobs, int threads, long bytes) used = default;
        ExceptionDispatchInfo? failure = null;
        double waitingSeconds = costs.Sum(cost => cost.Seconds);

        void Work(int job, int threads)
        {
            try
            {
                run(job, threads);
            }
            catch (Exception e)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(e), null);
            }

            lock (gate)
            {
                used = (used.jobs - 1, used.threads - threads, used.bytes - costs[job].MemoryBytes);
                Monitor.Pulse(gate);
            }
        }

        lock (gate)
        {
            foreach ((int job, CostEstimate cost) in costs.Index().OrderByDescending(job => job.Item.Seconds))
            {
                while (used.jobs > 0
                    && (used.jobs >= MaxJobs || used.threads >= Cores || used.bytes + cost.MemoryBytes > MemoryBytes))
                {
                    Monitor.Wait(gate);
                }

                if (failure is not null)
                {
                    break;
                }

                int threads = ThreadsFor(cost, waitingSeconds, Cores - used.threads);
                waitingSeconds -= cost.Seconds;
                used = (used.jobs + 1, used.threads + threads, used.bytes + cost.MemoryBytes);
                new Thread(() => Work(job, threads)) { IsBackground = true }.Start();
            }

            while (used.jobs > 0)
            {
                Monitor.Wait(gate);
            }
        }

        failure?.Throw();
    }

    private int ThreadsFor(CostEstimate cost, double waitingSeconds, int freeCores)
    {
        long sideBySide = Math.Clamp(MemoryBytes / Math.Max(cost.MemoryBytes, 1), 1, MaxJobs);
        double share = waitingSeconds > cost.Seconds ? cost.Seconds / waitingSeconds : 1;
        return (int)Math.Clamp(Math.Max(Cores / sideBySide, Math.Round(freeCores * share)), 1, freeCores);
    }
}
