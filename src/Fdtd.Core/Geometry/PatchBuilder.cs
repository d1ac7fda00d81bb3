using Fdtd.Core.Description;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Geometry;

/// <summary>Gathers weights on the cells near some points, and packs them into a patch.</summary>
internal sealed class PatchBuilder
{
    /// <summary>Runs are lengthened with zeros to a multiple of this, which spares the kernels a scalar tail.</summary>
    private const int RunMultiple = 8;

    private readonly int left;
    private readonly int bottom;
    private readonly int width;
    private readonly int nx;
    private readonly float[]?[] rows;
    private readonly List<TwinWeight> twins = [];

    /// <param name="points">The points' positions, in cells.</param>
    /// <param name="reach">How many cells from a point a weight may be.</param>
    /// <param name="nx">The grid's columns. A weight further right is a twin's.</param>
    public PatchBuilder(Point[] points, int reach, int nx)
    {
        this.nx = nx;
        left = (int)Math.Floor(points.Min(point => point.X)) - reach;
        bottom = (int)Math.Floor(points.Min(point => point.Y)) - reach;
        width = (int)Math.Ceiling(points.Max(point => point.X)) + reach + 1 - left;
        rows = new float[(int)Math.Ceiling(points.Max(point => point.Y)) + reach + 1 - bottom][];
    }

    public void Add(int x, int y, double weight)
    {
        float[] row = rows[y - bottom] ??= new float[width];
        if (x < nx)
        {
            row[x - left] += (float)weight;
        }
        else if (twins.FindIndex(twin => twin.X == x) is int index and >= 0)
        {
            twins[index] = twins[index] with { Weight = twins[index].Weight + (float)weight };
        }
        else
        {
            twins.Add(new TwinWeight(x, y, (float)weight));
        }
    }

    public Patch ToPatch()
    {
        int firstRow = Array.FindIndex(rows, row => row is not null);
        if (firstRow < 0)
        {
            return new Patch(1, [], []);
        }

        var runs = new PatchRun[Array.FindLastIndex(rows, row => row is not null) - firstRow + 1];
        int total = 0;
        for (int i = 0; i < runs.Length; i++)
        {
            ReadOnlySpan<float> row = rows[firstRow + i];
            int first = row.IndexOfAnyExcept(0f);
            int length = first < 0 ? 0 : row.LastIndexOfAnyExcept(0f) - first + 1;
            int x = first < 0 ? 1 : left + first;
            int padded = (length + RunMultiple - 1) / RunMultiple * RunMultiple;
            runs[i] = new PatchRun(x, Math.Min(padded, nx - 1 - x), total);
            total += runs[i].Length;
        }

        var weights = new float[total];
        for (int i = 0; i < runs.Length; i++)
        {
            if (runs[i] is { Length: > 0 } run)
            {
                Span<float> source = rows[firstRow + i].AsSpan(run.X - left);
                source[..Math.Min(source.Length, run.Length)].CopyTo(weights.AsSpan(run.Offset));
            }
        }

        return new Patch(bottom + firstRow, runs, weights) { Twins = [.. twins] };
    }
}
