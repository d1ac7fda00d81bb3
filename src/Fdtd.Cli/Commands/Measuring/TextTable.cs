namespace Fdtd.Cli.Commands.Measuring;

/// <summary>Rows in aligned columns: the first to the left, and the others to the right.</summary>
internal static class TextTable
{
    public static string Of(IReadOnlyList<string[]> rows)
    {
        int Width(int column) => rows.Max(row => row.ElementAtOrDefault(column)?.Length ?? 0);
        int[] widths = [.. Enumerable.Range(0, rows.Max(row => row.Length)).Select(Width)];
        string Cell(string text, int column) => column == 0 ? text.PadRight(widths[0]) : text.PadLeft(widths[column]);
        return string.Concat(rows.Select(row => ("  " + string.Join("  ", row.Select(Cell))).TrimEnd() + "\n"));
    }
}
