using Fdtd.Core;
using Fdtd.Core.Solver;
using Fdtd.Scenes.Measuring;
using Fdtd.Scenes.Running;

namespace Fdtd.Scenes.Batches;

/// <summary>The responses of a scene for every combination of some values, with their figures in summary.csv.</summary>
public sealed class ResponseBatch
{
    private ResponseBatch(BatchSummary summary) =>
        (Summary, Jobs) = (summary, [.. summary.Outcomes.Select(outcome => new ResponseJob(outcome))]);

    /// <summary>In the order of the sweeps, the last one fastest.</summary>
    public IReadOnlyList<ResponseJob> Jobs { get; }

    internal BatchSummary Summary { get; }

    /// <summary>
    /// Measures each job into a folder of its own. Those that are there already are not measured again.
    /// </summary>
    /// <param name="scene">A scene file, or the name of a built-in scene.</param>
    /// <param name="sweeps">Each as KEY=A,B,C or KEY=FROM:TO:STEP.</param>
    /// <param name="folder">The batch's folder.</param>
    /// <param name="figures">For the summary: t30 for every octave, t30@1000 for one, t30@1250/3 for a third.</param>
    /// <param name="options">Those of every job. With a back end given, jobs take turns on it.</param>
    /// <param name="overwrite">Whether the results of jobs whose scene or options have changed may be replaced.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">Some job cannot run, and none was started.</exception>
    public static ResponseBatch Run(
        string scene, IEnumerable<string> sweeps, string folder, IEnumerable<string>? figures = null,
        ResponseOptions? options = null, bool overwrite = false, CancellationToken cancellation = default)
    {
        options ??= new();
        var request = new BatchRequest([scene], [], [.. sweeps.Select(Sweep.Parse)], new())
        {
            Responses = ResponseJobs.Of(options, figures ?? []),
        };
        var batch = new Batch(
            new BatchFolder(folder),
            new RunOptions { Overwrite = overwrite, Progress = options.Progress },
            threads => options.Backend is { } given ? new Lent(given) : new CpuBackend(threads),
            cancellation);
        int cores = options.Backend is null ? Environment.ProcessorCount : 1;
        BatchSummary summary = batch.Run(
            batch.Survey(request, threads: 1), new(cores, cores, JobScheduler.UsableBytes));
        cancellation.ThrowIfCancellationRequested();
        return new ResponseBatch(summary);
    }

    /// <summary>The caller's back end, which outlives each job.</summary>
    private sealed class Lent(Backend backend) : Backend
    {
        public override string Name => backend.Name;

        public override string Device => backend.Device;

        internal override IField Load(DiscreteProblem problem) => backend.Load(problem);
    }
}

/// <summary>One job of a <see cref="ResponseBatch"/>.</summary>
public sealed class ResponseJob
{
    internal ResponseJob(JobOutcome outcome)
    {
        (Name, Swept, Report) = (outcome.Job.Name, outcome.Job.Swept.ToDictionary(), outcome.Response);
        Error = Report is null ? outcome.Message : null;
    }

    /// <summary>The name of its folder within the batch's.</summary>
    public string Name { get; }

    /// <summary>The value of each swept key.</summary>
    public IReadOnlyDictionary<string, string> Swept { get; }

    /// <summary>All its figures; null if it failed.</summary>
    public ResponseReport? Report { get; }

    /// <summary>Why it failed; null if it did not.</summary>
    public string? Error { get; }
}
