using Fdtd.Core;
using Fdtd.Core.Solver;
using Fdtd.Gpu.Stepping;

namespace Fdtd.Gpu.Devices;

/// <summary>A device with its kernels compiled, and what has been learnt by timing it.</summary>
internal sealed record StartedDevice(DeviceInfo Info, Backend Backend)
{
    public Dictionary<(ProblemShape Shape, int CpuThreads), bool> IsCpuQuicker { get; } = [];

    /// <exception cref="SimulationException">It did not start, as when it is busy.</exception>
    public static StartedDevice Start(DeviceInfo info, Action<string>? warn)
    {
        Backend backend = info.Open();
        (backend as GpuBackend)?.CheckPlans(warn);
        return new StartedDevice(info, backend);
    }
}

/// <summary>
/// Devices of one kind, each lent to one piece of work at a time. A device starts when it is first needed and then
/// stays up, so that its kernels are compiled and timed once.
/// </summary>
internal sealed class DevicePool : IDisposable
{
    private readonly object gate = new();
    private readonly Action<string>? warn;
    private readonly DeviceInfo[] all;
    private readonly Queue<StartedDevice> idle = [];
    private readonly List<DeviceInfo> unstarted;
    private int taken;

    public DevicePool(StartedDevice first, IEnumerable<DeviceInfo> others, Action<string>? warn)
    {
        this.warn = warn;
        idle.Enqueue(first);
        unstarted = [.. others];
        all = [first.Info, .. unstarted];
    }

    /// <summary>Whether the CPU may take a grid for any other cause than a failed self-check.</summary>
    public required bool IsAuto { get; init; }

    public required Func<Backend, DiscreteProblem, double> SecondsPerStep { get; init; }

    /// <summary>The number of devices, with those that may yet turn out to be busy.</summary>
    public int Size => all.Length;

    /// <summary>Lets so many pieces of work run at once, by starting devices more than once.</summary>
    public void ShareAmong(int users)
    {
        lock (gate)
        {
            unstarted.AddRange(Enumerable.Range(0, users).Skip(Size).Select(user => all[user % Size]));
        }
    }

    /// <summary>Waits for a device. Disposing of the back end gives it back.</summary>
    /// <param name="threads">For the CPU; 0 takes every core.</param>
    /// <param name="ownsPool">Whether the pool ends with the back end.</param>
    public DeviceBackend Lend(int threads, bool ownsPool = false)
    {
        StartedDevice? device;
        while ((device = TryTake()) is null)
        {
            lock (gate)
            {
                while (idle.Count + unstarted.Count == 0)
                {
                    _ = taken > 0 ? Monitor.Wait(gate) : throw new SimulationException(
                        "No GPU is left that starts. Check the devices and their driver, or use the cpu back end.");
                }
            }
        }

        return new DeviceBackend(this, device, threads, ownsPool);
    }

    /// <summary>Gives null if every device is taken or does not start.</summary>
    public StartedDevice? TryTake()
    {
        while (true)
        {
            DeviceInfo next;
            lock (gate)
            {
                if (idle.Count + unstarted.Count == 0)
                {
                    return null;
                }

                taken++;
                if (idle.TryDequeue(out StartedDevice? device))
                {
                    return device;
                }

                next = unstarted[0];
                unstarted.RemoveAt(0);
            }

            if (TryStart(next) is { } started)
            {
                return started;
            }
        }
    }

    public void Return(StartedDevice device)
    {
        // A driver's error lasts as long as its context, so the next user gets a new one.
        bool hasFailed = device.Backend is GpuBackend { Hardware.HasFailed: true };
        if (hasFailed)
        {
            device.Backend.Dispose();
        }

        lock (gate)
        {
            if (hasFailed)
            {
                unstarted.Add(device.Info);
            }
            else
            {
                idle.Enqueue(device);
            }

            taken--;
            Monitor.PulseAll(gate);
        }
    }

    public void Warn(string warning) => warn?.Invoke(warning);

    /// <summary>Every device must have been given back.</summary>
    public void Dispose()
    {
        while (idle.TryDequeue(out StartedDevice? device))
        {
            device.Backend.Dispose();
        }
    }

    private StartedDevice? TryStart(DeviceInfo info)
    {
        StartedDevice? started = null;
        try
        {
            started = StartedDevice.Start(info, warn);
        }
        catch (SimulationException failure)
        {
            Warn(DeviceCatalog.PassedOver(failure));
        }
        finally
        {
            if (started is null)
            {
                lock (gate)
                {
                    unstarted.RemoveAll(other => other.Id == info.Id);
                    taken--;
                    Monitor.PulseAll(gate);
                }
            }
        }

        return started;
    }
}
