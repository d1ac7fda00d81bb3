using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fdtd.Core.Solver.Cpu;

/// <summary>p⁺ += amplitude · weight, for the part of each injection's patch within a range of rows.</summary>
internal sealed unsafe class SourceWriter
{
    private readonly Patch[] patches;
    private readonly int injectionsPerStep;
    private readonly FieldMemory memory;
    private readonly int lowestRow = int.MaxValue;
    private readonly int highestEndRow;

    public SourceWriter(DiscreteProblem problem, FieldMemory memory)
    {
        (patches, injectionsPerStep) = (problem.Sources, problem.SourcesPerStep);
        this.memory = memory;
        foreach (Patch patch in patches)
        {
            lowestRow = Math.Min(lowestRow, patch.FirstRow);
            highestEndRow = Math.Max(highestEndRow, patch.FirstRow + patch.Runs.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(SourceInjection* injections, float* next, int firstRow, int endRow)
    {
        if (firstRow >= highestEndRow || endRow <= lowestRow)
        {
            return;
        }

        for (SourceInjection* injection = injections; injection < injections + injectionsPerStep; injection++)
        {
            Patch patch = patches[injection->Patch];
            int first = Math.Max(firstRow, patch.FirstRow);
            int end = Math.Min(endRow, patch.FirstRow + patch.Runs.Length);
            if (first < end)
            {
                AddRuns(patch, injection->Amplitude, next, first, end);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRuns(Patch patch, float amplitude, float* next, int firstRow, int endRow)
    {
        var amplitudes = new Vector<float>(amplitude);
        fixed (float* allWeights = patch.Weights)
        {
            for (int y = firstRow; y < endRow; y++)
            {
                PatchRun run = patch.Runs[y - patch.FirstRow];
                float* cells = next + (y * memory.Stride) + run.X;
                float* weights = allWeights + run.Offset;
                nint i = 0;
                for (; i <= run.Length - Vector<float>.Count; i += Vector<float>.Count)
                {
                    Vector.MultiplyAddEstimate(amplitudes, Vector.Load(weights + i), Vector.Load(cells + i))
                        .Store(cells + i);
                }

                for (; i < run.Length; i++)
                {
                    cells[i] += amplitude * weights[i];
                }
            }
        }

        foreach (TwinWeight twin in patch.Twins)
        {
            if (twin.Y >= firstRow && twin.Y < endRow)
            {
                next[memory.OffsetOf(twin.X, twin.Y)] += amplitude * twin.Weight;
            }
        }
    }
}
