namespace Fdtd.Core.Baking.Convolution;

internal static class Workers
{
    /// <summary>Calls work(item, worker) for each item. No two calls at once get the same worker's number.</summary>
    public static void ForEach(int items, int workers, Action<int, int> work)
    {
        int taken = -1;
        Parallel.For(0, Math.Min(items, workers), worker =>
        {
            for (int item = Interlocked.Increment(ref taken); item < items; item = Interlocked.Increment(ref taken))
            {
                work(item, worker);
            }
        });
    }
}
