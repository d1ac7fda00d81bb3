using System.Globalization;
using Fdtd.Core.Description;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Reading.Tables;

/// <summary>The places of one [[mics]] entry: a single one, or a line, an arc or a grid of them.</summary>
internal static class MicArrays
{
    /// <summary>
    /// Each with the end of its mic's name, such as "_07" or "_2_11". Those sort as the mics are numbered.
    /// </summary>
    public static IEnumerable<(string Suffix, Point At)> Read(Section table)
    {
        string? shape = table.OneOf("position", "line", "center", "grid");
        if (shape is null or "position")
        {
            if (shape is null)
            {
                table.Error(
                    "position",
                    $"{table.PathOf("position")} is missing. Add it as [x, y], or give a `line`, `center` or `grid`.");
            }

            return [("", table.Point("position"))];
        }

        int[] counts = ReadCounts(table, shape);
        Func<int, int, Point> place = shape == "center" ? OnArc(table, counts[0]) : Between(table, shape, counts);
        return !table.IsSound ? [("", new Point(double.NaN, double.NaN))]
            : shape != "grid" ? Enumerable.Range(0, counts[0]).Select(i => (Suffix(i, counts[0]), place(i, 0)))
            : from column in Enumerable.Range(0, counts[0])
              from row in Enumerable.Range(0, counts[1])
              select (Suffix(column, counts[0]) + Suffix(row, counts[1]), place(column, row));
    }

    private static string Suffix(int index, int count) =>
        "_" + index.ToString($"D{(int)Math.Log10(Math.Max(1, count - 1)) + 1}", CultureInfo.InvariantCulture);

    /// <summary>The columns and the rows. A line or an arc has one number for both.</summary>
    private static int[] ReadCounts(Section table, string shape)
    {
        Node? node = table.Take("count");
        int[] counts = [.. (node?.List ?? (node is null ? [] : [node])).Select(count => (int)(double)count.Value)];
        if (counts.Length != (shape == "grid" ? 2 : 1))
        {
            string form = shape == "grid" ? "[columns, rows] for a grid" : "the number of mics";
            table.Error("count", $"{table.PathOf("count")} must be {form}.");
            return [1, 1];
        }

        if (counts.Aggregate((a, b) => a * b) is > SceneLimits.Mics and int total)
        {
            table.Error("count", $"{table.Path} has {total} mics, and the limit is {SceneLimits.Mics}. Use fewer.");
        }

        return [counts[0], counts[^1]];
    }

    /// <summary>From 0 at the first to 1 at the last. A single one stands in the middle.</summary>
    private static double Share(int index, int count) => count > 1 ? index / (count - 1.0) : 0.5;

    private static Func<int, int, Point> Between(Section table, string shape, int[] counts)
    {
        (Point from, Point to) = table.List(shape) is [var a, var b]
            ? (Section.ToPoint(a), Section.ToPoint(b))
            : default;
        return (column, row) => new Point(
            double.Lerp(from.X, to.X, Share(column, counts[0])),
            double.Lerp(from.Y, to.Y, Share(shape == "grid" ? row : column, counts[1])));
    }

    private static Func<int, int, Point> OnArc(Section table, int count)
    {
        (Point center, double radius, double from, double sweep) = ArcReader.Read(table);

        // The end of a whole circle is its start, which needs no second mic.
        int places = sweep > Math.Tau - 1e-9 ? count + 1 : count;
        return (index, _) => center + Point.Polar(radius, from + (sweep * Share(index, places)));
    }
}
