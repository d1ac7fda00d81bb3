using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Wave;

/// <summary>
/// A compartment with no walls, on the same grid and with the same injections. Taking its sound from the total leaves
/// the scattered field, and the errors of the grid in the incident sound cancel too.
/// </summary>
internal sealed class IncidentField : IDisposable
{
    private readonly int sourcesPerStep;
    private readonly int injectionsPerStep;
    private readonly SourceInjection[] sources;
    private readonly float[] readings;

    public IncidentField(Scene scene, int compartment, CompartmentPlan plan, Backend backend, int maxSteps)
    {
        DiscreteProblem problem =
            plan.BuildProblem(Discretiser.Discretise(scene with { Walls = [] }, compartment, plan.Discrete.Grid));
        (sourcesPerStep, injectionsPerStep) = (problem.InjectionsPerStep, plan.InjectionsPerStep);
        sources = new SourceInjection[maxSteps * sourcesPerStep];
        readings = new float[maxSteps * problem.Receivers.Length];
        Field = backend.Load(problem);
        State = new FieldState(Field, problem);
    }

    public IField Field { get; }

    public FieldState State { get; }

    /// <summary>Takes the steps that the total field has taken, and its own readings from those of the total.</summary>
    public void TakeFrom(Span<float> total, int steps, ReadOnlySpan<SourceInjection> injections)
    {
        // The injections that turn walls are left out.
        for (int step = 0; step < steps; step++)
        {
            injections.Slice(step * injectionsPerStep, sourcesPerStep).CopyTo(sources.AsSpan(step * sourcesPerStep));
        }

        Field.Advance(steps, sources.AsSpan(0, steps * sourcesPerStep), readings.AsSpan(0, total.Length));
        for (int i = 0; i < total.Length; i++)
        {
            total[i] -= readings[i];
        }
    }

    public void Dispose() => Field.Dispose();
}
