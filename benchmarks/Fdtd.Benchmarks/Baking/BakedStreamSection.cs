using System.Diagnostics;
using Fdtd.Benchmarks.Harness;
using Fdtd.Benchmarks.Solver;
using Fdtd.Core.Baking;
using Fdtd.Core.Description;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;
using static Fdtd.Benchmarks.Baking.BakedStreamBenchmarks;

namespace Fdtd.Benchmarks.Baking;

/// <summary>
/// A cabinet as <c>fdtd stream</c> plays it: load, deadlines, latency, and agreement with the file route.
/// </summary>
internal class BakedStreamSection : Section
{
    private const int RateHz = NoiseFile.RateHz;
    private const double DeadlineSeconds = (double)BlockFrames / RateHz;
    private const int TimedBlocks = 10_000;

    public override string Name => "baked-stream";

    public override int Order => 52;

    protected virtual string SceneName => Workloads.Leslie;

    public override IEnumerable<Row> Measure()
    {
        Scene scene = Workloads.Named(SceneName);
        using var backend = new CpuBackend();
        MicResponse[] responses = BakedRoute.Bake(scene, backend);
        using var live = new BakedModel(scene, responses, RateHz, isLive: true, threads: 1);
        using var file = new BakedModel(scene, responses, RateHz, isLive: false, threads: 1);
        float[] noise = Bench.Noise(4 * RateHz);
        double differenceDb =
            Bench.Record(live, noise).Zip(Bench.Record(file, noise), (a, b) => Bench.ErrorDb(a, b)).Max();
        yield return new Row(
            $"{SceneName} live, latency with the block",
            $"{1000.0 * (live.LatencyFrames + BlockFrames) / RateHz:0.0} ms",
            $"{differenceDb:0} dB from the file route");

        Model = live;
        var timings = Timings.Of<BakedStreamBenchmarks>();
        yield return new Row(
            $"{SceneName} live, {BlockFrames}-frame blocks",
            $"{100 * timings.Seconds(nameof(BakedStreamBenchmarks.Play)) / (Blocks * DeadlineSeconds):0} % of one core",
            $"{timings.AllocatedBytes(nameof(BakedStreamBenchmarks.Play))} bytes allocated");

        double[] seconds = PacedBlocks();
        double slow = seconds[TimedBlocks - 1 - (TimedBlocks / 1000)];
        yield return new Row(
            $"{SceneName} live, 99.9th-percentile block",
            $"{1000 * slow:0.00} ms, the median {1000 * seconds[TimedBlocks / 2]:0.00} ms",
            $"{100 * slow / DeadlineSeconds:0} % of its deadline");
    }

    /// <summary>
    /// Each block's time, in rising order. The thread sleeps between them, as it does behind a sound card.
    /// </summary>
    private static double[] PacedBlocks()
    {
        var player = new BakedStreamBenchmarks();
        double[] seconds = new double[TimedBlocks];
        for (int block = 0; block < TimedBlocks; block++)
        {
            Thread.Sleep(1);
            long start = Stopwatch.GetTimestamp();
            player.PlayBlock(block);
            seconds[block] = Stopwatch.GetElapsedTime(start).TotalSeconds;
        }

        Array.Sort(seconds);
        return seconds;
    }
}
