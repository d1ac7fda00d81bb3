using Fdtd.Core;
using Fdtd.Core.Registry;
using Fdtd.Scenes.Running;

namespace Fdtd.Scenes.Batches;

/// <summary>A job that is still to be run, from its beginning or from a checkpoint.</summary>
/// <param name="Cost">The cost of the whole job, ignoring any checkpoint.</param>
/// <param name="ResultBytes">The disk space of its results, beyond what its folder already takes.</param>
/// <param name="WorkingBytes">The extra disk space that it needs while it runs.</param>
internal sealed record PendingJob(BatchJob Job, CostEstimate Cost, long ResultBytes, long WorkingBytes);

/// <summary>A job with its checksum, and what is left to do, if anything.</summary>
internal sealed record SurveyedJob(BatchJob Job, PendingJob? Work, IEnumerable<string> Warnings);

/// <summary>The result of checking and estimating every job of a batch. A survey writes nothing.</summary>
/// <param name="Plan">The plan, with each job's checksum filled in.</param>
/// <param name="Warnings">The jobs' warnings, without duplicates.</param>
internal sealed record BatchSurvey(BatchPlan Plan, IReadOnlyList<PendingJob> Pending, IReadOnlyList<string> Warnings)
{
    private const int MaxErrorsShown = 10;

    /// <exception cref="InputException">Some job cannot run. The message lists the causes.</exception>
    public static BatchSurvey Take(
        BatchPlan plan, BatchFolder batch, RunOptions options, CostEstimator costs, CancellationToken cancellation)
    {
        var inputs = new InputChecks();
        List<BatchJob> jobs = [];
        List<PendingJob> pending = [];
        List<(BatchJob Job, string Message)> errors = [];
        OrderedDictionary<string, bool> warnings = [];
        foreach (BatchJob job in plan.Jobs)
        {
            cancellation.ThrowIfCancellationRequested();
            options.Progress?.Invoke("Checking jobs", (double)(jobs.Count + errors.Count) / plan.Jobs.Count);
            try
            {
                // Once a job is refused nothing will run, so no more are timed.
                CostEstimator? timer = errors.Count == 0 ? costs : null;
                SurveyedJob found = plan.Responses?.Survey(job, plan.Load(job), batch.Of(job), options.Overwrite, timer)
                    ?? OfRun(job, RunPlan.For(plan.Load(job), options, inputs, cancellation), batch, options, timer);
                jobs.Add(found.Job);
                pending.AddRange(found.Work is null ? [] : [found.Work]);
                foreach (string warning in found.Warnings)
                {
                    warnings[warning] = true;
                }
            }
            catch (InputException refusal)
            {
                errors.Add((job, refusal.Message));
            }
        }

        options.Progress?.Invoke("Checking jobs", 1);
        return errors.Count == 0
            ? new BatchSurvey(plan with { Jobs = jobs }, pending, [.. warnings.Keys])
            : throw Refusal(errors, plan.Jobs.Count);
    }

    /// <summary>The peak extra disk space when this many jobs run at once.</summary>
    public long DiskBytes(int jobsAtOnce) => Math.Max(
        0,
        Pending.Sum(job => job.ResultBytes)
            + Pending.Select(job => job.WorkingBytes).OrderDescending().Take(jobsAtOnce).Sum());

    private static SurveyedJob OfRun(
        BatchJob job, RunPlan run, BatchFolder batch, RunOptions options, CostEstimator? costs)
    {
        using var folder = new RunFolder(batch.Of(job), options.Disk);
        job = job with { Checksum = run.Identity.Checksum };
        if (folder.Survey(run, resume: true, options.Overwrite)?.Result is not null)
        {
            return new SurveyedJob(job, null, []);
        }

        var work = new PendingJob(
            job,
            costs?.Of(run.Scene, run.DurationSeconds) ?? default,
            run.ResultBytes - folder.OwnBytes(),
            run.DiskBytes - run.ResultBytes + run.CheckpointBytes);
        return new SurveyedJob(
            job, work, run.Warnings.Append(ModelKind.Of(run.Scene).Ignored(run.Scene)).OfType<string>());
    }

    private static InputException Refusal(List<(BatchJob Job, string Message)> errors, int jobs)
    {
        string[] causes =
        [
            .. errors.GroupBy(error => error.Message, error => error.Job.Name).Select(names =>
                $"{names.First()}{(names.Count() > 1 ? $" and {names.Count() - 1} more" : "")}:\n  "
                + names.Key.ReplaceLineEndings("\n  ")),
        ];
        return new InputException(
            $"{errors.Count} of {jobs} jobs cannot run, so none was started.\n"
            + string.Join('\n', causes.Take(MaxErrorsShown))
            + (causes.Length > MaxErrorsShown ? $"\nThere are {causes.Length - MaxErrorsShown} more causes." : ""));
    }
}
