using Fdtd.Core.Description;

namespace Fdtd.Core.Geometry.Fitted;

/// <summary>The pressure at a node, for one connected part of the air in the four elements round it.</summary>
/// <remarks>
/// A node beside a thin wall has one for each side. The first lives in the grid; the others are twins.
/// </remarks>
internal sealed class Unknown(int x, int y)
{
    public int X => x;

    public int Y => y;

    /// <summary>The pieces that use it, each with the corner at which it stands.</summary>
    public List<(Piece Piece, int Corner)> Uses { get; } = [];

    /// <summary>Its number among the twins; −1 for the node's first unknown.</summary>
    public int Twin { get; set; } = -1;

    /// <summary>The air that it stands for, in cells.</summary>
    public double Volume { get; set; }

    public bool IsTurning => Uses.Exists(use => use.Piece.IsTurning);
}

/// <summary>The air of a compartment as bilinear elements that walls cut, with the unknowns at their nodes.</summary>
/// <remarks>Only the nodes and elements that are asked for take memory. All others are plain air, or solid.</remarks>
internal sealed class CutMesh
{
    private readonly CutElements air;
    private readonly Dictionary<long, Piece[]> wholeElements = [];
    private readonly Dictionary<long, Unknown[]> nodes = [];

    public CutMesh(int nx, int ny, CutElements air)
    {
        (Nx, Ny, this.air) = (nx, ny, air);
        foreach (Cell element in air.Elements)
        {
            AddCornersOf(element.X, element.Y);
        }
    }

    public int Nx { get; }

    public int Ny { get; }

    /// <summary>The nodes that have been added, as y · Nx + x, with their unknowns. One in a solid has none.</summary>
    public IReadOnlyDictionary<long, Unknown[]> Nodes => nodes;

    /// <summary>Whether a node itself stands in the air.</summary>
    public bool IsAir(int x, int y) => air.HoldsNode(x, y);

    /// <summary>Null for a node that has not been added.</summary>
    public Unknown[]? UnknownsAt(int x, int y) => nodes.GetValueOrDefault(((long)y * Nx) + x);

    /// <summary>The pieces of an element, whose corners are added so that the pieces may be changed.</summary>
    public Piece[] AddCornersOf(int x, int y)
    {
        for (int corner = 0; corner < 4; corner++)
        {
            AddNode(x + (corner & 1), y + (corner >> 1));
        }

        return PiecesAt(x, y);
    }

    public Unknown[] AddNode(int x, int y)
    {
        long key = ((long)y * Nx) + x;
        return nodes.TryGetValue(key, out Unknown[]? unknowns) ? unknowns : nodes[key] = Connect(x, y);
    }

    /// <summary>The piece that holds a point, or else the nearest in its element. It changes nothing.</summary>
    public Piece? PieceAt(Point at)
    {
        (int x, int y) = (Math.Clamp((int)at.X, 0, Nx - 2), Math.Clamp((int)at.Y, 0, Ny - 2));
        if ((air.PiecesAt(x, y) ?? wholeElements.GetValueOrDefault(((long)y * Nx) + x)) is not { } pieces)
        {
            return IsAir(x, y) ? Piece.Whole(x, y) : null;
        }

        Point local = at - new Point(x, y);
        return pieces.Length == 1 ? pieces[0] : pieces.MinBy(piece => WallOutline.Contains([.. piece.Outline!], local)
            ? 0
            : piece.Walls.Min(wall => wall.DistanceTo(local)));
    }

    private Piece[] PiecesAt(int x, int y)
    {
        if (x < 0 || y < 0 || x >= Nx - 1 || y >= Ny - 1)
        {
            return [];
        }

        long key = ((long)y * Nx) + x;
        return air.PiecesAt(x, y) ?? wholeElements.GetValueOrDefault(key)
            ?? (IsAir(x, y) ? wholeElements[key] = [Piece.Whole(x, y)] : []);
    }

    /// <summary>Groups the pieces round a node by whether air joins them within its four elements.</summary>
    private Unknown[] Connect(int x, int y)
    {
        List<(Piece Piece, int Corner)> uses = new(4);
        for (int corner = 3; corner >= 0; corner--)
        {
            foreach (Piece piece in PiecesAt(x - (corner & 1), y - (corner >> 1)))
            {
                uses.Add((piece, corner));
            }
        }

        Span<int> group = new int[uses.Count];
        for (int i = 0; i < uses.Count; i++)
        {
            group[i] = i;
            for (int j = 0; j < i; j++)
            {
                // Corners that differ in one bit belong to elements that share a side.
                if ((uses[i].Corner ^ uses[j].Corner) != 3 && uses[i].Corner != uses[j].Corner
                    && uses[j].Piece.Meets(uses[i].Piece))
                {
                    group[..(i + 1)].Replace(group[j], group[i]);
                }
            }
        }

        List<Unknown> unknowns = new(2);
        for (int i = 0; i < uses.Count; i++)
        {
            (Piece piece, int corner) = uses[i];
            int first = group.IndexOf(group[i]);
            Unknown unknown = first == i ? new Unknown(x, y) : uses[first].Piece.Unknowns[uses[first].Corner]!;
            (piece.Unknowns[corner] = unknown).Uses.Add(uses[i]);
            if (first == i)
            {
                unknowns.Add(unknown);
            }
        }

        // The unknown on the node's own side comes first, so that the grid holds the pressure that a picture should
        // show.
        return unknowns.Count < 2 ? [.. unknowns] : [.. unknowns.OrderByDescending(unknown => unknown.Uses.Sum(
            use => use.Piece.Share(use.Corner) + (use.Piece.Holds(use.Corner) ? 1 : 0)))];
    }
}
