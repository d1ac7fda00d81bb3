using System.CommandLine;
using Fdtd.Cli.Commands.Batching;
using Fdtd.Cli.Shell;
using Fdtd.Core.Solver;
using Fdtd.Plots.Maps;
using Fdtd.Scenes.Batches;
using Fdtd.Scenes.Batches.Slurm;

namespace Fdtd.Cli.Commands;

/// <summary><c>fdtd batch</c>: many runs, on this machine or as a Slurm job array.</summary>
internal sealed class BatchCommand
{
    /// <summary>The share of the memory that parallel jobs may take together.</summary>
    private const double MemoryShare = 0.7;

    private readonly BatchOptions options;
    private readonly ParseResult parsed;
    private readonly CancellationToken cancellation = Interruption.Token;

    private BatchCommand(BatchOptions options, ParseResult parsed) => (this.options, this.parsed) = (options, parsed);

    private BatchFolder Folder => options.Folder(parsed);

    public static Command Create()
    {
        var command = new Command("batch", "Run many scenes, inputs or values, here or on a Slurm cluster.");
        var options = new BatchOptions(command);
        command.SetAction(parsed => new BatchCommand(options, parsed).Run());
        return command;
    }

    private int Run()
    {
        options.RefuseMismatches(parsed);
        string backend = options.Backends.Name(parsed);
        if (parsed.GetValue(options.Summary))
        {
            return PrintSummary(WithBatch(backend, batch => batch.Summarise()));
        }

        if (parsed.GetValue(options.Task) is { } task)
        {
            return WithBatch(backend, batch => batch.RunTask(task)) ? ExitStatus.Done : ExitStatus.Failed;
        }

        Submission.RefuseIfQueued(Folder, cancellation);
        return parsed.GetValue(options.Cluster.Slurm) ? Submit() : RunHere(backend);
    }

    private int RunHere(string backendName)
    {
        BatchRequest request = options.Request(parsed);
        int cores = options.Backends.Threads(parsed) is > 0 and int threads ? threads : Environment.ProcessorCount;
        int? jobs = parsed.GetValue(options.Jobs);

        // The search for a GPU is made once. A GPU's jobs take turns on it, unless --jobs says otherwise.
        bool isCpu;
        using (Backend backend = options.Backends.Open(parsed))
        {
            isCpu = backend is CpuBackend;
        }

        var scheduler = new JobScheduler(
            isCpu ? cores : jobs ?? 1,
            jobs ?? int.MaxValue,
            (long)(MemoryShare * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes));
        BatchSurvey? survey = null;
        BatchSummary? summary = WithBatch(isCpu ? "cpu" : backendName, batch =>
        {
            survey = batch.Survey(request, threads: 1);
            batch.Announce(survey, scheduler.Seconds(survey.Pending.Select(job => job.Cost)), scheduler.Cores);
            return parsed.GetValue(options.DryRun) ? null : batch.Run(survey, scheduler);
        });
        if (summary is null)
        {
            BatchTables.Print(survey!);
            return ExitStatus.Done;
        }

        return PrintSummary(summary);
    }

    private int Submit()
    {
        BatchRequest request = options.Request(parsed);
        SlurmOptions slurm = options.SlurmOptions(parsed);
        bool isDry = parsed.GetValue(options.DryRun);

        // A login node has no GPU to time, so the estimate is the processor's.
        Submission? submission = WithBatch("cpu", batch =>
        {
            int threads = Math.Min(slurm.CpusPerTask, Environment.ProcessorCount);
            BatchSurvey survey = batch.Survey(request, threads, sharesBakes: false);
            batch.Announce(survey, survey.Pending.Sum(job => job.Cost.Seconds), slurm.MaxTasksAtOnce ?? int.MaxValue);
            if (survey.Pending.Count == 0 && !isDry)
            {
                batch.Run(survey, new JobScheduler(1, 1, 0));
            }

            return survey.Pending.Count == 0 ? null : new Submission(batch, survey, slurm, cancellation);
        });
        if (isDry)
        {
            Console.Write(submission?.TaskScript);
            return ExitStatus.Done;
        }

        if (submission is not null)
        {
            (string array, string summary) = submission.Submit(cancellation);
            ArrayLayout layout = submission.Layout;
            Messages.Note(
                $"Submitted array {array} (tasks 0-{layout.Tasks - 1}, each with {layout.Minutes} min and "
                + $"{layout.MemoryMegabytes} MB), and job {summary} for the summary. "
                + $"To see how far it is: fdtd batch --summary -o {SlurmScripts.Quoted(Folder.Path)}");
            if (!parsed.GetValue(options.Cluster.Wait))
            {
                Console.WriteLine($"{array} {summary}");
                return ExitStatus.Done;
            }

            SlurmClient.Wait([array, summary], cancellation);
        }

        return PrintSummary(WithBatch("cpu", batch => batch.Summarise()));
    }

    private T WithBatch<T>(string backend, Func<Batch, T> work) => ProgressDisplay.While(display => work(new Batch(
        Folder,
        RunningOptions.Showing(display) with
        {
            Threads = options.Backends.Threads(parsed),
            Observer = (scene, sampleRateHz, frames) => RunPictures.For(scene, sampleRateHz, frames),
            Overwrite = parsed.GetValue(options.Force),
            CheckpointInterval = RunningOptions.Interval(parsed.GetValue(options.CheckpointEvery)),
        },
        threads => BackendOptions.Open(backend, threads),
        cancellation)));

    private int PrintSummary(BatchSummary summary)
    {
        BatchTables.Print(summary, Folder);
        return summary.IsAllDone ? ExitStatus.Done
            : cancellation.IsCancellationRequested ? ExitStatus.Interrupted
            : ExitStatus.Failed;
    }
}
