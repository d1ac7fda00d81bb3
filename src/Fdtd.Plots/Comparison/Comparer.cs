using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Core.Registry;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Running;
using Fdtd.Scenes.Storage;

namespace Fdtd.Plots.Comparison;

/// <summary>The stages of a comparison: check, run each model, match, measure, and write the report last.</summary>
internal sealed class Comparer(ComparisonRequest request, RunOptions options, CancellationToken cancellation)
{
    public const string ReportFile = "report.html";
    public const string FiguresFile = "comparison.json";
    public const string PictureFile = "comparison.png";

    private const string DryFile = "dry.wav";
    private const string RunsFolder = "runs";

    /// <summary>Sharp on a page of text, and small.</summary>
    private const int PicturePixels = 1080;

    private readonly List<string> warnings = [];

    /// <summary>Gives the paths of the results.</summary>
    public IReadOnlyList<string> Run()
    {
        RunOptions quiet = options with { Warn = Warn, Note = null, Observer = (_, _, _) => null };
        var inputs = new InputChecks();
        RunPlan[] plans = [.. request.Scenes.Select(scene => RunPlan.For(scene, quiet, inputs, cancellation))];
        foreach (OutsideRecording recording in request.Recordings)
        {
            InputScan.Check(new FileSignal(recording.Path), bandHz: null, cancellation).ToList().ForEach(Warn);
        }

        RefuseToLoseFiles();
        using IDisposable folderLock = FolderLock.Take(request.Folder);
        List<Entry> entries =
        [
            .. RunModels(plans, quiet),
            .. request.Recordings.Select(outside =>
                new Entry(outside.Name, EntryKind.Recording, new FileSignal(outside.Path), outside.FileName)),
            new Entry("dry", EntryKind.Dry, request.Scene.Input.Signal, DryFile),
        ];

        // From here on the old report would speak of other audio than lies beside it.
        File.Delete(PathOf(ReportFile));
        File.Delete(PathOf(FiguresFile));
        Output output = request.Scene.Output;
        var format = new WavFormat(output.SampleRateHz, request.Pickup.Channels, output.Format);
        var aligner = new LoudnessAligner(request.Scene, format, plans[0].Frames, Warn, cancellation);
        options.Progress?.Invoke("Comparing", 0);
        (Entry[] matched, double lufs) = aligner.Match(entries, request.Folder);
        options.Progress?.Invoke("Comparing", 0.2);
        var results =
            ComparisonResults.Measure(request, matched, lufs, plans[0].DurationSeconds, warnings, cancellation);
        options.Progress?.Invoke("Comparing", 0.6);

        var pictures = new ComparisonPictures(results);
        pictures.Overview().Save(PathOf(PictureFile), PicturePixels);
        options.Disk.Replace(PathOf(FiguresFile), VersionedJson.Text(ComparisonJson.Of(results)));
        options.Disk.Replace(PathOf(ReportFile), ReportPage.Of(results, pictures));
        options.Progress?.Invoke("Comparing", 1);
        return [.. entries.Select(e => e.FileName).Concat([PictureFile, FiguresFile, ReportFile]).Select(PathOf)];
    }

    /// <summary>The quick models go first, so that what is wrong shows before a long wait.</summary>
    private List<Entry> RunModels(RunPlan[] plans, RunOptions quiet)
    {
        List<(RunPlan Plan, Entry Entry)> done = [];
        List<InputException> refusals = [];
        foreach (RunPlan plan in plans.OrderBy(plan => ModelKind.Of(plan.Scene).Method))
        {
            string model = plan.Scene.Model, folder = Path.Combine(request.Folder, RunsFolder, model);
            void Progress(string stage, double share) => options.Progress?.Invoke($"{model}: {stage}", share);
            try
            {
                RunResult run = Runner.Run(plan, folder, quiet with { Progress = Progress }, cancellation);
                var entry = new Entry(model, EntryKind.Model, request.Pickup.In(folder), model + ".wav") { Run = run };
                done.Add((plan, entry));
            }
            catch (InputException refusal)
                when (request.MayLeaveOutModels && !File.Exists(Path.Combine(folder, RunRecord.Finished)))
            {
                refusals.Add(refusal);
                Warn($"The {model} model is left out. {refusal.Message}");
            }
        }

        return done.Count > 0
            ? [.. done.OrderBy(run => Array.IndexOf(plans, run.Plan)).Select(run => run.Entry)]
            : throw refusals[0];
    }

    private void RefuseToLoseFiles()
    {
        string[] ours =
        [
            .. request.Scenes.Select(scene => scene.Scene.Model + ".wav")
                .Concat(request.Recordings.Select(recording => recording.FileName))
                .Concat([DryFile, PictureFile, FiguresFile, ReportFile])
                .Select(PathOf),
        ];
        string runs = PathOf(RunsFolder);
        string[] oldRuns = Directory.Exists(runs) ? Directory.GetFiles(runs, "*.wav", SearchOption.AllDirectories) : [];
        string? lost = request.Recordings.Select(recording => recording.Path)
            .Append((request.Scene.Input.Signal as FileSignal)?.Path)
            .FirstOrDefault(input => input is not null && ours.Concat(oldRuns).Any(path => RealPath.Same(path, input)));
        if (lost is not null)
        {
            throw new InputException($"The comparison would replace its own input, {lost}. Choose another -o.");
        }

        if (ours.FirstOrDefault(Directory.Exists) is { } obstacle)
        {
            throw new InputException($"{obstacle} is a folder, where a file must go. Move it, or choose another -o.");
        }

        bool allowed = options.Overwrite || (options.Resume && Directory.Exists(runs));
        if (!allowed && ours.Append(runs).LastOrDefault(Path.Exists) is { } earlier)
        {
            throw new InputException(earlier == runs
                ? $"{request.Folder} holds an earlier comparison. Add --resume to go on with it, --force to replace "
                    + "it, or choose another folder with -o."
                : $"{earlier} exists. Add --force to replace it, or choose another folder with -o.");
        }
    }

    /// <summary>Each model brings the scene's warnings anew.</summary>
    private void Warn(string warning)
    {
        if (!warnings.Contains(warning))
        {
            warnings.Add(warning);
            options.Warn?.Invoke(warning);
        }
    }

    private string PathOf(string name) => Path.Combine(request.Folder, name);
}
