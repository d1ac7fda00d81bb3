using BenchmarkDotNet.Attributes;
using Fdtd.Core.Solver;
using Fdtd.Core.Wave;
using Fdtd.Gpu;
using Fdtd.Gpu.Devices;
using Fdtd.Gpu.Stepping;
using Fdtd.Scenes.Reading;

namespace Fdtd.Benchmarks.Gpu;

/// <summary>One block of the steps of milner-880, transfers included, with each plan on each device.</summary>
public class GpuBenchmarks
{
    internal const int Steps = FieldLayout.MaxBlockSteps;

    private static readonly CompartmentPlan Compartment = new(SceneFile.Load("milner-880").Scene, compartment: 0);

    private readonly SourceInjection[] injections = new SourceInjection[Steps * Compartment.InjectionsPerStep];
    private readonly float[] readings = new float[Steps * Compartment.Receivers.Count];
    private Backend? backend;
    private IField? field;

    public static IEnumerable<string> Names => Cases.Select(entry => entry.Name);

    [ParamsSource(nameof(Names))]
    public string Name { get; set; } = "";

    internal static DiscreteProblem Problem { get; } = Compartment.BuildProblem();

    /// <summary>The CPU comes first. With no GPU, an OpenCL device that is not one takes its place.</summary>
    internal static GpuCase[] Cases { get; } =
    [
        new GpuCase("cpu", "cpu", null),
        .. (Backends.RealGpus() is [_, ..] gpus ? gpus : OtherDevices()).SelectMany(CasesOf),
    ];

    [GlobalSetup]
    public void Load()
    {
        GpuCase chosen = Cases.Single(entry => entry.Name == Name);
        backend = Backends.Open(chosen.Backend);
        field = backend is DeviceBackend { Gpu: GpuBackend gpu }
            ? gpu.LoadFor(Problem, chosen.Plan!)
            : backend.Load(Problem);
        for (int step = 0; step < Steps; step++)
        {
            float sample = MathF.Sin(MathF.Tau * step / Steps);
            Compartment.Sources[0].Table.WriteInjections(
                angleRadians: 1e-4 * step, seconds: 0, sample, injections.AsSpan(step * Compartment.InjectionsPerStep));
        }
    }

    [Benchmark]
    public void Block() => field!.Advance(Steps, injections, readings);

    [GlobalCleanup]
    public void Unload()
    {
        field?.Dispose();
        backend?.Dispose();
    }

    private static IEnumerable<string> OtherDevices() =>
        DeviceCatalog.Installed.OpenCl.Devices.Where(device => device.Obstacle is null).Select(device => device.Id);

    private static GpuCase[] CasesOf(string id)
    {
        using var opened = (DeviceBackend)Backends.Open(id);
        var backend = (GpuBackend)opened.Gpu;
        return [.. LaunchPlan.For(backend.Hardware).Select(plan => new GpuCase($"{backend.Device}, {plan}", id, plan))];
    }
}

internal sealed record GpuCase(string Name, string Backend, LaunchPlan? Plan);
