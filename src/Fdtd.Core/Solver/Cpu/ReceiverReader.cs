using System.Numerics;
using System.Runtime.CompilerServices;
using Fdtd.Core.Simd;

namespace Fdtd.Core.Solver.Cpu;

/// <summary>
/// reading = Σ weight · p⁺, gathered a few rows at a time into one vector of partial sums per receiver. Rows arrive in
/// rising order however they are grouped, so the rounding is always the same.
/// </summary>
internal sealed unsafe class ReceiverReader
{
    private readonly Piece* pieces;
    private readonly int* rowStarts;
    private readonly float* weights;
    private readonly int receivers;

    public ReceiverReader(DiscreteProblem problem, FieldMemory memory, PinnedPool pool)
    {
        receivers = problem.Receivers.Length;
        List<Piece> allPieces = [];
        List<float> allWeights = [];
        List<int> starts = [];
        for (int y = 0; y <= problem.Ny; y++)
        {
            starts.Add(allPieces.Count);
            for (int receiver = 0; receiver < receivers; receiver++)
            {
                Patch patch = problem.Receivers[receiver];
                if (y < patch.FirstRow || y >= patch.FirstRow + patch.Runs.Length)
                {
                    continue;
                }

                // The last piece of a run is moved back to end with it, which keeps it off the row's padding.
                PatchRun run = patch.Runs[y - patch.FirstRow];
                for (int done = 0; done < run.Length; done += Lanes)
                {
                    int start = Math.Max(Math.Min(done, run.Length - Lanes), -run.X);
                    allPieces.Add(new Piece(memory.OffsetOf(run.X + start, y), receiver));
                    for (int i = start; i < start + Lanes; i++)
                    {
                        allWeights.Add(i < done || i >= run.Length ? 0 : patch.Weights[run.Offset + i]);
                    }
                }

                foreach (TwinWeight twin in patch.Twins.Where(twin => twin.Y == y))
                {
                    allPieces.Add(new Piece(memory.OffsetOf(twin.X, y), receiver));
                    allWeights.AddRange([twin.Weight, .. new float[Lanes - 1]]);
                }
            }
        }

        pieces = pool.Copy(allPieces);
        weights = pool.Copy(allWeights);
        rowStarts = pool.Copy(starts);
    }

    /// <summary>The floats of partial sums that one step needs.</summary>
    public int SumsPerStep => receivers * Lanes;

    private static int Lanes => Vector<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Gather(float* sums, float* next, int firstRow, int endRow)
    {
        for (nint i = rowStarts[firstRow], end = rowStarts[endRow]; i < end; i++)
        {
            float* sum = sums + (pieces[i].Receiver * Lanes);
            Vector<float> cells = Vector.Load(next + pieces[i].Cell);
            Vector.MultiplyAddEstimate(Vector.Load(weights + (i * Lanes)), cells, Vector.Load(sum)).Store(sum);
        }
    }

    /// <summary>Turns the partial sums of some steps into their readings, and clears them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish(float* sums, float* readings, int steps)
    {
        for (nint i = 0; i < steps * receivers; i++)
        {
            readings[i] = Vector.Sum(Vector.Load(sums + (i * Lanes)));
            Vector<float>.Zero.Store(sums + (i * Lanes));
        }
    }

    private readonly record struct Piece(nint Cell, int Receiver);
}
