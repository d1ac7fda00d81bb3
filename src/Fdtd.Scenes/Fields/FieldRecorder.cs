using Fdtd.Core;
using Fdtd.Core.Baking;
using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Registry;
using Fdtd.Core.Solver;
using Fdtd.Core.Wave;
using Fdtd.Scenes.Checkpoints;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Fields;

/// <summary>Logs each compartment's snapshots during a run, and writes one HDF5 file at its end.</summary>
internal sealed class FieldRecorder : IRunObserver
{
    /// <summary>More than the names, attributes and groups of the largest scene take.</summary>
    private const long MetadataBytes = 2 << 20;

    private readonly Scene scene;
    private readonly Action<string>? note;
    private readonly Dictionary<int, FrameLog> logs = [];
    private string folder = "";
    private CancellationToken cancellation;
    private SnapshotSolver? snapshotSolver;

    private FieldRecorder(Scene scene, double[] timesSeconds, Action<string>? note)
    {
        (this.scene, TimesSeconds, this.note) = (scene, timesSeconds, note);
        Compartments = scene.Snapshots.Compartments is []
            ? [.. Enumerable.Range(0, scene.Compartments.Length)]
            : scene.Snapshots.Compartments;
    }

    public IReadOnlyList<double> TimesSeconds { get; }

    /// <summary>The indices of the compartments that are kept, in the order of the file.</summary>
    public IReadOnlyList<int> Compartments { get; }

    public IReadOnlyList<string> Files =>
        [FieldFile.Name, FieldFile.Name + AtomicFile.TemporaryExtension, .. Compartments.Select(LogName)];

    /// <summary>The logs are still there when the file has been written.</summary>
    public long DiskBytes => (2 * FileBytes) + MetadataBytes;

    private long FileBytes => Compartments.Sum(compartment =>
    {
        long cells = Grid.For(scene, compartment).Cells;
        int rotors = scene.Rotors.Count(rotor => rotor.Compartment == compartment);
        return cells + (TimesSeconds.Count * FrameLog.RecordBytes(cells, 3 * rotors));
    });

    /// <summary>Null if no snapshot falls within the run, or if the scene's model has no field.</summary>
    public static FieldRecorder? For(Scene scene, int sampleRateHz, long frames, Action<string>? note = null)
    {
        double[] times = [.. scene.Snapshots.TimesSeconds.Where(time => time * sampleRateHz <= frames + 0.5)];
        return times is [] || !ModelKind.Of(scene).UsesBackend ? null : new FieldRecorder(scene, times, note);
    }

    public void Start(string folder, RotaryModel model, Backend? backend, CancellationToken cancellation)
    {
        (this.folder, this.cancellation) = (folder, cancellation);
        note?.Invoke(
            $"{TimesSeconds.Count} snapshot{(TimesSeconds.Count == 1 ? "" : "s")} will take "
            + $"{HumanReadable.Bytes(FileBytes)} in {FieldFile.Name}, and twice that until the run ends.");
        foreach (int compartment in Compartments)
        {
            logs[compartment] = new FrameLog(
                Path.Combine(folder, LogName(compartment)), CompartmentMap.Of(scene, compartment));
        }

        var watch = new FieldWatch(TimesSeconds, Compartments, frame => logs[frame.Compartment].Append(frame));
        if (model is WaveModel direct)
        {
            direct.Watch(watch);
        }
        else
        {
            snapshotSolver = new SnapshotSolver(scene, backend!, (BakedModel)model, watch);
            note?.Invoke(snapshotSolver.DescribeCost());
        }
    }

    public void Observe(ReadOnlySpan<float> input) => snapshotSolver?.Feed(input, cancellation);

    public void Persist(StateArchive archive)
    {
        foreach (int compartment in Compartments)
        {
            logs[compartment].Persist(archive);
        }

        snapshotSolver?.Persist(archive);
    }

    public IReadOnlyList<string> Finish(IProgress<double> progress)
    {
        snapshotSolver?.Finish(cancellation);
        FieldSeries[] compartments = [.. Compartments.Select(compartment => logs[compartment].AsSeries())];
        double written = 0;
        FieldFileWriter.Write(Path.Combine(folder, FieldFile.Name), scene.Title, compartments, afterFrame: () =>
        {
            cancellation.ThrowIfCancellationRequested();
            progress.Report(++written / (compartments.Length * TimesSeconds.Count));
        });
        return [FieldFile.Name];
    }

    public void Dispose()
    {
        snapshotSolver?.Dispose();
        logs.Values.ToList().ForEach(log => log.Dispose());
    }

    private static string LogName(int compartment) => $"fields-{compartment}.part";
}
