namespace Fdtd.Core.Solver.Cpu;

/// <summary>Persistent threads that sleep between jobs. The calling thread acts as worker 0.</summary>
internal sealed class WorkerTeam : IDisposable
{
    private readonly Thread[] threads;
    private readonly object gate = new();
    private long calls;
    private bool isDisposed;

    /// <param name="workers">The number of workers, including the calling thread.</param>
    /// <param name="work">Takes the worker's number, and does whatever is left to do, which may be nothing.</param>
    public WorkerTeam(int workers, Action<int> work)
    {
        threads = new Thread[workers - 1];
        for (int i = 0; i < threads.Length; i++)
        {
            int worker = i + 1;
            threads[i] = new Thread(() => Serve(worker, work)) { IsBackground = true, Name = $"fdtd worker {worker}" };
            threads[i].Start();
        }
    }

    /// <summary>Has every thread look for work, and returns at once.</summary>
    public void Wake()
    {
        lock (gate)
        {
            calls++;
            Monitor.PulseAll(gate);
        }
    }

    public void Dispose()
    {
        isDisposed = true;
        Wake();
        foreach (Thread thread in threads)
        {
            thread.Join();
        }
    }

    private void Serve(int worker, Action<int> work)
    {
        for (long answered = 0; !Volatile.Read(ref isDisposed); work(worker))
        {
            lock (gate)
            {
                while (answered == calls)
                {
                    Monitor.Wait(gate);
                }

                answered = calls;
            }
        }
    }
}
