namespace Fdtd.Core.Tests;

/// <summary>
/// Counts the bytes that this thread allocates. The runtime itself may allocate as it compiles, so each figure is the
/// least of a few tries.
/// </summary>
internal static class Allocations
{
    /// <summary>
    /// From the first call on: every try sets up new objects, and only the action on them is counted.
    /// </summary>
    public static long FromFirstCall(Func<Action> setUp) => Enumerable.Range(0, 3).Min(_ => Bytes(setUp()));

    /// <summary>For code whose buffers may grow at first.</summary>
    public static long InSteadyUse(Action run) => Enumerable.Range(0, 5).Min(_ => Bytes(run));

    private static long Bytes(Action run)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        run();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
