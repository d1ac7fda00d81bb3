using Fdtd.Core.Solver;
using Fdtd.Gpu.Stepping;
using Fdtd.Tests.Conformance;

namespace Fdtd.Gpu.Tests.Conformance;

/// <summary>The conformance suite for one kernel on one kind of device.</summary>
public abstract class GpuConformance : BackendConformance
{
    private readonly TestDevice device;
    private readonly LaunchPlan plan;

    private protected GpuConformance(TestDevice device, LaunchPlan plan) => (this.device, this.plan) = (device, plan);

    protected override Backend Backend => device.With(plan);

    /// <summary>The plans that the timing may choose, or stand-ins for them.</summary>
    private protected virtual IEnumerable<LaunchPlan> Rivals =>
        LaunchPlan.ForGpus().Union(LaunchPlan.For(device.Hardware))
            .Where(rival => rival.GroupWidth * rival.GroupHeight <= device.Hardware.Kernels.MaxThreads);

    /// <summary>A resumed run is timed anew, and must not sound different for it.</summary>
    [Theory]
    [InlineData(Terms.Inside | Terms.Clayton)]
    [InlineData(Terms.Inside | Terms.Pml)]
    public void Every_plan_gives_the_same_bits(Terms terms)
    {
        Trial trial = new NoiseTrials(GridSize.Nx, GridSize.Ny).With(terms, 19);
        Outcome expected = trial.RunOn(Backend);

        Assert.Contains(Rivals, rival => rival.IsTiled != plan.IsTiled);
        Assert.All(Rivals, rival => trial.RunOn(device.With(rival)).AssertSameBitsAs(expected, $"{rival}:"));
    }
}
