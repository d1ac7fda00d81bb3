using Fdtd.Gpu.Stepping;
using Fdtd.Tests.Conformance;

namespace Fdtd.Gpu.Tests.Conformance;

/// <summary>ILGPU's CPU accelerator, on tiny grids with tiny tiles.</summary>
[Collection(nameof(Emulator))]
public abstract class EmulatorConformance : GpuConformance
{
    private protected EmulatorConformance(Emulator device, LaunchPlan plan)
        : base(device, plan)
    {
    }

    protected override (int Nx, int Ny) GridSize => (45, 23);

    private protected override IEnumerable<LaunchPlan> Rivals =>
    [
        LaunchPlan.Stepwise(1, 1),
        LaunchPlan.Tiled(1, 1, steps: 4),
        LaunchPlan.Tiled(1, 1, steps: 2, frameWidth: 8, frameHeight: 8),
        LaunchPlan.Tiled(2, 1, steps: 8),
        LaunchPlan.Tiled(1, 2, steps: 4),
    ];

    private protected override Trial TrialOf(string scene, bool isRunOften)
    {
        bool coversMost = scene is SceneTrials.FittedWithAll or SceneTrials.FittedTurning;
        Assert.SkipWhen(
            scene.StartsWith("fitted", StringComparison.Ordinal) && (this is Tiled || isRunOften || !coversMost),
            "The emulator is slow, so this case is left to a real device.");
        return base.TrialOf(scene, isRunOften);
    }

    public sealed class Stepwise(Emulator device) : EmulatorConformance(device, LaunchPlan.Stepwise(1, 1));

    public sealed class Tiled(Emulator device) : EmulatorConformance(device, LaunchPlan.Tiled(1, 1, 3, 14, 12));
}
