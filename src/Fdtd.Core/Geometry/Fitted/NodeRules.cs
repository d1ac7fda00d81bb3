using Fdtd.Core.Description;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Geometry.Fitted;

/// <summary>Works out the coefficients of every node of the fitted scheme that is not plain air.</summary>
/// <remarks>
/// With the volumes V, the mass M = V (c_air / c)², the stiffness K and each node's share B of the walls' admittance:
/// <code>M (p⁺ − 2p + p⁻) + (λ/2) B (p⁺ − p⁻) + λ² (K + K (β/V) K) p = λ² s</code>
/// Every matrix is symmetric and none is negative, so the scheme is reciprocal and can only lose energy.
/// </remarks>
internal sealed class NodeRules
{
    /// <summary>
    /// The first pass takes the flow into a wall for curvature of the field. From about this admittance on, that does
    /// more harm than the pass does good, so it fades out at the nodes of such a wall.
    /// </summary>
    private const double SoftAdmittance = 0.25;

    private readonly Grid grid;
    private readonly CutMesh mesh;
    private readonly NodeMaterials materials;
    private readonly double courant;
    private readonly double pointsPerWavelength;
    private readonly double airLossPerStep;

    /// <summary>The rules of nodes with four whole elements, which are the same all over a medium.</summary>
    private readonly Dictionary<(NodeFill, bool IsStretched, bool IsSecondOrder), NodeRule> uniform = [];

    public NodeRules(
        Scene scene, int compartment, Grid grid, CutMesh mesh, NodeMaterials materials, double airDecayPerSecond)
    {
        (this.grid, this.mesh, this.materials) = (grid, mesh, materials);
        courant = grid.CourantAt(scene.Air.SpeedMetresPerSecond);
        pointsPerWavelength =
            scene.Air.SpeedMetresPerSecond / (scene.Compartments[compartment].MaxFrequencyHz * grid.SpacingMetres);
        airLossPerStep = airDecayPerSecond * grid.TimeStepSeconds;
    }

    public NodeRule Air => Uniform(NodeFill.Air, isStretched: false, isSecondOrder: false);

    public List<ImpedanceCell> ImpedanceCells { get; } = [];

    public double BetaAt(double relativeSpeed) =>
        FourthOrder.Beta(courant * relativeSpeed, pointsPerWavelength * relativeSpeed);

    /// <param name="hasClaytonRing">
    /// The ring's rule knows only one pass, so the nodes beside it leave out the first. That keeps K symmetric.
    /// </param>
    public FittedOperator Build(bool hasClaytonRing)
    {
        List<Cell> cells = [.. SpecialKeys(hasClaytonRing).Order().Select(CellOf)];
        int twins = 0;
        foreach (Cell cell in cells)
        {
            foreach (Unknown twin in mesh.UnknownsAt(cell.X, cell.Y)?.Skip(1) ?? [])
            {
                twin.Twin = twins++;
            }
        }

        List<SpecialNode> nodes = new(cells.Count + twins);
        List<Unknown> twinsOfRow = [];
        for (int i = 0; i < cells.Count; i++)
        {
            (int x, int y) = cells[i];
            Unknown[]? unknowns = mesh.UnknownsAt(x, y);
            bool isSecondOrder = hasClaytonRing && IsBesideRing(x, y);
            nodes.Add(new SpecialNode(x, y, -1, unknowns switch
            {
                [Unknown first, ..] => RuleOf(first, isSecondOrder),
                null when mesh.IsAir(x, y) => Uniform(materials.FillAt(x, y), IsStretched(x, y), isSecondOrder),
                _ => NodeRule.Solid,
            }));
            twinsOfRow.AddRange(unknowns?.Skip(1) ?? []);
            if (i + 1 == cells.Count || cells[i + 1].Y > y)
            {
                nodes.AddRange(twinsOfRow.Select(twin => new SpecialNode(twin.X, y, twin.Twin, RuleOf(twin, false))));
                twinsOfRow.Clear();
            }
        }

        return new FittedOperator(Air.Beta, [.. nodes], twins);
    }

