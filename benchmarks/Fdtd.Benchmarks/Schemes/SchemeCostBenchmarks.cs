using BenchmarkDotNet.Attributes;
using Fdtd.Benchmarks.Solver;

namespace Fdtd.Benchmarks.Schemes;

/// <summary>The engine with each scheme on one grid. They take turns, as in <see cref="EngineBenchmarks"/>.</summary>
public class SchemeCostBenchmarks
{
    public static IEnumerable<int> Rounds => EngineBenchmarks.Rounds;

    [ParamsSource(nameof(Rounds))]
    public int Round { get; set; }

    /// <summary>Set before the class is run.</summary>
    internal static (Engine Staircase, Engine Fitted)? Current { get; set; }

    private (Engine Staircase, Engine Fitted) Ready { get; } =
        Current ?? throw new InvalidOperationException("No scene has been chosen.");

    [Benchmark]
    public void Staircase() => Ready.Staircase.Advance();

    [Benchmark]
    public void Fitted() => Ready.Fitted.Advance();
}
