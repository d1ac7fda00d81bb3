using Fdtd.Core.Solver.Boundaries;

namespace Fdtd.Core.Solver;

/// <summary>
/// The equations of <see cref="DiscreteProblem"/> in double precision, a cell at a time. The fast back ends are tested
/// against it.
/// </summary>
internal sealed class ReferenceField : IField
{
    private readonly DiscreteProblem problem;
    private readonly int nx;
    private readonly int ny;
    private readonly CellRule[] rules;
    private readonly double[] previousLaplacian;
    private readonly double[] stretchX;
    private readonly double[] stretchY;
    private readonly double[] branches;
    private readonly double[] nodeStretch;
    private readonly double[] turningVolumes;
    private readonly double[] fittedSums;
    private double[] before;
    private double[] now;
    private double[] next;

    public ReferenceField(DiscreteProblem problem)
    {
        this.problem = problem;
        (nx, ny) = (problem.Nx, problem.Ny);
        long unknowns = problem.LengthOf(StatePart.Pressure);
        rules = new CellRule[unknowns];
        Array.Fill(rules, problem.Air);
        foreach (SpecialCell cell in problem.SpecialCells)
        {
            rules[(cell.Y * nx) + cell.X] = cell.Rule;
        }

        foreach (SpecialNode node in problem.Fitted?.Nodes ?? [])
        {
            rules[problem.IndexOf(node)] = node.Rule.Update;
        }

        Fitted = problem.Fitted is null ? null : new ReferenceFittedLaplacian(problem, problem.Fitted);
        fittedSums = new double[Fitted is null ? 0 : unknowns];
        before = new double[unknowns];
        now = new double[unknowns];
        next = new double[unknowns];
        turningVolumes = new double[problem.LengthOf(StatePart.TurningVolume)];
        nodeStretch = new double[problem.LengthOf(StatePart.NodeStretch)];
        previousLaplacian = new double[problem.LengthOf(StatePart.PreviousLaplacian)];
        stretchX = new double[problem.LengthOf(StatePart.StretchX)];
        stretchY = new double[problem.LengthOf(StatePart.StretchY)];
        branches = new double[problem.LengthOf(StatePart.Branches)];
    }

    /// <summary>Null for the staircase.</summary>
    public ReferenceFittedLaplacian? Fitted { get; }

    /// <summary>The rule of every cell, laid out like the pressure.</summary>
    public IReadOnlyList<CellRule> Rules => rules;

    public void Advance(int steps, ReadOnlySpan<SourceInjection> injections, Span<float> readings)
    {
        for (int step = 0; step < steps; step++)
        {
            ReadOnlySpan<SourceInjection> ofStep = injections[(step * problem.InjectionsPerStep)..];
            if (Fitted is null)
            {
                StepStaircase();
            }
            else
            {
                StepFitted(Fitted);
                ReferenceTurningZones.Step(problem, this, ofStep[problem.SourcesPerStep..], fittedSums, next);
            }

            foreach (SourceInjection injection in ofStep[..problem.SourcesPerStep])
            {
                foreach ((int cell, double weight) in CellsOf(problem.Sources[injection.Patch]))
                {
                    next[cell] += injection.Amplitude * weight;
                }
            }

            StepImpedanceCells();
            StepRing();
            (before, now, next) = (now, next, before);
            for (int receiver = 0; receiver < problem.Receivers.Length; receiver++)
            {
                readings[(step * problem.Receivers.Length) + receiver] =
                    (float)CellsOf(problem.Receivers[receiver]).Sum(entry => entry.Weight * now[entry.Cell]);
            }
        }
    }

    /// <summary>The state itself, in full precision.</summary>
    public double[] StateOf(StatePart part) => part switch
    {
        StatePart.Pressure => now,
        StatePart.PreviousPressure => before,
        StatePart.PreviousLaplacian => previousLaplacian,
        StatePart.StretchX => stretchX,
        StatePart.StretchY => stretchY,
        StatePart.NodeStretch => nodeStretch,
        StatePart.TurningVolume => turningVolumes,
        _ => branches,
    };

