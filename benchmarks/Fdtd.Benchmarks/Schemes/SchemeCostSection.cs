using Fdtd.Benchmarks.Harness;
using Fdtd.Benchmarks.Solver;
using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;
using Fdtd.Scenes.Experiments;
using Fdtd.Scenes.Reading;
using MathNet.Numerics.Statistics;

namespace Fdtd.Benchmarks.Schemes;

/// <summary>
/// What a cell of the fitted scheme costs in time and memory, beside the staircase's on the same grid.
/// </summary>
internal sealed class SchemeCostSection : Section
{
    public override string Name => "schemes";

    public override int Order => 2;

    public override IEnumerable<Row> Measure()
    {
        yield return Compare($"{Workloads.Leslie}, horn", Workloads.Named(Workloads.Leslie).Only(0));
        yield return Compare(Workloads.Milner, Workloads.Named(Workloads.Milner));
        yield return Compare("1536 x 1536", SceneFile.Parse(Workloads.SquareText(1536)).Scene);
    }

    private static Row Compare(string name, Scene scene)
    {
        (Scene stepped, Scene cut) = (scene.With(Scheme.Staircase), scene.With(Scheme.Fitted));
        using Engine staircase = Start(stepped, out double staircaseBytes);
        using Engine fitted = Start(cut, out double fittedBytes);
        SchemeCostBenchmarks.Current = (staircase, fitted);
        var timings = Timings.Of<SchemeCostBenchmarks>(iterations: 3, warmUps: 0);
        SchemeCostBenchmarks.Current = null;
        double Rate(Scene of, string method) =>
            Engine.Updates(of) / SchemeCostBenchmarks.Rounds.Select(round => timings.Seconds(method, round)).Median();
        double rate = Rate(cut, nameof(SchemeCostBenchmarks.Fitted));
        return new Row(
            $"{name}, fitted",
            $"{EngineSection.Rate(rate)}, {fittedBytes:0.0} B a cell",
            $"{Rate(stepped, nameof(SchemeCostBenchmarks.Staircase)) / rate:0.00} x the staircase's time "
            + $"for a cell and step; it has {staircaseBytes:0.0} B a cell");
    }

    /// <summary>The bytes are all that the engine keeps: the field, its walls, source tables and filters.</summary>
    private static Engine Start(Scene scene, out double bytesPerCell)
    {
        long before = GC.GetTotalMemory(forceFullCollection: true);
        var engine = new Engine(scene, new CpuBackend());
        bytesPerCell = (double)(GC.GetTotalMemory(forceFullCollection: true) - before) / Grid.For(scene, 0).Cells;
        return engine;
    }
}
