using Fdtd.Core;
using Fdtd.Core.Registry;
using Fdtd.Core.Solver;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Running;

namespace Fdtd.Scenes.Batches;

/// <summary>Runs or resumes single jobs, from any thread. A job's failure is recorded and not rethrown.</summary>
/// <param name="openBackend">Opens a back end with so many threads.</param>
/// <param name="fail">Is told of each failure.</param>
internal sealed class JobRunner(BatchPlan plan, BatchFolder batch, Func<int, Backend> openBackend, Action<string> fail)
{
    private readonly InputChecks inputs = new();

    /// <summary>Whether the job is done.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled, and has saved a checkpoint.</exception>
    public bool Run(BatchJob job, RunOptions options, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            batch.ForgetFailure(job);
            if (plan.Responses is { } responses)
            {
                LoadedScene scene = plan.Load(job);
                RefuseChanged(job, responses.ChecksumOf(scene));
                responses.Run(scene, batch.Of(job), openBackend, options, cancellation);
                return true;
            }

            var run = RunPlan.For(plan.Load(job), options, inputs, cancellation);
            RefuseChanged(job, run.Identity.Checksum);
            using Backend? backend = ModelKind.Of(run.Scene).UsesBackend ? openBackend(options.Threads) : null;
            Runner.Run(run, batch.Of(job), options with { Backend = backend, Resume = true }, cancellation);
            return true;
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            // Even a bug in one job must not stop the others.
            Record(job, failure is InputException or SimulationException or IOException or UnauthorizedAccessException
                ? failure.Message
                : failure.ToString());
            return false;
        }
    }

    private static void RefuseChanged(BatchJob job, string checksum)
    {
        if (checksum != job.Checksum)
        {
            throw new InputException("Its scene or input has changed since the batch began. Give the batch again.");
        }
    }

    private void Record(BatchJob job, string message)
    {
        fail($"{job.Name} failed: {message}");
        try
        {
            batch.RecordFailure(job, message);
        }
        catch (IOException)
        {
            // The disk is full. The failure has been told, and the job still does not count as done.
        }
    }
}
