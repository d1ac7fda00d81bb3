using Fdtd.Core.Description;

namespace Fdtd.Core.Geometry;

/// <summary>A straight piece of an outline.</summary>
internal readonly record struct Segment(Point From, Point To)
{
    public Point Along => To - From;

    /// <summary>The sine of its angle to the nearer axis.</summary>
    public double SlantSine => Math.Min(Math.Abs(Along.X), Math.Abs(Along.Y)) / Along.Length;

    /// <summary>Where the point nearest to a given one lies: 0 at the start and 1 at the end.</summary>
    public double ShareNearest(Point point) =>
        Along == default ? 0 : Math.Clamp((point - From).Dot(Along) / Along.Dot(Along), 0, 1);

    public Point At(double share) => From + (share * Along);

    public double DistanceTo(Point point) => (point - At(ShareNearest(point))).Length;
}

/// <summary>Finds the segments near a point without looking at all of them, by sorting them into square bins.</summary>
/// <param name="reach">The distance within which <see cref="Near"/> misses no segment.</param>
/// <param name="low">The lower left corner of the region that will be searched.</param>
/// <param name="high">Its upper right corner.</param>
internal sealed class SegmentIndex<T>(double reach, Point low, Point high)
{
    private static readonly List<(Segment, T)> None = [];

    private readonly Dictionary<long, List<(Segment, T)>> bins = [];
    private readonly HashSet<long> touched = [];

    /// <summary>Wide enough that a long segment falls into no more than a few hundred bins.</summary>
    private readonly double binWidth = Math.Max(2 * reach, (high - low).Length / 128);

    public void Add(Segment segment, T value)
    {
        (double first, double last) = (0, 1);
        Trim(segment.From.X, segment.Along.X, low.X - reach, high.X + reach, ref first, ref last);
        Trim(segment.From.Y, segment.Along.Y, low.Y - reach, high.Y + reach, ref first, ref last);
        int pieces = first > last ? 0 : 1 + (int)((last - first) * segment.Along.Length / binWidth);
        touched.Clear();
        for (int piece = 0; piece < pieces; piece++)
        {
            Point a = segment.At(first + ((last - first) * piece / pieces));
            Point b = segment.At(first + ((last - first) * (piece + 1) / pieces));
            for (int y = Bin(Math.Min(a.Y, b.Y) - reach); y <= Bin(Math.Max(a.Y, b.Y) + reach); y++)
            {
                for (int x = Bin(Math.Min(a.X, b.X) - reach); x <= Bin(Math.Max(a.X, b.X) + reach); x++)
                {
                    if (touched.Add(Key(x, y)))
                    {
                        bins.TryAdd(Key(x, y), []);
                        bins[Key(x, y)].Add((segment, value));
                    }
                }
            }
        }
    }

    /// <summary>Every segment within reach of a point, and some that are further away.</summary>
    public List<(Segment Segment, T Value)> Near(Point point) =>
        bins.GetValueOrDefault(Key(Bin(point.X), Bin(point.Y)), None);

    private static long Key(int x, int y) => (y * 1_000_003L) + x;

    /// <summary>Narrows a segment's range of shares to those at which one coordinate is between two limits.</summary>
    private static void Trim(double start, double change, double min, double max, ref double first, ref double last)
    {
        if (change != 0)
        {
            (double a, double b) = ((min - start) / change, (max - start) / change);
            (first, last) = (Math.Max(first, Math.Min(a, b)), Math.Min(last, Math.Max(a, b)));
        }
        else if (start < min || start > max)
        {
            last = -1;
        }
    }

    private int Bin(double coordinate) => (int)Math.Floor(coordinate / binWidth);
}
