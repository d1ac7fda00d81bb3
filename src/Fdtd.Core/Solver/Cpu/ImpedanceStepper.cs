using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Fdtd.Core.Simd;

namespace Fdtd.Core.Solver.Cpu;

/// <summary>The equations of <see cref="ImpedanceCell"/>, with a cell's eight branches in one vector.</summary>
internal sealed unsafe class ImpedanceStepper
{
    private const int Branches = RlcBranches.Branches;

    private readonly Cell* cells;
    private readonly int count;
    private readonly int[] rowStarts;
    private readonly float* banks;
    private readonly float* states;

    public ImpedanceStepper(DiscreteProblem problem, FieldMemory memory, PinnedPool pool)
    {
        count = problem.ImpedanceCells.Length;
        cells = pool.Allocate<Cell>(count);
        rowStarts = new int[problem.Ny + 1];
        states = memory.Branches;
        for (int i = 0; i < count; i++)
        {
            ImpedanceCell cell = problem.ImpedanceCells[i];
            cells[i] = new Cell { Index = memory.OffsetOf(cell.X, cell.Y), Bank = cell.Bank, Weight = cell.Weight };
            rowStarts[cell.Y + 1]++;
        }

        for (int y = 0; y < problem.Ny; y++)
        {
            rowStarts[y + 1] += rowStarts[y];
        }

        List<float> coefficients = [];
        foreach (RlcBranches bank in problem.Impedances)
        {
            coefficients.AddRange([.. bank.Hold, .. bank.Drive, .. bank.Spring, .. bank.Output]);
        }

        banks = pool.Copy(coefficients);
    }

    /// <summary>Takes p⁻ from the field, whose state may have been replaced since the last step.</summary>
    public void Begin(float* before)
    {
        for (int i = 0; i < count; i++)
        {
            cells[i].Before = before[cells[i].Index];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(float* now, float* next, int firstRow, int endRow)
    {
        for (nint i = rowStarts[firstRow], end = rowStarts[endRow]; i < end; i++)
        {
            Cell* cell = cells + i;
            float* bank = banks + (4 * Branches * cell->Bank);
            float* state = states + (2 * Branches * i);
            Vector256<float> first = Vector256.Load(state);
            Vector256<float> second = Vector256.Load(state + Branches);
            Vector256<float> drive = Vector256.Load(bank + Branches);
            Vector256<float> remembered = (Vector256.Load(bank) * first) - (drive * second);

            Vector256<float> shares = Vector256.Load(bank + (3 * Branches)) * remembered;
            float pressure = next[cell->Index] - (cell->Weight * Vector128.Sum(shares.GetLower() + shares.GetUpper()));
            next[cell->Index] = pressure;

            Vector256<float> twiceFlow = 2 * (remembered + (drive * (pressure - cell->Before)));
            (twiceFlow - first).Store(state);
            (second + (Vector256.Load(bank + (2 * Branches)) * twiceFlow)).Store(state + Branches);
            cell->Before = now[cell->Index];
        }
    }

    private struct Cell
    {
        public nint Index;
        public int Bank;
        public float Weight;

        /// <summary>p⁻, which the stencil has overwritten by the time the branches want it.</summary>
        public float Before;
    }
}
