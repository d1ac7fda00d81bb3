using System.Diagnostics;

namespace Fdtd.Gpu.Stepping;

/// <summary>Times a plan on the problem itself, with its field at rest.</summary>
internal static class PlanTimer
{
    private const int Rounds = 3;
    private const double EnoughSeconds = 0.004;

    public static double SecondsPerStep(GpuDevice device, DeviceState state, int maxSteps)
    {
        // The first launch may compile, or wake the card. Then the run is lengthened until the wait at its end is
        // a small part of it.
        int steps = Math.Min(state.Plan.Steps, maxSteps);
        Time(device, state, steps);
        double best = Time(device, state, steps);
        while (best < EnoughSeconds && 2 * steps <= maxSteps)
        {
            steps *= 2;
            best = Time(device, state, steps);
        }

        for (int round = 1; round < Rounds; round++)
        {
            best = Math.Min(best, Time(device, state, steps));
        }

        return best / steps;
    }

    private static double Time(GpuDevice device, DeviceState state, int steps)
    {
        long start = Stopwatch.GetTimestamp();
        state.Launch(steps);
        device.Synchronize();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
