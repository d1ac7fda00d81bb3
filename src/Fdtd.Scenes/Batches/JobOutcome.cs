using Fdtd.Core;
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
    public string StatusText => TextOf(Status);

    public static string TextOf(JobStatus status) =>
        status == JobStatus.NotStarted ? "not started" : status.ToString().ToLowerInvariant();

    /// <summary>Reads the state from the job's files. Results of another scene or input do not count.</summary>
    public static JobOutcome Read(BatchFolder batch, BatchJob job)
    {
        try
        {
            RunRecord? record = RunRecord.Find(batch.Of(job));
            record = record?.Identity.Checksum == job.Checksum ? record : null;
            return (record, batch.FailureOf(job)) switch
            {
                ({ Result: { } result }, _) => result.Files.FirstOrDefault(file => !File.Exists(file)) is { } lost
                    ? new(job, JobStatus.Failed, Message: $"{lost} is gone. Delete its folder to run the job again.")
                    : new(job, JobStatus.Done, result, string.Join('\n', result.Warnings)),
                (_, { } failure) => new(job, JobStatus.Failed, Message: failure),
                _ => new(job, record is null ? JobStatus.NotStarted : JobStatus.Unfinished),
            };
        }
        catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
        {
            return new(job, JobStatus.Failed, Message: failure.Message);
        }
    }
}
