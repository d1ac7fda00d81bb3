using System.Diagnostics;
using Fdtd.Core;
using Fdtd.Core.Baking;
using Fdtd.Core.Description;
using Fdtd.Core.Solver;
using Fdtd.Scenes.Experiments;
using Fdtd.Scenes.Measuring;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Running;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Batches;

/// <summary>Makes a batch's jobs measure responses. It is kept in batch.json, so its members are keys there.</summary>
/// <param name="Figures">For the summary, as <see cref="ChosenFigure"/> reads them. They change no job.</param>
internal sealed record ResponseJobs(
    IReadOnlyList<string> Figures, double? SourceLevelDb, bool FreeField, double? LowestHz, double? MaxSeconds)
{
    /// <summary>Of a WAV file and the rows of transfer.csv, for each sample of a mic's response.</summary>
    private const int DiskBytesPerSample = 40;

    /// <summary>The recording, its copy, the free field and their spectra.</summary>
    private const int MemoryBytesPerSample = 32;

    /// <summary>With no figures chosen, the level or the insertion loss, and T30, in every octave.</summary>
    public static ResponseJobs Of(ResponseOptions options, IEnumerable<string> figures)
    {
        string[] chosen = [.. figures.Select(figure => ChosenFigure.Parse(figure).ToString()).Distinct()];
        if (!options.FreeField && chosen.Any(figure => ChosenFigure.Parse(figure).Kind == FigureKind.InsertionLoss))
        {
            throw new InputException("An insertion loss needs a second run without walls. Turn on the free field.");
        }

        FigureKind level = options.FreeField ? FigureKind.InsertionLoss : FigureKind.Level;
        return new(
            chosen is [] ? [level.Key, FigureKind.T30.Key] : chosen,
            options.SourceLevelDb, options.FreeField, options.LowestHz, options.MaxSeconds);
    }

    /// <summary>For what was read from a file.</summary>
    public ResponseJobs Checked() => Of(Options(), Figures.NoNulls());

    /// <summary>The chosen figures in the bands that a mic has.</summary>
    public IEnumerable<ChosenFigure> ChosenAt(MicFigures mic) => Figures.Select(ChosenFigure.Parse)
        .SelectMany(figure => figure.Hz is null ? mic.Octaves.Select(band => figure with { Hz = band.Hz }) : [figure])
        .Where(figure => figure.BandOf(mic) is not null);

    public string ChecksumOf(LoadedScene scene) => RunIdentity.Of(
        scene, FormattableString.Invariant($"response {SourceLevelDb} {FreeField} {LowestHz} {MaxSeconds}")).Checksum;

    /// <exception cref="InputException">The job cannot run, or would replace what it may not.</exception>
    public SurveyedJob Survey(BatchJob job, LoadedScene loaded, string path, bool overwrite, CostEstimator? costs)
    {
        LevelResponse[] levels = SceneResponse.LevelsOf(loaded.Scene, Options());
        foreach (ChosenFigure figure in Figures.Select(ChosenFigure.Parse).Where(figure => figure.Hz is not null))
        {
            if (!levels.Any(level =>
                (figure.IsThird ? level.Thirds : level.Octaves).Any(b => b.NominalHz == figure.Hz)))
            {
                throw new InputException(
                    $"No mic has the band of {figure}. Choose another, raise max_frequency, "
                    + "or start at a lower octave.");
            }
        }

        job = job with { Checksum = ChecksumOf(loaded) };
        var folder = new ResponseFolder(path);
        if (IsDone(folder, job.Checksum))
        {
            return new SurveyedJob(job, null, []);
        }

        folder.Check(loaded.Scene, overwrite, []);
        Scene still = StillScene.Of(loaded.Scene) with { Snapshots = new() };
        double longest = MaxSeconds ?? ResponseOptions.DefaultMaxSeconds;
        double shortest = levels.Max(level => level.Watch.ShortestSeconds);
        double ringing = still.Compartments.Select((_, i) => RingingTime.Seconds(still, i)).Max();
        double seconds = Math.Max(shortest, Math.Min(longest, (2 * shortest) + ringing));
        CostEstimate cost = costs?.Of(still, seconds + (FreeField ? 2 * shortest : 0)) ?? default;
        long samples = (long)(seconds * still.Output.SampleRateHz * still.Mics.Length);
        cost = cost with { MemoryBytes = cost.MemoryBytes + (MemoryBytesPerSample * samples) };
        return new SurveyedJob(job, new PendingJob(job, cost, DiskBytesPerSample * samples, 0), loaded.Warnings);
    }

    /// <summary>A response has no checkpoints, so a job that is cancelled starts over.</summary>
    public void Run(
        LoadedScene scene, string path, Func<int, Backend> openBackend, RunOptions options,
        CancellationToken cancellation)
    {
        var folder = new ResponseFolder(path);
        if (IsDone(folder, ChecksumOf(scene)))
        {
            return;
        }

        var clock = Stopwatch.StartNew();
        using Backend backend = openBackend(options.Threads);
        var response = SceneResponse.Measure(
            scene, Options() with { Backend = backend, Progress = options.Progress }, cancellation);

        folder.Save(
            response, options.Overwrite, [], new([], ChecksumOf(scene), Math.Round(clock.Elapsed.TotalSeconds, 3)));
    }

    private static bool IsDone(ResponseFolder folder, string checksum) =>
        Resumption.UnlessRefused(() => folder.Read()?.Record)?.Checksum == checksum;

    private ResponseOptions Options() =>
        new() { SourceLevelDb = SourceLevelDb, FreeField = FreeField, LowestHz = LowestHz, MaxSeconds = MaxSeconds };
}
