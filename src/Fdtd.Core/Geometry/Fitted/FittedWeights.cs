using System.Collections.Concurrent;
using Fdtd.Core.Description;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Geometry.Fitted;

/// <summary>Spreads a point near a wall over the unknowns on its own side, by a <see cref="MomentFit"/>.</summary>
/// <remarks>
/// An unknown counts by its volume, and by whether it is in view of the four unknowns round the point. Those four are
/// blended bilinearly, so the weights change continuously as a source moves past a corner.
/// </remarks>
internal sealed class FittedWeights(Grid grid, AirRegion air, CutMesh mesh, DiscreteProblem problem)
    : InterpolationWeights(grid)
{
    private readonly Cell[] meshNodes =
        [.. mesh.Nodes.Keys.Order().Select(key => new Cell((int)(key % grid.Nx), (int)(key / grid.Nx)))];

    private readonly ConcurrentDictionary<Node, Node[]> views = [];

    public override Cell? CellFor(Point position)
    {
        Point at = Grid.InCells(position);
        return mesh.PieceAt(air.WithinFrame(at)) is not { } piece ? null : Enumerable.Range(0, 4)
            .Select(corner => NodeAt(piece, corner))
            .Where(node => Grid.IsInsideRing(node.X, node.Y))
            .OrderBy(node => (new Point(node.X, node.Y) - at).Length / (node.Unknown?.Volume ?? 1))
            .Select(node => (Cell?)CellOf(node))
            .FirstOrDefault();
    }

    protected override void ApplyGains(int x, int y, Span<float> weights)
    {
        SpecialNode[] nodes = problem.Fitted!.Nodes;
        int next = FirstFrom(nodes, node => new Cell(problem.ColumnOf(node), node.Y), x, y);
        for (int i = 0; i < weights.Length; i++)
        {
            bool isSpecial = next < nodes.Length && nodes[next].Y == y && problem.ColumnOf(nodes[next]) == x + i;
            weights[i] *= FittedOperator.WeightScale * (isSpecial ? nodes[next++].Rule.Update : problem.Air).Gain;
        }
    }

    protected override bool IsClear(Cell lowerLeft)
    {
        for (int y = lowerLeft.Y; y < lowerLeft.Y + Width; y++)
        {
            int next = FirstFrom(meshNodes, cell => cell, lowerLeft.X, y);
            if (next < meshNodes.Length && meshNodes[next].Y == y && meshNodes[next].X < lowerLeft.X + Width)
            {
                return false;
            }
        }

        return true;
    }

    protected override void AddNearWall(
        PatchBuilder box, Point position, Cell lowerLeft, ReadOnlySpan<double> sinc, bool isDipole, TurningView? beside)
    {
        Point at = Grid.InCells(position);
        if (mesh.PieceAt(air.WithinFrame(at)) is not { } piece)
        {
            return;
        }

        var local = new Point(Math.Clamp(at.X - piece.X, 0, 1), Math.Clamp(at.Y - piece.Y, 0, 1));
        Dictionary<Node, double> visibility = new(Width * Width);
        for (int corner = 0; corner < 4; corner++)
        {
            foreach (Node node in views.GetOrAdd(NodeAt(piece, corner), ViewFrom))
            {
                visibility[node] = visibility.GetValueOrDefault(node) + Piece.Shape(corner, local);
            }
        }

        List<Sample> samples = new(visibility.Count);
        foreach ((Node node, double share) in visibility)
        {
            var place = new Cell(node.X - lowerLeft.X, node.Y - lowerLeft.Y);
            if (place is { X: >= 0 and < Width, Y: >= 0 and < Width } && Grid.IsInsideRing(node.X, node.Y))
            {
                (double volume, double seen) = beside?.Invoke(at, new Cell(node.X, node.Y)) ?? (1, 1);
                volume = Math.Max(volume, TurningZone.Floor);
                double trust = share * seen * volume * Math.Min(1, node.Unknown?.Volume ?? 1);
                samples.Add(new Sample(CellOf(node), place, trust) { TurningVolume = volume });
            }
        }

        MomentFit.Spread(box, at - new Point(lowerLeft.X, lowerLeft.Y), sinc, samples);
    }

    private static Node NodeAt(Piece piece, int corner) =>
        new(piece.X + (corner & 1), piece.Y + (corner >> 1), piece.Unknowns[corner]);

    private Cell CellOf(Node node) => new(node.Unknown is { Twin: >= 0 } twin ? Grid.Nx + twin.Twin : node.X, node.Y);

    /// <summary>
    /// The unknowns that can be reached by steps that all lead away from the start. No such path goes round a wall's
    /// end and back along its other side.
    /// </summary>
    private Node[] ViewFrom(Node start)
    {
        List<Node> found = [start];
        HashSet<Node> seen = [start];
        for (int i = 0; i < found.Count; i++)
        {
            Node from = found[i];
            foreach (Node to in Neighbours(from))
            {
                (int dx, int dy) = (Math.Abs(to.X - start.X), Math.Abs(to.Y - start.Y));
                if (dx + dy > Math.Abs(from.X - start.X) + Math.Abs(from.Y - start.Y)
                    && Math.Max(dx, dy) <= WindowedSinc.HalfWidth && seen.Add(to))
                {
                    found.Add(to);
                }
            }
        }

        return [.. found];
    }

    private IEnumerable<Node> Neighbours(Node node)
    {
        IEnumerable<(Piece Piece, int Corner)> uses = node.Unknown?.Uses
            ?? (Grid.IsInsideRing(node.X, node.Y) ? [WholeElement(0), WholeElement(3)] : []);
        return uses.SelectMany(use => (Node[])[NodeAt(use.Piece, use.Corner ^ 1), NodeAt(use.Piece, use.Corner ^ 2)]);

        (Piece, int) WholeElement(int corner) =>
            (mesh.PieceAt(new Point(node.X + 0.5 - (corner & 1), node.Y + 0.5 - (corner >> 1)))!, corner);
    }

    /// <summary>One unknown of a node; null for plain air.</summary>
    private readonly record struct Node(int X, int Y, Unknown? Unknown);
}
