namespace Fdtd.Core.Tests;

internal static class Allocations
{
    /// <summary>
    /// The least that one of a few runs allocates on this thread. The runtime itself may allocate as it tiers up.
    /// </summary>
    public static long MinBytes(Action run) => Enumerable.Range(0, 5).Min(_ =>
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        run();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    });
}
