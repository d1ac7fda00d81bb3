using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Batches;

/// <summary>The state of all the jobs of a batch.</summary>
internal sealed record BatchSummary(IReadOnlyList<JobOutcome> Outcomes)
{
    public const int Format = 1;

    /// <summary>What each job measures; null if the jobs are runs.</summary>
    public ResponseJobs? Responses { get; init; }

    public bool IsAllDone => Outcomes.All(outcome => outcome.Status == JobStatus.Done);

    public IReadOnlyList<string> SweptKeys => [.. Outcomes.SelectMany(o => o.Job.Swept).Select(p => p.Key).Distinct()];

    /// <summary>Such as "4 jobs: 3 done, 1 failed".</summary>
    public string Tally => $"{Outcomes.Count} {(Outcomes.Count == 1 ? "job" : "jobs")}: " + string.Join(
        ", ",
        Outcomes.CountBy(outcome => outcome.Status)
            .OrderBy(count => count.Key)
            .Select(count => $"{count.Value} {JobOutcome.TextOf(count.Key)}"));

    public static BatchSummary Read(BatchFolder batch, IEnumerable<BatchJob> jobs, ResponseJobs? responses = null) =>
        new([.. jobs.Select(job => JobOutcome.Read(batch, job, responses is not null))]) { Responses = responses };

    /// <summary>The chosen figures, for each mic that any job has measured.</summary>
    public IReadOnlyList<(string Mic, ChosenFigure Figure)> Columns() =>
    [
        .. Outcomes.SelectMany(outcome => outcome.Response?.Mics ?? [])
            .SelectMany(mic => Responses!.ChosenAt(mic).Select(figure => (mic.Name, figure))).Distinct(),
    ];

    /// <summary><paramref name="draw"/> makes a PNG file of the figures, once there are some.</summary>
    public void Write(BatchFolder batch, Func<BatchSummary, byte[]>? draw)
    {
        Disk.Real.Replace(batch.Table, SummaryTable.Csv(this));
        bool hasPlot = draw is not null && Columns().Count > 0;
        if (hasPlot)
        {
            AtomicFile.Write(batch.Plot, file => file.Write(draw!(this)));
        }
        else if (Responses is not null)
        {
            Disk.Real.Delete(batch.Plot);
        }

        Disk.Real.Replace(batch.Page, IndexPage.Html(this, hasPlot));
    }
}
