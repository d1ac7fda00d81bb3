using Fdtd.Core;
using Fdtd.Scenes.Measuring;
using Fdtd.Scenes.Running;

namespace Fdtd.Scenes.Batches;

internal enum JobStatus
{
    Done,
    Failed,
    Unfinished,
    NotStarted,
}

/// <summary>The state of a job.</summary>
/// <param name="Message">Why it failed, or the warnings of a job that is done.</param>
internal sealed record JobOutcome(BatchJob Job, JobStatus Status, RunResult? Result = null, string Message = "")
{
    /// <summary>In place of the result, for a job that has measured a response.</summary>
    public ResponseReport? Response { get; private init; }

    /// <summary>The paths of the results.</summary>
    public IReadOnlyList<string> Files { get; private init; } = Result?.Files ?? [];

    public double? WallSeconds { get; private init; } = Result?.WallSeconds;

    public string StatusText => TextOf(Status);

    public static string TextOf(JobStatus status) =>
        status == JobStatus.NotStarted ? "not started" : status.ToString().ToLowerInvariant();

    /// <summary>Reads the state from the job's files. Results of another scene or input do not count.</summary>
    public static JobOutcome Read(BatchFolder batch, BatchJob job, bool isResponse)
    {
        try
        {
            JobOutcome found = isResponse ? OfResponse(batch.Of(job), job) : OfRun(batch.Of(job), job);
            return found.Files.FirstOrDefault(file => !File.Exists(file)) is { } lost
                ? new(job, JobStatus.Failed, Message: $"{lost} is gone. Delete its folder to run the job again.")
                : found.Status != JobStatus.Done && batch.FailureOf(job) is { } failure
                ? new(job, JobStatus.Failed, Message: failure)
                : found;
        }
        catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
        {
            return new(job, JobStatus.Failed, Message: failure.Message);
        }
    }

    private static JobOutcome OfRun(string folder, BatchJob job) =>
        RunRecord.Find(folder) is not { } record || record.Identity.Checksum != job.Checksum
            ? new(job, JobStatus.NotStarted)
        : record.Result is { } result ? new(job, JobStatus.Done, result, string.Join('\n', result.Warnings))
        : new(job, JobStatus.Unfinished);

    private static JobOutcome OfResponse(string path, BatchJob job)
    {
        var folder = new ResponseFolder(path);
        return folder.Read() is var (report, record) && record.Checksum == job.Checksum
            ? new(job, JobStatus.Done, Message: string.Join('\n', report.Warnings))
            {
                Response = report,
                Files = [.. record.Files.Select(folder.PathOf)],
                WallSeconds = record.WallSeconds,
            }
            : new(job, JobStatus.NotStarted);
    }
}
