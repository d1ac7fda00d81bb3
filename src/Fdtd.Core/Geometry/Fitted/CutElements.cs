using Fdtd.Core.Description;

namespace Fdtd.Core.Geometry.Fitted;

/// <summary>Cuts a region into the pieces that lie in each element of a grid.</summary>
/// <remarks>
/// Each contour is walked through the grid once, which leaves chains that enter and leave the elements. In an element,
/// a piece's outline follows a chain, then the rim counter-clockwise to the next chain, and so on until it closes.
/// </remarks>
internal sealed class CutElements
{
    /// <summary>The moments of a smaller piece would be lost in rounding.</summary>
    private const double MinArea = 1e-10;

    private static readonly Point[] Rim = [new(0, 0), new(1, 0), new(1, 1), new(0, 1)];

    private readonly int nx;
    private readonly int ny;
    private readonly bool isOutside;
    private readonly Dictionary<long, Piece[]> cut = [];

    /// <summary>For each row of nodes, the rising x at which the contours cross it.</summary>
    private readonly List<double>?[] crossings;

    /// <param name="nx">The columns of nodes.</param>
    /// <param name="ny">The rows of nodes.</param>
    /// <param name="contours">
    /// Closed, in cells, with the region on their left. They do not cross, and no vertex lies on a grid line.
    /// </param>
    /// <param name="isOutside">Whether the region is the outside of the contours, and so has no end.</param>
    public CutElements(int nx, int ny, IEnumerable<Point[]> contours, bool isOutside = false)
    {
        (this.nx, this.ny, this.isOutside) = (nx, ny, isOutside);
        crossings = new List<double>[ny];
        Dictionary<long, List<Chain>> chains = [];
        foreach (Point[] contour in contours)
        {
            Walk(contour, chains);
        }

        Array.ForEach(crossings, row => row?.Sort());
        foreach ((long key, List<Chain> inElement) in chains)
        {
            cut[key] = Trace((int)(key % nx), (int)(key / nx), inElement);
        }
    }

    /// <summary>The lower left nodes of the elements that a contour passes through.</summary>
    public IEnumerable<Cell> Elements => cut.Keys.Select(key => new Cell((int)(key % nx), (int)(key / nx)));

    /// <summary>Null for an element that no contour passes through: it is wholly inside or outside.</summary>
    public Piece[]? PiecesAt(int x, int y) => cut.GetValueOrDefault(((long)y * nx) + x);

    public bool HoldsNode(int x, int y) =>
        crossings[y] is { } row && (~row.BinarySearch(x) & 1) == 1 ? !isOutside : isOutside;

    /// <summary>The columns of a row's nodes that are inside the contours.</summary>
    public IEnumerable<int> NodesInside(int y)
    {
        for (int i = 0; crossings[y] is { } row && i + 1 < row.Count; i += 2)
        {
            for (int x = Math.Max(0, (int)Math.Ceiling(row[i])); x < Math.Min(nx, row[i + 1]); x++)
            {
                yield return x;
            }
        }
    }

    private static double RimDistance(Point point) =>
        point.Y == 0 ? point.X : point.X == 1 ? 1 + point.Y : point.Y == 1 ? 3 - point.X : 4 - point.Y;

    private static void AddWalls(Piece piece, List<Point> points)
    {
        for (int i = 1; i < points.Count; i++)
        {
            piece.Walls.Add(new Segment(points[i - 1], points[i]));
        }
    }

    /// <summary>Follows chains and rim from one chain until the outline closes.</summary>
    private static Piece Close(int x, int y, Chain chain, List<Chain> chains)
    {
        var piece = new Piece(x, y) { Outline = [], Openings = [] };
        while (!chain.IsUsed)
        {
            chain.IsUsed = true;
            piece.Outline.AddRange(chain.Points);
            AddWalls(piece, chain.Points);
            double from = RimDistance(chain.Points[^1]);
            double gap = double.MaxValue;
            foreach (Chain other in chains)
            {
                double ahead = RimDistance(other.Points[0]) - from;
                ahead += ahead < 0 ? 4 : 0;
                (chain, gap) = !other.IsIsland && ahead < gap ? (other, ahead) : (chain, gap);
            }

            double to = from + gap;
            for (int corner = (int)from + 1; corner < to; from = corner++)
            {
                piece.Openings.Add((from % 4, ((corner - 1) % 4) + 1));
                piece.Outline.Add(Rim[corner % 4]);
            }

            piece.Openings.Add((from % 4, (from % 4) + (to - from)));
        }

        piece.AddMoments(piece.Outline);
        return piece;
    }

