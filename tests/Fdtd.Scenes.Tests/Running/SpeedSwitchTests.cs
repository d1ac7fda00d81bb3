using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Responses;
using Fdtd.Tests;

namespace Fdtd.Scenes.Tests.Running;

public sealed class SpeedSwitchTests
{
    public static TheoryData<string> AllModels => [.. Models.Names];

    [Theory]
    [MemberData(nameof(AllModels))]
    public void A_switch_moved_by_hand_ends_the_scenes_schedule(string name)
    {
        using var cache = new ScratchFolder();
        using var backend = new CpuBackend(1);
        Scene scene = SceneFile.Parse(SmallScene.Text).Scene;
        scene = scene with { Rotors = [.. scene.Rotors.Select(rotor => rotor with { Motor = new Motor() })] };
        float[] input = [.. Enumerable.Range(0, SmallScene.SampleRateHz / 4).Select(n => MathF.Sin(n / 4f))];
        float[][] Play(bool hasSchedule, bool isSwitched)
        {
            Scene played = scene with { SpeedChanges = hasSchedule ? [new SpeedChange(0.05, RotorSpeed.Fast)] : [] };
            using RotaryModel model = name == "baked"
                ? BakedModels.Create(
                    played, backend, SmallScene.SampleRateHz, new() { CacheFolder = cache.Path }, default)
                : Models.Create(played, name, backend, SmallScene.SampleRateHz);
            if (isSwitched)
            {
                model.SetSpeed(RotorSpeed.Slow);
            }

            return Bench.Record(model, input);
        }

        float[][] slow = Play(hasSchedule: false, isSwitched: false);

        Assert.Equal(slow, Play(hasSchedule: true, isSwitched: true));
        Assert.NotEqual(slow, Play(hasSchedule: true, isSwitched: false));
    }
}
