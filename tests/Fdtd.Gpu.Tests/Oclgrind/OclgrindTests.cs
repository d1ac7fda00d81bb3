using Fdtd.Core.Solver;
using Fdtd.Gpu.Kernels;
using Fdtd.Gpu.Stepping;
using Fdtd.Tests.Conformance;

namespace Fdtd.Gpu.Tests.Oclgrind;

/// <summary>The OpenCL code under a checker that sees races which PoCL hides. .ci/oclgrind supplies it.</summary>
[Trait("Suite", "Oclgrind")]
public sealed class OclgrindTests
{
    private static readonly LaunchPlan Stepwise = LaunchPlan.Stepwise(8, 4);

    /// <summary>Small tiles, so that a small grid has plain ones, and several that share each scratch copy.</summary>
    private static readonly LaunchPlan SmallTiles = LaunchPlan.Tiled(4, 2, steps: 3, frameWidth: 14, frameHeight: 12);

    [Fact]
    public void No_kernel_races_or_goes_out_of_bounds()
    {
        using var device = new OclgrindDevice();
        foreach (Terms edge in new[] { Terms.Clayton, Terms.Pml })
        {
            Trial trial = new NoiseTrials(45, 27).With(Terms.Inside | edge, 7);
            Check(device, trial, Stepwise);
            Check(device, trial, SmallTiles);
        }

        Check(device, new NoiseTrials(70, 21).With(Terms.Inside | Terms.Pml, 9), LaunchPlan.Tiled(64, 4, 8));
        string[] scenes = [SceneTrials.FittedWithAll, SceneTrials.FittedTurning, "fitted, thin, Clayton boundary"];
        foreach (string scene in scenes)
        {
            Check(device, SceneTrials.Named(scene) with { Steps = 4 }, Stepwise);
        }
    }

    [Fact]
    public void The_checker_finds_the_race_of_a_barrier_that_leaves_shared_memory_out()
    {
        using var device = new OclgrindDevice(
            source => source.Replace(IlgpuWorkarounds.BothFences, "CLK_GLOBAL_MEM_FENCE", StringComparison.Ordinal));

        new NoiseTrials(6, 6).With(Terms.None, 2).RunOn(new GpuBackend(device, [SmallTiles]));

        Assert.Contains("data race at local memory", OclgrindDevice.Reports(), StringComparison.Ordinal);
    }

    [Fact]
    public void The_checker_finds_a_read_past_the_end_of_a_table()
    {
        using var device = new OclgrindDevice();
        Trial trial = new NoiseTrials(12, 12).With(Terms.Branches, 1);
        DiscreteProblem withoutBanks = trial.Problem with { Impedances = [] };

        (trial with { Problem = withoutBanks }).RunOn(new GpuBackend(device, [Stepwise]));

        Assert.Contains("Invalid read", OclgrindDevice.Reports(), StringComparison.Ordinal);
    }

    private static void Check(OclgrindDevice device, Trial trial, LaunchPlan plan)
    {
        Outcome outcome = trial.RunOn(new GpuBackend(device, [plan]));

        string reports = OclgrindDevice.Reports();
        Assert.True(reports.Length == 0, $"{plan}: {reports[..Math.Min(reports.Length, 4000)]}");
        outcome.AssertAgreesWith(trial.RunOnReference(), $"{plan}:");
    }
}