    private void Walk(Point[] contour, Dictionary<long, List<Chain>> chains)
    {
        (int x, int y) = ((int)Math.Floor(contour[0].X), (int)Math.Floor(contour[0].Y));
        var first = new Chain(contour[0] - new Point(x, y));
        Chain chain = first;
        for (int i = 0; i < contour.Length; i++)
        {
            var edge = new Segment(contour[i], contour[(i + 1) % contour.Length]);
            (int endX, int endY) = ((int)Math.Floor(edge.To.X), (int)Math.Floor(edge.To.Y));
            while (x != endX || y != endY)
            {
                (int right, int up) = (endX > x ? 1 : 0, endY > y ? 1 : 0);
                double toSide = x == endX ? double.MaxValue : (x + right - edge.From.X) / edge.Along.X;
                double toRow = y == endY ? double.MaxValue : (y + up - edge.From.Y) / edge.Along.Y;
                Point at = edge.At(Math.Min(toSide, toRow)) - new Point(x, y);
                Point exit = toSide < toRow ? new(right, OffCorners(at.Y)) : new(OffCorners(at.X), up);
                chain.Points.Add(exit);
                Keep(chain);
                if (toSide >= toRow && y + up >= 0 && y + up < ny)
                {
                    (crossings[y + up] ??= []).Add(x + exit.X);
                }

                (int stepX, int stepY) = toSide < toRow ? ((2 * right) - 1, 0) : (0, (2 * up) - 1);
                (x, y) = (x + stepX, y + stepY);
                chain = new Chain(exit - new Point(stepX, stepY));
            }

            chain.Points.Add(edge.To - new Point(x, y));
        }

        if (chain == first)
        {
            first.IsIsland = true;
            Keep(first);
        }
        else
        {
            first.Points.InsertRange(0, chain.Points[..^1]);
        }

        static double OffCorners(double share) => Math.Clamp(share, 1e-9, 1 - 1e-9);

        void Keep(Chain done)
        {
            if (x >= 0 && y >= 0 && x < nx - 1 && y < ny - 1)
            {
                chains.TryAdd(((long)y * nx) + x, []);
                chains[((long)y * nx) + x].Add(done);
            }
        }
    }

    private Piece[] Trace(int x, int y, List<Chain> chains)
    {
        List<Piece> pieces = [];
        foreach (Chain chain in chains)
        {
            if (!chain.IsIsland && !chain.IsUsed)
            {
                pieces.Add(Close(x, y, chain, chains));
            }
        }

        if (pieces.Count == 0 && HoldsNode(x, y))
        {
            pieces.Add(new Piece(x, y) { Outline = [.. Rim] });
            pieces[0].AddMoments([.. Rim]);
        }

        // A contour within one element is a hole in a piece, or else a pocket that nothing can reach or leave.
        List<Chain> islands = chains.FindAll(chain => chain.IsIsland);
        foreach (Chain island in islands)
        {
            Point at = island.Points[0];
            if (!islands.Exists(other => other != island && WallOutline.Contains([.. other.Points], at))
                && pieces.Find(piece => WallOutline.Contains([.. piece.Outline!], at)) is { } holder)
            {
                holder.AddMoments(island.Points);
                AddWalls(holder, island.Points);
            }
        }

        return [.. pieces.FindAll(piece => piece.Area > MinArea)];
    }

    /// <summary>
    /// A contour's way through one element, from rim to rim, or all of a contour that stays inside it.
    /// </summary>
    private sealed class Chain(Point start)
    {
        public List<Point> Points { get; } = [start];

        public bool IsIsland { get; set; }

        public bool IsUsed { get; set; }
    }
}
