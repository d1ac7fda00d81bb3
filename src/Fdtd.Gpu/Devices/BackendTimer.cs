using System.Diagnostics;
using Fdtd.Core.Solver;
using Fdtd.Core.Wave;

namespace Fdtd.Gpu.Devices;

/// <summary>Times a problem on any back end as a run steps it, with transfers and waits included.</summary>
internal static class BackendTimer
{
    private const double EnoughSeconds = 0.03;

    public static double SecondsPerStep(Backend backend, DiscreteProblem problem)
    {
        const int MaxSteps = CompartmentStepper.MaxStepsAtOnce;
        var injections = new SourceInjection[MaxSteps * problem.InjectionsPerStep];
        float[] readings = new float[MaxSteps * problem.Receivers.Length];
        using IField field = backend.Load(problem);

        // The first call compiles. Longer ones keep more threads busy, and the quickest is the least disturbed.
        field.Advance(1, injections, readings);
        (double best, double seconds) = (double.PositiveInfinity, 0);
        for (int steps = 8; steps <= MaxSteps && (steps <= 32 || seconds < EnoughSeconds); steps *= 2)
        {
            long start = Stopwatch.GetTimestamp();
            field.Advance(steps, injections, readings);
            seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            best = Math.Min(best, seconds / steps);
        }

        return best;
    }
}
