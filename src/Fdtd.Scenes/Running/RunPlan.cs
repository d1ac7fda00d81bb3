using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Checkpoints;
using Fdtd.Scenes.Reading;

namespace Fdtd.Scenes.Running;

/// <summary>All that is known of a run before it starts. Making one checks the input, and writes nothing.</summary>
internal sealed class RunPlan
{
    private RunPlan(LoadedScene loaded, RunOptions options, InputChecks inputs, CancellationToken cancellation)
    {
        (Scene, Name) = (loaded.Scene, loaded.Name);
        (string? checksum, IReadOnlyList<string> inputWarnings) = inputs.Of(Scene, cancellation);
        Identity = RunIdentity.Of(loaded, checksum);
        BuiltIn = loaded.Source.IsBuiltIn ? new BuiltInScene(Name, loaded.Source.Text) : null;
        Warnings = [.. loaded.Warnings, .. inputWarnings];
        Length = RunLength.Of(Scene);

        using IRunObserver? observer = options.Observer(Scene, SampleRateHz, Frames);
        IReadOnlyList<OutputFile> audio = OutputFile.Of(Scene);
        Files = [.. audio.SelectMany(file => file.AllNames), .. CheckpointStore.Files, .. observer?.Files ?? []];
        ResultBytes = (observer?.DiskBytes ?? 0) + audio.Sum(file => file.Format(Scene.Output).FileBytes(Frames));
        DiskBytes = DiskBytesOf(Scene, Length.MaxFrames, observer);

        // Two checkpoints are kept while a third is written.
        CheckpointBytes = options.CheckpointInterval == TimeSpan.Zero ? 0 : 3 * CostEstimator.CheckpointBytes(Scene);
        var uses = Files.CountBy(name => name, StringComparer.OrdinalIgnoreCase);
        if (uses.FirstOrDefault(use => use.Value > 1).Key is { } twice)
        {
            throw new InputException($"{Name}: two mics or mixes would both write {twice}. Rename one of them.");
        }
    }

    public Scene Scene { get; }

    public string Name { get; }

    public RunIdentity Identity { get; }

    public BuiltInScene? BuiltIn { get; }

    public IReadOnlyList<string> Warnings { get; }

    public int SampleRateHz => Scene.Output.SampleRateHz;

    public RunLength Length { get; }

    /// <summary>The length of every audio file, or the least where the output rings until it is quiet.</summary>
    public long Frames => Length.MinFrames;

    public double DurationSeconds => (double)Frames / SampleRateHz;

    public IEnumerable<string> InputPaths => SceneInput.FilesOf(Scene).Select(file => file.Path);

    /// <summary>Every file that the run may write, but for its records.</summary>
    public IReadOnlyList<string> Files { get; }

    public long ResultBytes { get; }

    /// <summary>The peak disk space of audio and snapshots, when partial and final files both exist.</summary>
    public long DiskBytes { get; }

    public long CheckpointBytes { get; }

    public string DescribeLength() => FormattableString.Invariant($"{DurationSeconds:0.###} s")
        + (Length.MaxFrames > Frames
            ? FormattableString.Invariant($" (up to {(double)Length.MaxFrames / SampleRateHz:0.###} s if it rings on)")
            : "");

    /// <exception cref="InputException">The input cannot be used.</exception>
    public static RunPlan For(
        LoadedScene scene, RunOptions options, InputChecks inputs, CancellationToken cancellation) =>
        new(scene, options, inputs, cancellation);

    /// <summary><see cref="DiskBytes"/>, for a caller that must not wait for the input to be scanned.</summary>
    public static long DiskBytesOf(Scene scene, long frames, IRunObserver? observer) =>
        (observer?.DiskBytes ?? 0) + OutputFile.Of(scene).Sum(file =>
            file.PartialFormat(scene.Output).FileBytes(frames) + file.Format(scene.Output).FileBytes(frames));
}
