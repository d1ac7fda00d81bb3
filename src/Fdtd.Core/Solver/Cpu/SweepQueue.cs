using System.Runtime.CompilerServices;
using Fdtd.Core.Simd;

namespace Fdtd.Core.Solver.Cpu;

/// <summary>
/// Hands out sweeps in order, and lets each follow the one before it up the grid. Any free thread takes the next sweep,
/// so the load balances itself, and a descheduled thread delays only a sweep that it has begun.
/// </summary>
internal sealed unsafe class SweepQueue(int threads, PinnedPool pool)
{
    /// <summary>The row that a finished sweep reports.</summary>
    public const int Finished = (1 << RowBits) - 1;

    private const int RowBits = 22;
    private const int LongsPerSlot = 16;
    private const int SpinsBeforeSleep = 1500;

    // No more than `threads` sweeps are unfinished at once. Each one's progress mark has its own cache lines, against
    // false sharing, and only increases.
    private readonly long* marks = pool.Allocate<long>((threads + 1) * LongsPerSlot);
    private readonly object gate = new();
    private long nextSweep = 1;
    private long endSweep = 1;
    private int sleepers;

    /// <summary>The number that the next sweep to be offered will have.</summary>
    public long End => endSweep;

    public void Enqueue(int sweeps) => Volatile.Write(ref endSweep, endSweep + sweeps);

    public bool TryTake(out long sweep)
    {
        while ((sweep = Volatile.Read(ref nextSweep)) < Volatile.Read(ref endSweep))
        {
            if (Interlocked.CompareExchange(ref nextSweep, sweep + 1, sweep) == sweep)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Says that a sweep's last step is complete in all rows below <paramref name="row"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Report(long sweep, int row)
    {
        Volatile.Write(ref *SlotOf(sweep), (sweep << RowBits) + row);

        // Without a fence a sleeper can be missed. The next report then wakes it, so only the last needs one.
        if (row == Finished)
        {
            Interlocked.MemoryBarrier();
        }

        if (Volatile.Read(ref sleepers) > 0)
        {
            WakeSleepers();
        }
    }

    /// <summary>The row that a sweep has reported.</summary>
    public int RowOf(long sweep) =>
        sweep == 0 ? Finished : (int)Math.Clamp(Volatile.Read(ref *SlotOf(sweep)) - (sweep << RowBits), 0, Finished);

    /// <summary>Waits until a sweep has reported <paramref name="row"/>. A long wait gives up the core.</summary>
    public void Await(long sweep, int row)
    {
        for (int spin = 0; spin < SpinsBeforeSleep; spin++)
        {
            if (RowOf(sweep) >= row)
            {
                return;
            }

            Thread.SpinWait(4);
        }

        lock (gate)
        {
            Interlocked.Increment(ref sleepers);
            while (RowOf(sweep) < row)
            {
                Monitor.Wait(gate);
            }

            Interlocked.Decrement(ref sleepers);
        }
    }

    private long* SlotOf(long sweep) => marks + (sweep % (threads + 1) * LongsPerSlot);

    private void WakeSleepers()
    {
        lock (gate)
        {
            Monitor.PulseAll(gate);
        }
    }
}
