using static Fdtd.Scenes.Storage.CsvText;

namespace Fdtd.Scenes.Batches;

/// <summary>The summary as CSV: a row for each job, and a column for each swept key and chosen figure.</summary>
internal static class SummaryTable
{
    public static string Csv(BatchSummary summary)
    {
        IReadOnlyList<string> keys = summary.SweptKeys;
        IReadOnlyList<(string Mic, ChosenFigure Figure)> columns = summary.Columns();
        string head = Row(
        [
            "job", "status", "scene", "input", .. keys.Select(key => "sweep." + key),
            .. columns.Select(column => $"{column.Mic}.{column.Figure}"),
            "duration", "peak", "gain", "wall_seconds", "message", "format",
        ]);
        return head + string.Concat(summary.Outcomes.Select(outcome => Row(
        [
            outcome.Job.Name,
            outcome.StatusText,
            outcome.Job.Scene,
            outcome.Job.Input,
            .. keys.Select(key => outcome.Job.Swept.FirstOrDefault(pair => pair.Key == key).Value),
            .. columns.Select(column => Number(column.Figure.In(outcome.Response, column.Mic))),
            Number(outcome.Result?.DurationSeconds),
            Number(outcome.Result?.Peak),
            Number(outcome.Result?.Gain),
            Number(outcome.WallSeconds),
            outcome.Message.ReplaceLineEndings(" "),
            Number(BatchSummary.Format),
        ])));
    }
}
