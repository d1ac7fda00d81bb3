using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fdtd.Core.Solver.Cpu;

/// <summary>p⁺ += amplitude · weight, for the part of each injection's patch within a range of rows.</summary>
internal sealed unsafe class SourceWriter
{
    /// <summary>
    /// A plane wave has thousands of injections. A strip of rows passes over most of them a group at a time.
    /// </summary>
    private const int GroupSize = 16;

    private readonly Patch[] patches;
    private readonly int injectionsPerStep;
    private readonly int sourcesPerStep;
    private readonly FieldMemory memory;
    private readonly (int First, int End)[] rowsOfPatch;
    private readonly (int First, int End)[] rowsOfGroup;

    public SourceWriter(DiscreteProblem problem, FieldMemory memory)
    {
        (patches, injectionsPerStep, sourcesPerStep) =
            (problem.Sources, problem.InjectionsPerStep, problem.SourcesPerStep);
        this.memory = memory;
        rowsOfPatch = Array.ConvertAll(patches, patch => (patch.FirstRow, patch.FirstRow + patch.Runs.Length));
        rowsOfGroup = new (int, int)[(sourcesPerStep + GroupSize - 1) / GroupSize];
    }

    /// <summary>Finds the rows that each group reaches in the steps to come.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(ReadOnlySpan<SourceInjection> injections)
    {
        Array.Fill(rowsOfGroup, (int.MaxValue, 0));
        for (; !injections.IsEmpty; injections = injections[injectionsPerStep..])
        {
            for (int i = 0; i < sourcesPerStep; i++)
            {
                (int first, int end) = rowsOfPatch[injections[i].Patch];
                ref (int First, int End) rows = ref rowsOfGroup[i / GroupSize];
                rows = (Math.Min(rows.First, first), Math.Max(rows.End, end));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(SourceInjection* injections, float* next, int firstRow, int endRow)
    {
        for (int group = 0; group < rowsOfGroup.Length; group++)
        {
            if (firstRow >= rowsOfGroup[group].End || endRow <= rowsOfGroup[group].First)
            {
                continue;
            }

            for (int i = group * GroupSize; i < Math.Min((group + 1) * GroupSize, sourcesPerStep); i++)
            {
                (int first, int end) = rowsOfPatch[injections[i].Patch];
                (first, end) = (Math.Max(first, firstRow), Math.Min(end, endRow));
                if (first < end)
                {
                    AddRuns(patches[injections[i].Patch], injections[i].Amplitude, next, first, end);
                }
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
