using System.Globalization;

namespace Fdtd.Scenes.Storage;

/// <summary>The pieces of a CSV file (RFC 4180).</summary>
internal static class CsvText
{
    /// <summary>A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.</summary>
    public static string Cell(string text)
    {
        if (text.TrimStart() is ['=' or '+' or '-' or '@', ..] && !IsNumber(text))
        {
            text = "'" + text;
        }

        // Where the comma is the decimal mark, spreadsheets part cells at semicolons.
        return text.Any(c => c is ',' or ';' or '"' or '\t' or '\r' or '\n')
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    public static string Row(IEnumerable<string?> cells) =>
        string.Join(',', cells.Select(c => Cell(c ?? ""))) + "\r\n";

    public static string? Number(double? value) => value?.ToString("G9", CultureInfo.InvariantCulture);

    /// <summary>Writes rows as they are made, into a file that appears whole or not at all.</summary>
    public static void Write(string path, IEnumerable<string> rows) => AtomicFile.Write(path, file =>
    {
        using var writer = new StreamWriter(file, leaveOpen: true);
        foreach (string row in rows)
        {
            writer.Write(row);
        }
    });

    private static bool IsNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value);
}
