using Fdtd.Core.Solver;
using Fdtd.Gpu.Kernels;

namespace Fdtd.Gpu.Stepping;

/// <summary>All source patches end to end, to be uploaded once.</summary>
internal sealed class SourceTable
{
    public SourceTable(DiscreteProblem problem)
    {
        Patch[] patches = problem.Sources;
        Twins = [.. patches.SelectMany(patch => patch.Twins).Select(twin => new PlacedWeight(
            (int)FieldLayout.Padded(problem, problem.IndexOf(twin.X, twin.Y)), twin.Weight))];
        Places = new PlacedInjection[patches.Length];
        Runs = new PatchRun[patches.Sum(patch => patch.Runs.Length)];
        Weights = new float[patches.Sum(patch => patch.Weights.Length)];
        int firstRun = 0;
        int firstWeight = 0;
        int firstTwin = 0;
        foreach ((int index, Patch patch) in patches.Index())
        {
            (int left, int right) = (int.MaxValue, 0);
            foreach ((int row, PatchRun run) in patch.Runs.Index())
            {
                Runs[firstRun + row] = run with { Offset = firstWeight + run.Offset };
                if (run.Length > 0)
                {
                    (left, right) = (Math.Min(left, run.X), Math.Max(right, run.X + run.Length));
                }
            }

            patch.Weights.CopyTo(Weights, firstWeight);
            var bounds = new Box(left, patch.FirstRow, right, patch.FirstRow + patch.Runs.Length);
            Places[index] = new PlacedInjection(bounds, firstRun, firstTwin, firstTwin + patch.Twins.Length, 0);
            firstTwin += patch.Twins.Length;
            firstRun += patch.Runs.Length;
            firstWeight += patch.Weights.Length;
        }
    }

    public PatchRun[] Runs { get; }

    public float[] Weights { get; }

    public PlacedWeight[] Twins { get; }

    /// <summary>Each patch as an injection of zero amplitude.</summary>
    public PlacedInjection[] Places { get; }
}
