using System.Globalization;

namespace Fdtd.Scenes.Batches;

/// <summary>The summary as CSV (RFC 4180): a row for each job, and a column for each swept key.</summary>
internal static class SummaryTable
{
    public static string Csv(BatchSummary summary)
    {
        IReadOnlyList<string> keys = summary.SweptKeys;
        string head = Row(
        [
            "job", "status", "scene", "input", .. keys.Select(key => "sweep." + key),
            "duration", "peak", "gain", "wall_seconds", "message", "format",
        ]);
        return head + string.Concat(summary.Outcomes.Select(outcome => Row(
        [
            outcome.Job.Name,
            outcome.StatusText,
            outcome.Job.Scene,
            outcome.Job.Input,
            .. keys.Select(key => outcome.Job.Swept.FirstOrDefault(pair => pair.Key == key).Value),
            Number(outcome.Result?.DurationSeconds),
            Number(outcome.Result?.Peak),
            Number(outcome.Result?.Gain),
            Number(outcome.Result?.WallSeconds),
            outcome.Message.ReplaceLineEndings(" "),
            Number(BatchSummary.Format),
        ])));
    }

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

    private static bool IsNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value);

    private static string Row(IEnumerable<string?> cells) =>
        string.Join(',', cells.Select(c => Cell(c ?? ""))) + "\r\n";

    private static string? Number(double? value) => value?.ToString("G9", CultureInfo.InvariantCulture);
}
