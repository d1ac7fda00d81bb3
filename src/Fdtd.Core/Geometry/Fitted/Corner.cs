using Fdtd.Core.Description;

namespace Fdtd.Core.Geometry.Fitted;

/// <summary>
/// A place where the air bends round a wall, so that the flow is singular: one vertex, or two so close together that
/// the grid sees them as one, as at the end of a thin board. All is in cells, with the air on the left.
/// </summary>
/// <param name="First">The vertex that the outline reaches first.</param>
/// <param name="Last">The vertex that it leaves by. For a single vertex this has the same place and no turn.</param>
/// <param name="Outgoing">The unit vector along which the outline leaves.</param>
internal sealed record Corner(Vertex First, Vertex Last, Point Outgoing)
{
    /// <summary>Vertices further apart than this are corrected each on its own.</summary>
    private const double MaxWidthCells = 2;

    /// <summary>The error of a bend goes with the square of its angle, and is negligible below this one.</summary>
    private const double MinTurnRadians = 0.3;

    /// <summary>Turns that differ by less are equal but for rounding, as those of a circle's chords are.</summary>
    private const double SameTurnRadians = 1e-3;

    private const double SharpCells = 1.5;

    public double TurnRadians => First.TurnRadians + Last.TurnRadians;

    public double Width => (Last.At - First.At).Length;

    public Point Middle => 0.5 * (First.At + Last.At);

    /// <summary>The unit vector that points away from the wall, half way round the air.</summary>
    public Point Ahead => Outgoing.Turned(Point.Polar(1, (Math.PI + TurnRadians) / 2));

    /// <summary>How far a sheet of no thickness is drawn on ahead of the corner.</summary>
    /// <remarks>
    /// The nodes round a thin wall's end serve both of its sides, which shortens the wall by up to a cell. The sheet
    /// makes up for that, and leaves the correction of the corner little to do.
    /// </remarks>
    public double Extension { get; init; }

    /// <summary>
    /// Whether the wall is still so thin a cell behind the corner that one node reaches both of its sides.
    /// </summary>
    public bool IsSharp => Width + (2 / Math.Tan(Math.Max(TurnRadians, 0.1) / 2)) < SharpCells;

    public static IEnumerable<Corner> Of(Contour contour) =>
        Groups(contour).Select(group => Of(contour, group.First, group.Last)).OfType<Corner>();

    /// <summary>The corner that a run of vertices makes; null if it is too slight to need a correction.</summary>
    private static Corner? Of(Contour contour, int first, int last)
    {
        double[] turns = [.. Enumerable.Range(first, last - first + 1).Select(i => contour[i].TurnRadians)];
        double turn = Math.Min(turns.Sum(), Math.PI);
        if (turns.Sum(t => Math.Max(t, 0)) < MinTurnRadians || turn < -MinTurnRadians)
        {
            return null;
        }

        // The slight bends of a curved face may be part of the run, but they do not say where the corner is.
        Point outgoing = contour[last + 1].At - contour[last].At;
        int sharpest = first + Array.FindIndex(turns, each => each > turns.Max() - SameTurnRadians);
        for (double left = 0; first < sharpest && (left += Math.Abs(contour[first].TurnRadians)) < MinTurnRadians;)
        {
            first++;
        }

        for (double left = 0; last > sharpest && (left += Math.Abs(contour[last].TurnRadians)) < MinTurnRadians;)
        {
            last--;
        }

        // Between the first and the last vertex, the outline is taken to be straight.
        Point chord = contour[last].At - contour[first].At;
        double lastTurn = first == last ? 0 : Math.Atan2(outgoing.Cross(chord), outgoing.Dot(chord));
        if (Math.Max(Math.Abs(lastTurn), Math.Abs(turn - lastTurn)) > 0.9 * Math.PI)
        {
            (first, last, lastTurn) = (sharpest, sharpest, 0);
        }

        return new Corner(
            new Vertex(contour[first].At, turn - lastTurn), new Vertex(contour[last].At, lastTurn),
            1 / outgoing.Length * outgoing);
    }

    /// <summary>
    /// Joins neighbouring vertices, the sharp and close ones first, while they stay close and turn no more than back.
    /// </summary>
    private static IEnumerable<(int First, int Last)> Groups(Contour contour)
    {
        int count = contour.Vertices.Length;

        // Each vertex at an end of a group knows how many the group holds, and how far it turns.
        var sizes = new int[count];
        Array.Fill(sizes, 1);
        double[] turns = Array.ConvertAll(contour.Vertices, vertex => vertex.TurnRadians);
        var isJoinedToNext = new bool[count];

        // The chords of a circle tie. Their places decide, since rounding decides where the outline starts.
        foreach (int i in Enumerable.Range(0, count).OrderBy(i =>
            (IsSlight(i) || IsSlight(i + 1), Math.Round(Span(i, i + 1), 3), contour[i].At.Dot(new Point(1, Math.PI)))))
        {
            int next = (i + 1) % count;
            (int size, double turn) = (sizes[i] + sizes[next], turns[i] + turns[next]);
            int first = (i - sizes[i] + 1 + count) % count;
            if (size < count && Span(first, first + size - 1) <= MaxWidthCells && Span(i, next) <= MaxWidthCells
                && turn <= Math.PI + 0.05)
            {
                int last = (first + size - 1) % count;
                (sizes[first], sizes[last], turns[first], turns[last]) = (size, size, turn, turn);
                isJoinedToNext[i] = true;
            }
        }

        return Enumerable.Range(0, count > 1 ? count : 0)
            .Where(i => !isJoinedToNext[(i + count - 1) % count])
            .Select(i => (i, i + sizes[i] - 1));

        bool IsSlight(int i) => Math.Abs(contour[i].TurnRadians) < MinTurnRadians;

        double Span(int from, int to) => (contour[to].At - contour[from].At).Length;
    }
}