    public void Read(StatePart part, long start, Span<float> values)
    {
        double[] state = StateOf(part);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (float)state[start + i];
        }
    }

    public void Write(StatePart part, long start, ReadOnlySpan<float> values)
    {
        double[] state = StateOf(part);
        for (int i = 0; i < values.Length; i++)
        {
            state[start + i] = values[i];
        }
    }

    public void Dispose()
    {
    }

    /// <summary>
    /// The sum of a cell's four differences, each pair stretched if the cell is in that layer of the PML.
    /// </summary>
    public double StretchedSum(int x, int y, double west, double east, double south, double north)
    {
        StretchProfile? stretch = problem.Stretch;
        double alongX = stretch?.SlotOf(x, nx) is int column and >= 0
            ? Stretched(stretch.Layers[column], west, east, stretchX, (y * stretch.Layers.Length) + column)
            : west + east;
        double alongY = stretch?.SlotOf(y, ny) is int row and >= 0
            ? Stretched(stretch.Layers[row], south, north, stretchY, (row * nx) + x)
            : south + north;
        return alongX + alongY;
    }

    /// <summary>One axis of the PML. The three memories are a third of the span apart, from an index on.</summary>
    public static double Stretched(StretchCell cell, double low, double high, Span<double> memories, int index)
    {
        int plane = memories.Length / 3;
        double sum = low + UpdateMemory(cell.Low, low, ref memories[index])
            + high + UpdateMemory(cell.High, high, ref memories[plane + index]);
        return sum + UpdateMemory(cell.Center, sum, ref memories[(2 * plane) + index]);
    }

    private static double UpdateMemory(CpmlCoefficients memory, double input, ref double state) =>
        state -= (memory.Rate * state) + (memory.Gain * input);

    /// <summary>The ring is stepped here too, and then overwritten by its own rule.</summary>
    private void StepFitted(ReferenceFittedLaplacian laplacian)
    {
        laplacian.Apply(this, fittedSums);
        for (int i = 0; i < next.Length; i++)
        {
            CellRule rule = rules[i];
            next[i] = now[i] + (rule.Keep * (now[i] - before[i])) + (rule.Gain * fittedSums[i]) - (rule.Leak * now[i]);
        }
    }

    private void StepStaircase()
    {
        for (int y = 1; y < ny - 1; y++)
        {
            for (int x = 1; x < nx - 1; x++)
            {
                int cell = (y * nx) + x;
                CellRule rule = rules[cell];
                double p = now[cell];
                double west = rule.Closed.HasFlag(Faces.West) ? 0 : now[cell - 1] - p;
                double east = rule.Closed.HasFlag(Faces.East) ? 0 : now[cell + 1] - p;
                double south = rule.Closed.HasFlag(Faces.South) ? 0 : now[cell - nx] - p;
                double north = rule.Closed.HasFlag(Faces.North) ? 0 : now[cell + nx] - p;
                double scaledLaplacian = rule.Gain * StretchedSum(x, y, west, east, south, north);
                next[cell] = p + (rule.Keep * (p - before[cell])) + scaledLaplacian - (rule.Leak * p);
                if (problem.Viscosity != 0)
                {
                    next[cell] += problem.Viscosity * (scaledLaplacian - previousLaplacian[cell]);
                    previousLaplacian[cell] = scaledLaplacian;
                }
            }
        }
    }

    private void StepImpedanceCells()
    {
        const int Count = RlcBranches.Branches;
        Span<double> remembered = stackalloc double[Count];
        for (int index = 0; index < problem.ImpedanceCells.Length; index++)
        {
            ImpedanceCell impedance = problem.ImpedanceCells[index];
            RlcBranches bank = problem.Impedances[impedance.Bank];
            long cell = problem.IndexOf(impedance.X, impedance.Y);
            Span<double> first = branches.AsSpan(2 * Count * index, Count);
            Span<double> second = branches.AsSpan((2 * Count * index) + Count, Count);
            for (int b = 0; b < Count; b++)
            {
                remembered[b] = (bank.Hold[b] * first[b]) - (bank.Drive[b] * second[b]);
                next[cell] -= impedance.Weight * (bank.Output[b] * remembered[b]);
            }

            for (int b = 0; b < Count; b++)
            {
                double flow = remembered[b] + (bank.Drive[b] * (next[cell] - before[cell]));
                first[b] = (2 * flow) - first[b];
                second[b] += 2 * bank.Spring[b] * flow;
            }
        }
    }

    private void StepRing()
    {
        int top = (ny - 1) * nx;
        for (int x = 1; x < nx - 1; x++)
        {
            StepEdge(x, inward: nx, along: 1);
            StepEdge(top + x, inward: -nx, along: 1);
        }

        for (int y = 1; y < ny - 1; y++)
        {
            StepEdge(y * nx, inward: 1, along: nx);
            StepEdge((y * nx) + nx - 1, inward: -1, along: nx);
        }

        StepCorner(0, inward: nx + 1);
        StepCorner(nx - 1, inward: nx - 1);
        StepCorner(top, inward: 1 - nx);
        StepCorner(top + nx - 1, inward: -1 - nx);
    }

    private void StepEdge(int e, int inward, int along)
    {
        EdgeRule rule = problem.Edge;
        int i = e + inward;
        double edgeRate = now[e] - before[e];
        double innerRate = now[i] - before[i];
        double curvature = now[e - along] - (2 * now[e]) + now[e + along]
            + now[i - along] - (2 * now[i]) + now[i + along];
        next[e] = rule.Kind switch
        {
            EdgeKind.Clayton => now[e] + innerRate + (rule.Normal * (edgeRate - (next[i] - now[i])))
                + (rule.Along * curvature) - (rule.Slope * (now[e] - now[i])) - (rule.Drag * (edgeRate + innerRate))
                - (rule.Leak * (now[e] + now[i])),
            EdgeKind.Cummings => before[i],
            _ => 0,
        };
    }

    private void StepCorner(int c, int inward) => next[c] = problem.Edge.Kind switch
    {
        EdgeKind.Clayton => now[c + inward] + (problem.Edge.Corner * (now[c] - next[c + inward])),
        EdgeKind.Cummings => before[c + inward],
        _ => 0,
    };

    private IEnumerable<(int Cell, double Weight)> CellsOf(Patch patch)
    {
        for (int row = 0; row < patch.Runs.Length; row++)
        {
            PatchRun run = patch.Runs[row];
            for (int i = 0; i < run.Length; i++)
            {
                yield return (((patch.FirstRow + row) * nx) + run.X + i, patch.Weights[run.Offset + i]);
            }
        }

        foreach (TwinWeight twin in patch.Twins)
        {
            yield return ((int)problem.IndexOf(twin.X, twin.Y), twin.Weight);
        }
    }
}
