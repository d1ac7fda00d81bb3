using CsCheck;
using Fdtd.Core.Solver;
using Fdtd.Core.Solver.Boundaries;

namespace Fdtd.Tests.Conformance;

/// <summary>
/// Made-up problems that start from noise, with every coefficient different and large. Each cell and each term then
/// counts from the first step, which a real scene's small losses and quiet corners do not ensure.
/// </summary>
internal sealed class NoiseTrials(int nx, int ny, ulong seed = 1)
{
    private const int Patches = 12;
    private const int TapsPerStep = 5;

    private readonly PCG random = new(1, seed);

    public Trial With(Terms terms, int steps, int receivers = 4)
    {
        EdgeKind edge = terms.HasFlag(Terms.Clayton) ? EdgeKind.Clayton
            : terms.HasFlag(Terms.Cummings) ? EdgeKind.Cummings
            : EdgeKind.Zero;
        var air = new CellRule(Gain: edge == EdgeKind.Cummings ? 0.05f : 0.4f, Keep: 0.999f);
        Dictionary<StatePart, float[]> start = new()
        {
            [StatePart.Pressure] = Noise(edge),
            [StatePart.PreviousPressure] = Noise(edge),
        };
        var problem = new DiscreteProblem
        {
            Nx = nx,
            Ny = ny,
            Air = air,
            Edge = new EdgeRule(
                edge, Normal: 0.22f, Along: 0.07f, Slope: 0.03f, Drag: 0.02f, Leak: 0.01f, Corner: 0.38f),
            Viscosity = terms.HasFlag(Terms.Viscosity) ? 0.02f : 0,
            Receivers = Many(receivers, () => NewPatch(nx)),
            Sources = terms.HasFlag(Terms.Taps) ? Many(Patches, () => NewPatch(Cluttered)) : [],
            InjectionsPerStep = terms.HasFlag(Terms.Taps) ? TapsPerStep : 0,
            SpecialCells = SpecialCells(terms, air),
            ImpedanceCells = terms.HasFlag(Terms.Branches) ? ImpedanceCells(margin: edge == EdgeKind.Zero ? 1 : 2) : [],
            Impedances = terms.HasFlag(Terms.Branches) ? [NewBank(RlcBranches.Branches), NewBank(3)] : [],
            Stretch = terms.HasFlag(Terms.Pml) ? NewStretch() : null,
        };
        SourceInjection[] injections = Many(steps * problem.InjectionsPerStep, () =>
            new SourceInjection(Below(Patches), Between(-1, 1)));
        return new Trial(problem, steps, injections) { Start = start };
    }

    /// <summary>
    /// Walls and sources lie left of this column, or by the right edge. The rest is left to the fast paths.
    /// </summary>
    private int Cluttered => Math.Max(Math.Min(nx, 12), nx / 3);

    private static T[] Many<T>(int count, Func<T> next) => [.. Enumerable.Range(0, count).Select(_ => next())];

    private int Below(int limit) => (int)random.Next((uint)limit);

    private float Between(float min, float max) => min + ((max - min) * Below(1 << 24) / (1 << 24));

    private IEnumerable<(int X, int Y)> ClutteredCells(int margin) =>
        from y in Enumerable.Range(margin, ny - (2 * margin))
        from x in Enumerable.Range(margin, nx - (2 * margin))
        where x < Cluttered || x > nx - 5
        select (x, y);

    private float[] Noise(EdgeKind edge)
    {
        bool OnRing(int cell) => cell % nx == 0 || cell % nx == nx - 1 || cell < nx || cell >= nx * (ny - 1);
        float[] noise = Many(nx * ny, () => Between(-1, 1));
        return [.. noise.Select((value, cell) => edge == EdgeKind.Zero && OnRing(cell) ? 0 : value)];
    }

    /// <summary>A ragged patch left of a column, with some empty rows.</summary>
    private Patch NewPatch(int right)
    {
        int width = 1 + Below(Math.Min(right - 2, 20));
        int height = 1 + Below(Math.Min(ny - 2, 9));
        int left = 1 + Below(right - 1 - width);
        var runs = new PatchRun[height];
        int offset = 0;
        for (int row = 0; row < height; row++)
        {
            int length = row == height / 2 ? width : Below(width + 1);
            runs[row] = new PatchRun(left + Below(width - Math.Max(1, length) + 1), length, offset);
            offset += length;
        }

        return new Patch(1 + Below(ny - 1 - height), runs, Many(offset, () => Between(-1, 1)));
    }

    private SpecialCell[] SpecialCells(Terms terms, CellRule air)
    {
        Dictionary<(int X, int Y), CellRule> rules = [];
        void Close(int x, int y, Faces face)
        {
            if (x < nx - 1 && y < ny - 1)
            {
                CellRule rule = rules.GetValueOrDefault((x, y), air);
                rules[(x, y)] = rule with { Closed = rule.Closed | face, Keep = Between(0.8f, 1) };
            }
        }

        foreach ((int x, int y) in ClutteredCells(1).Where(cell => terms.HasFlag(Terms.Media) && cell.Y % 5 < 3))
        {
            rules[(x, y)] = new CellRule(air.Gain * Between(0.3f, 1), Between(0.9f, 1), Between(0, 0.05f));
        }

        foreach ((int x, int y) in ClutteredCells(1).Where(_ => terms.HasFlag(Terms.Surfaces) && Below(3) == 0))
        {
            bool upright = Below(2) == 0;
            Close(x, y, upright ? Faces.East : Faces.North);
            Close(upright ? x + 1 : x, upright ? y : y + 1, upright ? Faces.West : Faces.South);
        }

        return
        [
            .. rules.OrderBy(entry => (entry.Key.Y, entry.Key.X))
                .Select(entry => new SpecialCell(entry.Key.X, entry.Key.Y, entry.Value)),
        ];
    }

    private ImpedanceCell[] ImpedanceCells(int margin) =>
    [
        .. ClutteredCells(margin).Where(_ => Below(4) == 0)
            .Select(cell => new ImpedanceCell(cell.X, cell.Y, Below(2), Between(0.02f, 0.05f))),
    ];

    private RlcBranches NewBank(int used)
    {
        float[] Values(float min, float max) =>
            [.. Many(used, () => Between(min, max)), .. new float[RlcBranches.Branches - used]];
        return new RlcBranches(Values(0.4f, 0.7f), Values(0.05f, 0.2f), Values(0.1f, 0.5f), Values(0.2f, 1));
    }

    private StretchProfile NewStretch()
    {
        int cells = Math.Clamp(Math.Min(nx, ny) / 6, 2, 10);
        CpmlCoefficients Memory() => new(Between(0.2f, 0.3f), Between(0.02f, 0.1f));
        return new StretchProfile(Many(2 * cells, () => new StretchCell(Memory(), Memory(), Memory())));
    }
}
