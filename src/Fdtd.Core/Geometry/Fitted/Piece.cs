using Fdtd.Core.Description;

namespace Fdtd.Core.Geometry.Fitted;

/// <summary>
/// One connected part of the air in an element, which is the square between four nodes. Lengths are in cells from the
/// element's lower left node, and corners are numbered 0 to 3 as x + 2y.
/// </summary>
/// <remarks>
/// The pressure in it is bilinear. Its stiffness is ∫ |∇p|² + a q² / 6 over its area a, with
/// q = p₀ − p₁ − p₂ + p₃. For a whole element the second term makes the nine-point Laplacian isotropic.
/// </remarks>
internal sealed class Piece(int x, int y)
{
    private static readonly List<(double, double)> WholeRim = [(0, 1), (1, 2), (2, 3), (3, 4)];

    private double momentX, momentY, momentXX, momentYY, momentXY;

    /// <summary>The element's lower left node.</summary>
    public int X => x;

    public int Y => y;

    public double Area { get; private set; }

    /// <summary>Counter-clockwise; null for a whole element.</summary>
    public List<Point>? Outline { get; init; }

    /// <summary>The parts of its outline that are wall.</summary>
    public List<Segment> Walls { get; } = [];

    /// <summary>
    /// The parts of the element's rim through which it meets its neighbours, as distances counter-clockwise from
    /// corner 0. None goes round a corner.
    /// </summary>
    public List<(double From, double To)> Openings { get; init; } = WholeRim;

    /// <summary>The unknown at each corner; null until that node has been looked at, and so for plain air.</summary>
    public Unknown?[] Unknowns { get; } = new Unknown?[4];

    /// <summary>The factors on its stiffness along x and along y, by which a corner nearby is corrected.</summary>
    public Point Scale { get; set; } = new(1, 1);

    /// <summary>The element's true size. It differs from one cell only beside a p = 0 edge.</summary>
    public Point Size { get; set; } = new(1, 1);

    /// <summary>Whether turning walls weight it. Its stiffness is then no part of its nodes' own links.</summary>
    public bool IsTurning { get; set; }

    public bool IsPlain => Outline is null && Scale == new Point(1, 1) && Size == new Point(1, 1);

    public Point Centroid => new(x + (momentX / Area), y + (momentY / Area));

    public static Piece Whole(int x, int y) =>
        new(x, y) { Area = 1, momentX = 0.5, momentY = 0.5, momentXX = 1.0 / 3, momentYY = 1.0 / 3, momentXY = 0.25 };

    /// <summary>The bilinear function that is 1 at a corner and 0 at the other three.</summary>
    public static double Shape(int corner, Point at) =>
        ((corner & 1) == 0 ? 1 - at.X : at.X) * (corner < 2 ? 1 - at.Y : at.Y);

    /// <summary>Adds a polygon's moments, by Green's theorem. A clockwise polygon is a hole.</summary>
    public void AddMoments(List<Point> polygon)
    {
        Point a = polygon[^1];
        foreach (Point b in polygon)
        {
            double cross = a.Cross(b);
            Area += cross / 2;
            momentX += cross * (a.X + b.X) / 6;
            momentY += cross * (a.Y + b.Y) / 6;
            momentXX += cross * ((a.X * a.X) + (a.X * b.X) + (b.X * b.X)) / 12;
            momentYY += cross * ((a.Y * a.Y) + (a.Y * b.Y) + (b.Y * b.Y)) / 12;
            momentXY += cross * ((a.X * b.Y) + (b.X * a.Y) + (2 * ((a.X * a.Y) + (b.X * b.Y)))) / 24;
            a = b;
        }
    }

    /// <summary>∫ <see cref="Shape"/> over the piece.</summary>
    public double Share(int corner) => Math.Max(0, corner switch
    {
        0 => Area - momentX - momentY + momentXY,
        1 => momentX - momentXY,
        2 => momentY - momentXY,
        _ => momentXY,
    });

    /// <summary>The part of the stiffness between two corners that comes from ∂p/∂x.</summary>
    public double StiffnessX(int i, int j) =>
        (((i ^ j) & 1) == 0 ? Scale.X : -Scale.X) * Size.Y / Size.X * Overlap(i >> 1, j >> 1, momentY, momentYY);

    /// <summary>The part that comes from ∂p/∂y.</summary>
    public double StiffnessY(int i, int j) =>
        (((i ^ j) & 2) == 0 ? Scale.Y : -Scale.Y) * Size.X / Size.Y * Overlap(i & 1, j & 1, momentX, momentXX);

    public double Stiffness(int i, int j) => StiffnessX(i, j) + StiffnessY(i, j);

    /// <summary>Whether the node at a corner stands in this piece, and not in a wall or behind one.</summary>
    public bool Holds(int corner)
    {
        int distance = corner < 2 ? corner : 5 - corner;
        return Openings.Exists(opening => opening.From == distance);
    }

    /// <summary>Whether air joins it to a piece of the element on its right, or of the one above it.</summary>
    public bool Meets(Piece other)
    {
        // The two elements measure their shared side in opposite directions, so the distances add up to a constant.
        (int side, int sum) = other.X > x ? (1, 5) : (2, 3);
        foreach ((double from, double to) in Openings)
        {
            double middle = (from + to) / 2;
            if ((int)middle == side && other.Openings.Exists(o => o.From <= sum - middle && sum - middle <= o.To))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>∫ of the product of two linear functions across the element, plus the isotropic term.</summary>
    private double Overlap(int first, int second, double moment, double squareMoment) =>
        first != second ? moment - squareMoment - (Area / 12)
        : (first == 1 ? squareMoment : Area - (2 * moment) + squareMoment) + (Area / 12);
}
