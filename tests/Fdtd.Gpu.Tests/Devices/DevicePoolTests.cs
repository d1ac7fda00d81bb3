using System.Collections.Concurrent;
using System.Diagnostics;
using Fdtd.Core;
using Fdtd.Core.Solver;
using Fdtd.Gpu.Devices;
using Fdtd.Gpu.Stepping;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Responses;
using Fdtd.Scenes.Running;
using Fdtd.Tests;
using Fdtd.Tests.Conformance;

namespace Fdtd.Gpu.Tests.Devices;

/// <summary>How work is shared among cards, and between a card and the CPU.</summary>
public sealed class DevicePoolTests
{
    private const string Scene = """
        format = 1
        duration = 0.02
        domain = { size = [0.7, 0.5] }
        grid = { max_frequency = 1000, points_per_wavelength = 8 }
        input = { tone = 440 }
        output = { normalize = false }
        rotors = [{ center = [0.25, 0.25], radius = 0.05, rpm = 400 }]
        mics = [{ name = "a", position = [0.5, 0.25] }, { name = "b", position = [0.5, 0.3] }]
        """;

    private readonly ConcurrentQueue<string> started = [];
    private readonly ConcurrentQueue<string> loads = [];
    private readonly ConcurrentQueue<string> warnings = [];
    private Action whileLoading = () => { };
    private int released;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("auto")]
    [InlineData("cuda")]
    public async Task Jobs_side_by_side_get_a_card_each_and_pass_over_busy_ones(string name)
    {
        DevicePool pool = Cards(4, busy: [0, 2]).OpenPool(name, warnings.Enqueue)!;
        Backend[] jobs = [pool.Lend(1), pool.Lend(1)];

        Task<DeviceBackend> third = Task.Run(() => pool.Lend(1), Token);
        jobs[1].Dispose();

        Assert.Equal(["cuda:1", "cuda:3", "cuda:3"], [jobs[0].Device, jobs[1].Device, (await third).Device]);
        Assert.Equal(["cuda:0 is busy. Going on without it.", "cuda:2 is busy. Going on without it."], warnings);
        jobs[0].Dispose();
        (await third).Dispose();
        pool.Dispose();
        Assert.Equal(2, released);
    }

    [Fact]
    public void Jobs_in_turn_start_a_card_once_and_time_a_grid_once()
    {
        int timings = 0;
        using DevicePool pool = Cards(4, (_, _) => timings++).OpenPool("auto")!;

        for (int job = 0; job < 30; job++)
        {
            using Backend backend = pool.Lend(1);
            backend.Load(new NoiseTrials(9, 9).With(Terms.None, 0).Problem).Dispose();
        }

        Assert.Equal(["cuda:0"], started);
        Assert.Equal(2, timings);
    }

    [Theory]
    [InlineData("cuda", new[] { "cuda:0", "cuda:1", "cuda:0" })]
    [InlineData("cuda:1", new[] { "cuda:1", "cuda:1", "cuda:1" })]
    public void More_jobs_than_cards_share_them_evenly(string name, string[] expected)
    {
        using DevicePool pool = Cards(2).OpenPool(name)!;

        pool.ShareAmong(3);

        Assert.Equal(expected, expected.Select(_ => pool.Lend(1).Device));
    }

    [Fact]
    public void A_bake_gives_each_mic_a_card_and_gets_what_one_card_would()
    {
        using var folder = new ScratchFolder();
        float[] Bake(string name)
        {
            using Backend backend = Cards(4).Open(name);
            using RotaryModel model = BakedModels.Create(
                SceneFile.Parse(Scene, ["bake.tolerance_db=-30"]).Scene, backend, 8000,
                new BakeOptions { CacheFolder = folder[name.Replace(':', '-')] }, Token);
            float[] output = new float[2 * (model.LatencyFrames + 100)];
            model.Process([1, .. new float[(output.Length / 2) - 1]], output);
            return output;
        }

        // Neither card goes on until the other has its mic.
        whileLoading = () => Assert.True(SpinWait.SpinUntil(() => loads.Distinct().Count() == 2, 60_000));
        float[] shared = Bake("cuda");

        Assert.Equal(["cuda:0", "cuda:1"], started);
        Assert.Equal(2, released);
        Assert.Contains(shared, sample => sample != 0);
        Assert.Equal(Bake("cuda:0"), shared);
    }

    [Fact]
    public void Auto_gives_each_grid_to_the_quicker_processor_and_is_named_for_the_largest()
    {
        using Backend auto = Cards(1, (timed, problem) => timed is CpuBackend ? problem.Cells : 200).Open("auto", 1);

        using IField small = auto.Load(new NoiseTrials(10, 10).With(Terms.None, 0).Problem);
        Assert.Empty(loads);
        using IField large = auto.Load(new NoiseTrials(20, 20).With(Terms.None, 0).Problem);

        Assert.Single(loads);
        Assert.Equal("cuda", auto.Name);
        Assert.Matches("^cuda:0; for smaller grids .*1 thread$", auto.Device);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_resumed_run_keeps_its_processor_though_the_timing_has_changed(bool wasCpuQuicker)
    {
        using var folder = new ScratchFolder();
        void Run(string name, bool isCpuQuicker, double? pause = null)
        {
            using Backend auto = Cards(1, (backend, _) => (backend is CpuBackend) == isCpuQuicker ? 1 : 2).Open("auto");
            var options = new RunOptions { Backend = auto, Resume = true, PauseAtSeconds = pause };
            Runner.Run(SceneFile.Parse(Scene), folder[name], options, Token);
        }

        float[] Samples(string name) => AudioClip.Load(folder[$"{name}/a.wav"]).Channels[0];

        Assert.Throws<OperationCanceledException>(() => Run("cut", wasCpuQuicker, pause: 0.01));
        Run("cut", !wasCpuQuicker);

        Run("whole", wasCpuQuicker);
        Run("other", !wasCpuQuicker);
        Assert.Equal(Samples("whole"), Samples("cut"));
        Assert.NotEqual(Samples("other"), Samples("cut"));
    }

    [Fact]
    public void A_kernel_that_does_not_compile_is_reported_with_the_log()
    {
        SimulationException failure = Assert.Throws<SimulationException>(() =>
            new GpuDevice("cuda:0", GpuDevice.Emulator, _ =>
            {
                Trace.WriteLine("line 7: no such instruction\0\0left over");
                throw new NotSupportedException("It did not compile.");
            }));

        Assert.EndsWith("Its compiler said:\nline 7: no such instruction\n", failure.Message, StringComparison.Ordinal);
    }

    private DeviceCatalog Cards(int count, Func<Backend, DiscreteProblem, double>? seconds = null, int[]? busy = null)
    {
        DeviceInfo Info(int index) => new($"cuda:{index}", "Card", () => busy?.Contains(index) == true
            ? throw new SimulationException($"cuda:{index} is busy.")
            : new Card($"cuda:{index}", this));

        var cuda = new DriverReport([.. Enumerable.Range(0, count).Select(index => Info(index) with { IsGpu = true })]);
        return new DeviceCatalog(() => cuda, () => new([])) { SecondsPerStep = seconds ?? ((_, _) => 1) };
    }

    /// <summary>The CPU, made to round a little differently.</summary>
    private sealed class Card : Backend
    {
        private readonly DevicePoolTests tests;

        public Card(string id, DevicePoolTests tests)
        {
            (Device, this.tests) = (id, tests);
            tests.started.Enqueue(id);
        }

        public override string Name => "cuda";

        public override string Device { get; }

        internal override IField Load(DiscreteProblem problem)
        {
            tests.loads.Enqueue(Device);
            tests.whileLoading();
            using var cpu = new CpuBackend(threads: 1);
            return cpu.Load(problem with { Air = problem.Air with { Gain = MathF.BitDecrement(problem.Air.Gain) } });
        }

        private protected override void Release() => Interlocked.Increment(ref tests.released);
    }
}
