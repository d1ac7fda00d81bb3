using System.Text.RegularExpressions;
using Fdtd.Core.Solver;
using Fdtd.Gpu.Devices;
using Fdtd.Gpu.Stepping;
using Fdtd.Tests.Conformance;

namespace Fdtd.Gpu.Tests.Stepping;

[Collection(nameof(Emulator))]
public sealed class SelfCheckTests(Emulator emulator)
{
    private static readonly LaunchPlan Stepwise = LaunchPlan.Stepwise(1, 1);
    private static readonly LaunchPlan Tiled = LaunchPlan.Tiled(1, 1, 4);
    private static readonly Trial Small = new NoiseTrials(24, 14).With(Terms.Inside | Terms.Pml, 9);

    private readonly FaultyDevice device = emulator.Mended();
    private readonly List<string> warnings = [];
    private int timings;

    [Fact]
    public void A_sound_device_keeps_its_fastest_plan_and_is_timed_and_checked_once()
    {
        Backend backend = Open("cuda");
        backend.Load(Small.Problem).Dispose();
        (timings, device.Waits) = (0, 0);

        using var field = (GpuField)backend.Load(Small.Problem);

        Assert.Equal((Tiled, 0, 0), (field.Plan, timings, device.Waits));
        Assert.Empty(warnings);
    }

    [Fact]
    public void Wrong_tiles_give_way_to_one_step_a_launch_for_good()
    {
        device.Miscalculate(tiles: true, steps: false);
        Backend backend = Open("cuda");

        Small.RunOn(backend).AssertAgreesWith(Small.RunOnReference());
        using var other = (GpuField)backend.Load(new NoiseTrials(9, 9).With(Terms.None, 0).Problem);

        Assert.Equal(Stepwise, other.Plan);
        Assert.Matches(@"wrong results with 4 steps a launch.* -\d+ dB\. A simpler plan", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("cuda", false)]
    [InlineData("auto", true)]
    public void A_device_that_is_wrong_with_every_plan_gives_way_to_the_cpu(string name, bool isFitted)
    {
        device.Miscalculate(tiles: true, steps: true);
        Trial trial = isFitted ? SceneTrials.Named("fitted, Clayton boundary") : Small;
        Backend backend = Open(name);

        trial.RunOn(backend).AssertAgreesWith(trial.RunOnReference());
        Small.RunOn(backend).AssertAgreesWith(Small.RunOnReference());

        Assert.Equal("cpu", backend.Name);
        Assert.Equal(isFitted ? 1 : 2, warnings.Count);
        Assert.Contains("The CPU takes over", warnings[^1], StringComparison.Ordinal);
        Assert.Equal(0, device.HeldBytes);
    }

    /// <summary>A false alarm would cost a user the GPU.</summary>
    [Fact]
    public void The_reference_solver_passes_with_room_to_spare()
    {
        DiscreteProblem large = new() { Nx = 3000, Ny = 3000, Air = new CellRule(0.49f, 1) };
        DiscreteProblem largeAndTurning = SceneTrials.Named(SceneTrials.FittedTurning).Problem with { Ny = 100_000 };
        IEnumerable<DiscreteProblem> scenes =
            from name in SceneTrials.Names
            where Regex.IsMatch(name, "wall|thin|every term")
            select SceneTrials.Named(name).Problem;
        using var reference = new ReferenceBackend();

        Assert.All([.. scenes, large, largeAndTurning], problem =>
        {
            var check = new SelfCheck(problem);
            using IField field = reference.Load(check.Problem);
            Assert.Equal(problem.Zones is [], check.Problem.Zones is []);
            Assert.InRange(check.Problem.Cells, 1, 200_000);
            Assert.InRange(check.ErrorDbOf(field), -160, SelfCheck.ToleranceDb - 30);
        });
    }

    private Backend Open(string name)
    {
        double SecondsPerStep(DeviceState state, int maxSteps)
        {
            timings++;
            return 1.0 / state.Plan.Steps;
        }

        var card = new DeviceInfo("cuda:0", "Card", () => new GpuBackend(device, [Stepwise, Tiled], SecondsPerStep));
        var catalog = new DeviceCatalog(() => new([card with { IsGpu = true }]), () => new([]))
        {
            SecondsPerStep = (_, _) => 1,
        };
        return catalog.Open(name, threads: 1, warnings.Add);
    }
}