    private static Link[] LinksOf(Unknown unknown, bool isStretched)
    {
        List<(Link Link, double Weight)> links = new(12);
        foreach ((Piece piece, int corner) in unknown.Uses)
        {
            for (int other = 0; other < 4; other++)
            {
                var link = new Link(
                    (other & 1) - (corner & 1), (other >> 1) - (corner >> 1), piece.Unknowns[other]?.Twin ?? -1, 0, 0);
                if (other != corner && !piece.IsTurning)
                {
                    Add(link, (corner & 1) == 0 ? Faces.East : Faces.West, piece.StiffnessX(corner, other));
                    Add(link, corner < 2 ? Faces.North : Faces.South, piece.StiffnessY(corner, other));
                }
            }
        }

        return [.. links.ConvertAll(entry => entry.Link with { Weight = (float)entry.Weight })];

        void Add(Link link, Faces face, double stiffness)
        {
            link = link with { Face = isStretched ? face : Faces.None };
            int index = 0;
            while (index < links.Count && links[index].Link != link)
            {
                index++;
            }

            if (index == links.Count)
            {
                links.Add((link, 0));
            }

            links[index] = (link, links[index].Weight - (FittedOperator.WeightScale * stiffness));
        }
    }

    private Cell CellOf(long key) => new((int)(key % grid.Nx), (int)(key / grid.Nx));

    private bool IsBesideRing(int x, int y) => !grid.IsInsideRing(x - 1, y - 1) || !grid.IsInsideRing(x + 1, y + 1);

    private bool IsStretched(int x, int y) => Math.Min(x, grid.Nx - 1 - x) < grid.LayerCells
        || Math.Min(y, grid.Ny - 1 - y) < grid.LayerCells;

    private HashSet<long> SpecialKeys(bool hasClaytonRing)
    {
        HashSet<long> keys = [];
        foreach (Cell cell in mesh.Nodes.Keys.Select(CellOf))
        {
            // Deeper in, a solid node has only zeros for neighbours and can be stepped as air.
            for (int place = 0; place < 9; place++)
            {
                (int x, int y) = (cell.X + (place % 3) - 1, cell.Y + (place / 3) - 1);
                if (grid.IsInsideRing(x, y) && (place == 4 || !mesh.IsAir(x, y)))
                {
                    Add(x, y);
                }
            }
        }

        foreach (Cell cell in materials.NodesInMedia())
        {
            Add(cell.X, cell.Y);
        }

        for (int y = 1; hasClaytonRing && y < grid.Ny - 1; y++)
        {
            for (int x = 1; x < grid.Nx - 1; x += y == 1 || y == grid.Ny - 2 ? 1 : grid.Nx - 3)
            {
                Add(x, y);
            }
        }

        return keys;

        void Add(int x, int y) => _ = grid.IsInsideRing(x, y) && keys.Add(((long)y * grid.Nx) + x);
    }

    private NodeRule Uniform(NodeFill fill, bool isStretched, bool isSecondOrder)
    {
        if (!uniform.TryGetValue((fill, isStretched, isSecondOrder), out NodeRule? rule))
        {
            var unknown = new Unknown(0, 0) { Volume = 1 };
            unknown.Uses.AddRange(Enumerable.Range(0, 4).Select(corner => (Piece.Whole(0, 0), corner)));
            rule = uniform[(fill, isStretched, isSecondOrder)] = RuleOf(
                unknown, fill, default, isStretched, isSecondOrder);
        }

        return rule;
    }

    private NodeRule RuleOf(Unknown unknown, bool isSecondOrder) => RuleOf(
        unknown, materials.FillOf(unknown), materials.WallsOf(unknown), IsStretched(unknown.X, unknown.Y),
        isSecondOrder);

    private NodeRule RuleOf(Unknown unknown, NodeFill fill, NodeWalls walls, bool isStretched, bool isSecondOrder)
    {
        double localCourant = courant * fill.RelativeSpeed;
        double lossPerAdmittance = localCourant / 2 / unknown.Volume;
        double loss = airLossPerStep + (lossPerAdmittance * walls.Immediate);
        var update = CellRule.Of(
            localCourant * localCourant / (FittedOperator.WeightScale * unknown.Volume), loss, fill.Damping);
        if (walls.Filter is { } filter)
        {
            ImpedanceCells.Add(new ImpedanceCell(
                unknown.Twin < 0 ? unknown.X : grid.Nx + unknown.Twin, unknown.Y, filter.Bank,
                (float)(fill.Damping * lossPerAdmittance * walls.FilterLength / (1 + loss))));
        }

        bool hasFirstPass = !isSecondOrder && !unknown.IsTurning;
        double beta = !hasFirstPass ? 0 : BetaAt(fill.RelativeSpeed) / (FittedOperator.WeightScale * unknown.Volume);
        beta /= 1 + Math.Pow(walls.PeakAdmittance / SoftAdmittance, 2);
        return new NodeRule(
            update with { Leak = update.Leak + (float)(walls.StaticLeak * FittedOperator.WeightScale * update.Gain) },
            (float)beta,
            LinksOf(unknown, isStretched))
        {
            IsTurning = unknown.IsTurning,
        };
    }
}
