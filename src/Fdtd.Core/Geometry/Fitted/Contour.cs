using Fdtd.Core.Description;

namespace Fdtd.Core.Geometry.Fitted;

/// <summary>A vertex of the air's outline.</summary>
/// <param name="At">In cells.</param>
/// <param name="TurnRadians">The angle that the air spans there, less π. It is π at the end of a thin wall.</param>
internal readonly record struct Vertex(Point At, double TurnRadians);

/// <summary>A closed outline in cells, with the air on its left.</summary>
internal sealed class Contour
{
    /// <summary>
    /// Vertices closer than this are one: the two at a thin wall's end, or the steps where walls join.
    /// </summary>
    public const double SameVertexCells = 1e-3;

    /// <summary>Where two skins overlap along one face, they leave vertices that turn by less than this.</summary>
    private const double StraightRadians = 1e-3;

    public Contour(Point[] points)
    {
        Points = points;
        int count = points.Length;
        for (int i = 0; i < count; i++)
        {
            Area += (points[i] - points[0]).Cross(points[(i + 1) % count] - points[0]) / 2;
            Length += Edge(i).Length;
        }

        List<Vertex> vertices = [];
        int start = Enumerable.Range(0, count).MaxBy(i => Edge(i).Length);
        for (int i = start, merged = 0; i < start + count; i++)
        {
            var vertex = new Vertex(
                points[(i + 1) % count], Math.Atan2(Edge(i + 1).Cross(Edge(i)), Edge(i + 1).Dot(Edge(i))));
            merged = i > start && Edge(i).Length < SameVertexCells ? merged + 1 : 1;
            if (merged == 1)
            {
                vertices.Add(vertex);
            }
            else
            {
                (Point mean, double turn) = vertices[^1];
                vertices[^1] = new Vertex(mean + (1.0 / merged * (vertex.At - mean)), turn + vertex.TurnRadians);
            }
        }

        Vertices =
            [.. vertices.Where(vertex => Math.Abs(vertex.TurnRadians) > StraightRadians).DefaultIfEmpty(vertices[0])];

        Point Edge(int i) => points[(i + 1) % count] - points[i % count];
    }

    /// <summary>Exactly as the elements are cut.</summary>
    public Point[] Points { get; }

    /// <summary>The same outline without its microscopic edges and turns.</summary>
    public Vertex[] Vertices { get; }

    /// <summary>Positive round air, and negative round a solid.</summary>
    public double Area { get; }

    public double Length { get; }

    /// <summary>A vertex by an index that may be negative or past the end.</summary>
    public Vertex this[int index] => Vertices[((index % Vertices.Length) + Vertices.Length) % Vertices.Length];
}
