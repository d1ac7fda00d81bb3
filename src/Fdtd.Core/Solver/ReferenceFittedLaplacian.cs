using Fdtd.Core.Solver.Boundaries;

namespace Fdtd.Core.Solver;

/// <summary>
/// The two passes of <see cref="FittedOperator"/> in double precision, for <see cref="ReferenceField"/>.
/// </summary>
internal sealed class ReferenceFittedLaplacian
{
    private readonly DiscreteProblem problem;
    private readonly FittedOperator fitted;
    private readonly int nx;
    private readonly bool[] isSpecial;
    private readonly double[] u;

    public ReferenceFittedLaplacian(DiscreteProblem problem, FittedOperator fitted)
    {
        (this.problem, this.fitted, nx) = (problem, fitted, problem.Nx);
        u = new double[problem.LengthOf(StatePart.Pressure)];
        isSpecial = new bool[u.Length];
        Array.ForEach(fitted.Nodes, node => isSpecial[problem.IndexOf(node)] = true);
    }

    /// <summary>The result of the latest first pass.</summary>
    public IReadOnlyList<double> U => u;

    /// <summary>
    /// Gives every node inside the ring its S(u), and advances the PML's memories in the field's state.
    /// </summary>
    public void Apply(ReferenceField field, double[] laplacian)
    {
        FirstPass(field.StateOf(StatePart.Pressure), field.StateOf(StatePart.PreviousPressure));
        for (int y = 1; y < problem.Ny - 1; y++)
        {
            for (int x = 1, i = (y * nx) + 1; x < nx - 1; x++, i++)
            {
                if (!isSpecial[i])
                {
                    (double forX, double forY) = (Smoothed(i, nx), Smoothed(i, 1));
                    laplacian[i] = field.StretchedSum(
                        x, y, Smoothed(i - 1, nx) - forX, Smoothed(i + 1, nx) - forX,
                        Smoothed(i - nx, 1) - forY, Smoothed(i + nx, 1) - forY);
                }
            }
        }

        Span<double> memories = field.StateOf(StatePart.NodeStretch);
        foreach (SpecialNode node in fitted.Nodes)
        {
            laplacian[problem.IndexOf(node)] = Sum(u, node, Faces.All);
            if (FittedOperator.IsStretched(node.Rule))
            {
                laplacian[problem.IndexOf(node)] = Along(node, node.X, nx, Faces.West, Faces.East, memories[..3])
                    + Along(node, node.Y, problem.Ny, Faces.South, Faces.North, memories[3..6]);
                memories = memories[FittedOperator.MemoriesPerNode..];
            }
        }
    }

    /// <summary>S(x) at every node inside the ring, with no stretch.</summary>
    public double[] Of(double[] x)
    {
        var sums = new double[x.Length];
        for (int y = 1; y < problem.Ny - 1; y++)
        {
            for (int i = (y * nx) + 1; i < ((y + 1) * nx) - 1; i++)
            {
                sums[i] = (4 * (x[i - 1] + x[i + 1] + x[i - nx] + x[i + nx])) - (20 * x[i])
                    + x[i - nx - 1] + x[i - nx + 1] + x[i + nx - 1] + x[i + nx + 1];
            }
        }

        Array.ForEach(fitted.Nodes, node => sums[problem.IndexOf(node)] = Sum(x, node, Faces.All));
        return sums;
    }

    /// <summary>Gives u, in an array that the next call uses again.</summary>
    public double[] FirstPass(double[] now, double[] before)
    {
        double[] sums = Of(now);
        for (int i = 0; i < u.Length; i++)
        {
            u[i] = now[i] + (problem.Viscosity * (now[i] - before[i])) - (isSpecial[i] ? 0 : fitted.AirBeta * sums[i]);
        }

        Array.ForEach(fitted.Nodes, node => u[problem.IndexOf(node)] -= node.Rule.Beta * sums[problem.IndexOf(node)]);
        return u;
    }

    /// <summary>6u + δ²u / 2, with the second difference taken over a given distance in the array.</summary>
    private double Smoothed(int i, int across) => (5 * u[i]) + ((u[i - across] + u[i + across]) / 2);

    private double Sum(double[] x, SpecialNode node, Faces face)
    {
        double sum = 0;
        foreach (Link link in node.Rule.Links)
        {
            if (face == Faces.All || link.Face == face)
            {
                sum += link.Weight * (x[problem.IndexOf(node, link)] - x[problem.IndexOf(node)]);
            }
        }

        return sum;
    }

    private double Along(SpecialNode node, int index, int length, Faces low, Faces high, Span<double> memories)
    {
        StretchProfile stretch = problem.Stretch!;
        return stretch.SlotOf(index, length) is int slot and >= 0
            ? ReferenceField.Stretched(stretch.Layers[slot], Sum(u, node, low), Sum(u, node, high), memories, 0)
            : Sum(u, node, low) + Sum(u, node, high);
    }
}
