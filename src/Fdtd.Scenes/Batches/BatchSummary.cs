using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Batches;

/// <summary>The state of all the jobs of a batch.</summary>
internal sealed record BatchSummary(IReadOnlyList<JobOutcome> Outcomes)
{
    public const int Format = 1;

    public bool IsAllDone => Outcomes.All(outcome => outcome.Status == JobStatus.Done);

    public IReadOnlyList<string> SweptKeys => [.. Outcomes.SelectMany(o => o.Job.Swept).Select(p => p.Key).Distinct()];

    /// <summary>Such as "4 jobs: 3 done, 1 failed".</summary>
    public string Tally => $"{Outcomes.Count} {(Outcomes.Count == 1 ? "job" : "jobs")}: " + string.Join(
        ", ",
        Outcomes.CountBy(outcome => outcome.Status)
            .OrderBy(count => count.Key)
            .Select(count => $"{count.Value} {JobOutcome.TextOf(count.Key)}"));

    public static BatchSummary Read(BatchFolder batch, IEnumerable<BatchJob> jobs) =>
        new([.. jobs.Select(job => JobOutcome.Read(batch, job))]);

    public void Write(BatchFolder batch)
    {
        Disk.Real.Replace(batch.Table, SummaryTable.Csv(this));
        Disk.Real.Replace(batch.Page, IndexPage.Html(this));
    }
}
