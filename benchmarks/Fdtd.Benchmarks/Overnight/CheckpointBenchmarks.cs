using BenchmarkDotNet.Attributes;
using Fdtd.Benchmarks.Solver;
using Fdtd.Core.Solver;
using Fdtd.Core.Wave;
using Fdtd.Scenes.Checkpoints;
using Fdtd.Scenes.Storage;

namespace Fdtd.Benchmarks.Overnight;

/// <summary>One checkpoint of the direct solver, for each scene.</summary>
public class CheckpointBenchmarks : IDisposable
{
    private CpuBackend backend = null!;
    private WaveModel model = null!;
    private DirectoryInfo folder = null!;
    private CheckpointStore store = null!;

    public static string[] Scenes => [Workloads.Milner, Workloads.Leslie, Workloads.Large];

    [ParamsSource(nameof(Scenes))]
    public string Scene { get; set; } = "";

    [GlobalSetup]
    public void Start()
    {
        backend = new CpuBackend();
        model = new WaveModel(Workloads.Named(Scene), backend, 48000);
        folder = Directory.CreateTempSubdirectory("fdtd-benchmarks-");
        store = new CheckpointStore(Disk.Real, folder.FullName, Guid.NewGuid());
    }

    /// <summary>To the device, with its checksum and both renames.</summary>
    [Benchmark]
    public void Save() => store.Save(model.Persist);

    [GlobalCleanup]
    public void Dispose()
    {
        model.Dispose();
        backend.Dispose();
        folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }
}
