using Fdtd.Core;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Batches.Slurm;

/// <summary>A batch laid out as a job array, with a summary job to follow it.</summary>
internal sealed class Submission
{
    private readonly Batch batch;
    private readonly BatchSurvey survey;
    private readonly string summaryScript;

    /// <summary>Asks the cluster for its limits, and writes nothing.</summary>
    /// <param name="survey">Its survey, which has at least one pending job.</param>
    public Submission(Batch batch, BatchSurvey survey, SlurmOptions options, CancellationToken cancellation)
    {
        (this.batch, this.survey) = (batch, survey);
        ClusterLimits limits = SlurmClient.Limits(options.Partition, cancellation);
        Layout = ArrayLayout.Of([.. survey.Pending.Select(job => job.Cost)], limits, options.TimeLimitMinutes);
        var scripts = new SlurmScripts(options, Path.GetFullPath(batch.Folder.Path), Environment.CurrentDirectory);
        TaskScript = scripts.Tasks(Layout);
        summaryScript = scripts.Summary(Layout);
    }

    public ArrayLayout Layout { get; }

    public string TaskScript { get; }

    /// <summary>Refuses a batch that is still queued, since two submissions would run the same jobs.</summary>
    public static void RefuseIfQueued(BatchFolder folder, CancellationToken cancellation)
    {
        string path = IdsPath(folder);
        if (File.Exists(path) && SlurmClient.Queued(File.ReadAllLines(path), cancellation) is [_, ..] ids)
        {
            throw new InputException(
                $"The batch in {folder.Path} is still in Slurm's queue. Wait for it, "
                + $"or end it with 'scancel {string.Join(' ', ids)}'.");
        }
    }

    /// <summary>Gives the ids of the array and of the summary job.</summary>
    public (string Array, string Summary) Submit(CancellationToken cancellation)
    {
        BatchFolder folder = batch.Folder;
        SlurmClient.RefuseIfAbsent(cancellation);
        using IDisposable held = FolderLock.Take(folder.Path);
        RefuseIfQueued(folder, cancellation);
        Dictionary<string, int> tasks = survey.Pending.Zip(Layout.TaskOfJob)
            .ToDictionary(p => p.First.Job.Name, p => p.Second);
        BatchJob Assigned(BatchJob job) => tasks.TryGetValue(job.Name, out int task) ? job with { Task = task } : job;
        batch.Begin(survey.Plan with { Jobs = [.. survey.Plan.Jobs.Select(Assigned)] }, survey.Pending);
        Directory.CreateDirectory(folder.Slurm);

        // From here on it is not interrupted, which could leave an array in the queue that no file knows of.
        cancellation.ThrowIfCancellationRequested();
        string array = SlurmClient.Submit(Write("tasks.sh", TaskScript), []);
        try
        {
            string summary = SlurmClient.Submit(Write("summary.sh", summaryScript), [$"--dependency=afterany:{array}"]);
            Disk.Real.Replace(IdsPath(folder), $"{array}\n{summary}\n");
            return (array, summary);
        }
        catch
        {
            SlurmClient.Cancel(array);
            throw;
        }
    }

    private static string IdsPath(BatchFolder folder) => Path.Combine(folder.Slurm, "job-ids");

    private string Write(string name, string script)
    {
        string path = Path.GetFullPath(Path.Combine(batch.Folder.Slurm, name));
        Disk.Real.Replace(path, script);
        return path;
    }
}
