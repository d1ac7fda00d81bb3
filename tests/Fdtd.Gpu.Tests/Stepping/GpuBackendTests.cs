using Fdtd.Core;
using Fdtd.Core.Solver;
using Fdtd.Gpu.Devices;
using Fdtd.Gpu.Stepping;
using Fdtd.Tests.Conformance;

namespace Fdtd.Gpu.Tests.Stepping;

[Collection(nameof(Emulator))]
public sealed class GpuBackendTests(Emulator emulator)
{
    private static readonly LaunchPlan Stepwise = LaunchPlan.Stepwise(1, 1);
    private static readonly LaunchPlan Tiled = LaunchPlan.Tiled(1, 1, 4);
    private static readonly Trial Small = new NoiseTrials(40, 24).With(Terms.Inside | Terms.Pml, 9);

    private readonly FaultyDevice device = emulator.Mended();

    [Fact]
    public void The_fastest_plan_is_chosen_and_named()
    {
        LaunchPlan[] plans = [Stepwise, Tiled, LaunchPlan.Tiled(2, 1, 8)];
        foreach (LaunchPlan fastest in plans)
        {
            var backend = new GpuBackend(device, plans, (state, _) => state.Plan == fastest ? 1 : 2);

            using var field = (GpuField)backend.Load(Small.Problem);

            Assert.Equal(fastest, field.Plan);
            Assert.EndsWith($"(cuda:0), {fastest}", backend.Device, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void Timing_leaves_no_trace_in_the_result_or_in_memory()
    {
        Outcome timed = Small.RunOn(new GpuBackend(device));

        Assert.Equal(0, device.HeldBytes);
        timed.AssertSameBitsAs(Small.RunOn(new GpuBackend(device, [Stepwise])));
    }

    [Fact]
    public void A_step_is_one_launch_at_most_and_a_block_is_one_wait()
    {
        Trial trial = new NoiseTrials(6, 5).With(Terms.Inside | Terms.Clayton, (2 * FieldLayout.MaxBlockSteps) + 8);
        foreach (LaunchPlan plan in new[] { Stepwise, Tiled })
        {
            using GpuField field = new GpuBackend(device).LoadFor(trial.Problem, plan);
            device.Waits = 0;

            trial.Advance(field, 0, trial.Steps);

            Assert.Equal(3, device.Waits);
            Assert.Equal((trial.Steps / plan.Steps) + 3, field.Launches);
        }
    }

    [Fact]
    public void Very_many_traced_cells_shorten_the_block()
    {
        const int Side = 300;
        PatchRun[] runs = [.. Enumerable.Repeat(new PatchRun(1, Side, 0), Side)];
        Trial trial = new NoiseTrials(Side + 2, Side + 2).With(Terms.None, 0);

        var layout = new FieldLayout(trial.Problem with { Receivers = [new Patch(1, runs, new float[Side])] });

        Assert.InRange(sizeof(float) * layout.BlockSteps * Side * Side, 32 << 20, 64 << 20);
    }

    [Fact]
    public void The_memory_that_is_asked_for_is_the_memory_that_is_used()
    {
        foreach (LaunchPlan plan in new[] { Stepwise, Tiled })
        {
            long expected = BytesNeeded(plan);

            using GpuField field = new GpuBackend(device).LoadFor(Small.Problem, plan);

            Assert.InRange(device.HeldBytes, expected, expected * 1.03);
        }
    }

    [Fact]
    public void A_grid_that_does_not_fit_is_refused_before_anything_is_laid_out()
    {
        device.ClaimedBytes = 2_000_000_000;
        var vast = new DiscreteProblem { Nx = 40_000, Ny = 40_000, Air = new CellRule(0.49f, 1) };

        InputException refusal = Assert.Throws<InputException>(() => new GpuBackend(device).Load(vast));

        Assert.Contains("needs 19200 MB of device memory", refusal.Message, StringComparison.Ordinal);
        Assert.Contains("has 2000 MB free", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Auto_gives_the_cpu_a_grid_that_does_not_fit_and_says_so_once(bool knowsItsMemory)
    {
        var card = new DeviceInfo("cuda:0", "Card", () => new GpuBackend(device, [Stepwise])) { IsGpu = true };
        List<string> warnings = [];
        var catalog = new DeviceCatalog(() => new([card]), () => new([])) { SecondsPerStep = (_, _) => 1 };
        Backend auto = catalog.Open("auto", 1, warnings.Add);
        using IField fitting = auto.Load(Small.Problem);
        (device.ClaimedBytes, device.TrueBytes) = knowsItsMemory ? (1000, long.MaxValue) : (long.MaxValue, 1000L);

        using IField first = auto.Load(Small.Problem), second = auto.Load(Small.Problem);

        Assert.IsType<GpuField>(fitting);
        Assert.All([first, second], field => Assert.IsNotType<GpuField>(field));
        Assert.Equal("cpu", auto.Name);
        Assert.Matches("does not fit.*It runs on the CPU", Assert.Single(warnings));
    }

    [Fact]
    public void A_grid_past_the_largest_buffer_is_refused()
    {
        device.BufferBytes = 1_000_000;
        var wide = new DiscreteProblem { Nx = 1024, Ny = 300, Air = new CellRule(0.49f, 1) };

        InputException refusal = Assert.Throws<InputException>(() => new GpuBackend(device).Load(wide));

        Assert.Contains("a longer array than the 1 MB", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void With_no_room_for_tiles_it_takes_one_step_a_launch(bool deviceSaysSo)
    {
        device.TrueBytes = BytesNeeded(Tiled) - 1;
        device.ClaimedBytes = deviceSaysSo ? device.TrueBytes : long.MaxValue;
        var backend = new GpuBackend(device, [Tiled, Stepwise], (state, _) => state.Plan.IsTiled ? 1 : 2);

        using var field = (GpuField)backend.Load(Small.Problem);

        Assert.Equal(Stepwise, field.Plan);
    }

    [Fact]
    public void Memory_that_runs_out_at_any_point_of_loading_is_refused_and_given_back()
    {
        long needed = BytesNeeded(Stepwise);
        for (device.TrueBytes = 0; device.TrueBytes < needed; device.TrueBytes += 4000)
        {
            InputException refusal = Assert.Throws<InputException>(() => new GpuBackend(device).Load(Small.Problem));

            Assert.Contains("ran out of memory", refusal.Message, StringComparison.Ordinal);
            Assert.Equal(0, device.HeldBytes);
        }
    }

    [Fact]
    public void A_device_that_fails_while_it_is_timed_is_named()
    {
        device.FailsAtWait = 2;

        SimulationException failure =
            Assert.Throws<SimulationException>(() => new GpuBackend(device).Load(Small.Problem));

        Assert.Contains(
            "(cuda:0) failed while the grid was loaded: CL_OUT_OF_RESOURCES",
            failure.Message,
            StringComparison.Ordinal);
        Assert.Equal(0, device.HeldBytes);
    }

    [Fact]
    public void A_field_whose_device_failed_gives_out_no_state()
    {
        using GpuField field = new GpuBackend(device).LoadFor(Small.Problem, Tiled);
        device.FailsAtWait = 1;

        Assert.Throws<SimulationException>(() => Small.Advance(field, 0, 5));
        Assert.Throws<SimulationException>(() => Small.StateOf(field));
        Assert.Throws<SimulationException>(() => Small.Advance(field, 5, 1));
    }

    private static long BytesNeeded(LaunchPlan plan) =>
        FieldLayout.GridBytes(Small.Problem, plan.IsTiled) + new FieldLayout(Small.Problem).TableBytes();
}
