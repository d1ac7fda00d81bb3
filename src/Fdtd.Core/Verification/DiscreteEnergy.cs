using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Verification;

/// <summary>
/// The quantity that the scheme conserves between rigid walls, and that any other surface can only lower:
/// <code>2E = Σ_cells (p − p⁻)² / λ² + Σ_faces Δp · Δp⁻ + what the surfaces' masses and springs hold</code>
/// In the fitted scheme, −Σ p · S(u⁻) takes the place of the sum over faces.
/// </summary>
internal static class DiscreteEnergy
{
    /// <summary>The energy after each step of the reference solver, from a field of noise.</summary>
    public static double[] FromNoise(Scene scene, int steps, int seed)
    {
        (Grid grid, DiscreteProblem problem, _) = Discretiser.Discretise(scene, 0);
        WallMap? walls = problem.Fitted is null ? new WallMap(scene, 0, grid) : null;
        using var field = new ReferenceField(problem);
        var random = new Random(seed);
        for (int cell = 0; cell < field.Rules.Count; cell++)
        {
            (int y, int x) = Math.DivRem(cell, problem.Nx);
            if (cell >= problem.Cells
                || (grid.IsInsideRing(x, y) && field.Rules[cell].Gain != 0 && walls?.MaterialAt(x, y) is not Surface))
            {
                double pressure = random.NextDouble() - 0.5;
                field.StateOf(StatePart.Pressure)[cell] = pressure;
                field.StateOf(StatePart.PreviousPressure)[cell] = pressure;
            }
        }

        var energies = new double[steps];
        for (int step = 0; step < steps; step++)
        {
            field.Advance(1, [], []);
            double stiffness = field.Fitted is null ? InFaces(problem, field) : InLinks(field, field.Fitted);
            energies[step] = (InMasses(field) + stiffness + InSurfaces(problem, field)) / 2;
        }

        return energies;
    }

    private static double InMasses(ReferenceField field)
    {
        double[] now = field.StateOf(StatePart.Pressure);
        double[] before = field.StateOf(StatePart.PreviousPressure);
        double sum = 0;
        for (int cell = 0; cell < now.Length; cell++)
        {
            CellRule rule = field.Rules[cell];
            sum += rule.Gain == 0 ? 0 : Math.Pow(now[cell] - before[cell], 2) * (1.0 + rule.Keep) / (2.0 * rule.Gain);
        }

        return sum;
    }

    private static double InFaces(DiscreteProblem problem, ReferenceField field)
    {
        double[] now = field.StateOf(StatePart.Pressure);
        double[] before = field.StateOf(StatePart.PreviousPressure);
        double sum = 0;
        for (int y = 1; y < problem.Ny - 1; y++)
        {
            for (int cell = (y * problem.Nx) + 1; cell < ((y + 1) * problem.Nx) - 1; cell++)
            {
                sum += field.Rules[cell].Closed.HasFlag(Faces.East) ? 0 : Across(cell, cell + 1);
                sum += field.Rules[cell].Closed.HasFlag(Faces.North) ? 0 : Across(cell, cell + problem.Nx);
            }
        }

        return sum;

        double Across(int a, int b) => (now[a] - now[b]) * (before[a] - before[b]);
    }

    private static double InLinks(ReferenceField field, ReferenceFittedLaplacian laplacian)
    {
        double[] now = field.StateOf(StatePart.Pressure);
        double[] before = field.StateOf(StatePart.PreviousPressure);
        return -laplacian.Of(laplacian.FirstPass(before, before)).Zip(now, (sum, p) => sum * p).Sum();
    }

    private static double InSurfaces(DiscreteProblem problem, ReferenceField field)
    {
        const int Count = RlcBranches.Branches;
        double[] states = field.StateOf(StatePart.Branches);
        double sum = 0;
        for (int index = 0; index < problem.ImpedanceCells.Length; index++)
        {
            ImpedanceCell cell = problem.ImpedanceCells[index];
            RlcBranches bank = problem.Impedances[cell.Bank];
            float gain = field.Rules[(int)problem.IndexOf(cell.X, cell.Y)].Gain;
            int first = 2 * Count * index;
            for (int b = 0; b < Count && bank.Drive[b] != 0; b++)
            {
                double held = Math.Pow(states[first + b], 2) + Math.Pow(states[first + Count + b], 2);
                sum += held * bank.Output[b] * bank.Hold[b] / (4 * bank.Drive[b]) * cell.Weight / gain;
            }
        }

        return sum;
    }
}
