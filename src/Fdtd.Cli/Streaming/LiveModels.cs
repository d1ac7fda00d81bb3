using Fdtd.Cli.Shell;
using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Core.Registry;
using Fdtd.Core.Solver;
using Fdtd.Scenes;
using Fdtd.Scenes.Running;

namespace Fdtd.Cli.Streaming;

/// <summary>Makes a scene's model for live audio, and shows the progress of a bake.</summary>
internal static class LiveModels
{
    public static RotaryModel Create(Scene scene, Backend? backend, int rateHz, int threads)
    {
        RotaryModel Make(RunOptions options) => Models.Create(
            scene with { Output = scene.Output with { SampleRateHz = rateHz } },
            backend,
            rateHz,
            options.ForBaking() with { Live = true, Threads = threads },
            Interruption.Token);

        // Only a bake takes long enough to show its progress.
        return ModelKind.Of(scene).IsBaked
            ? ProgressDisplay.While(display => Make(RunningOptions.Showing(display)))
            : Make(new RunOptions { Warn = Messages.Warn });
    }
}
