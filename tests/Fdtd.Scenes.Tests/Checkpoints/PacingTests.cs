using Fdtd.Scenes.Checkpoints;
using Fdtd.Scenes.Running;
using Fdtd.Tests;

namespace Fdtd.Scenes.Tests.Checkpoints;

public sealed class PacingTests
{
    [Theory]
    [InlineData(null, 0.01, 1439)]
    [InlineData(null, 20, 43)]
    [InlineData(600.0, 20, 139)]
    [InlineData(0.0, 20, 0)]
    public void By_default_checkpoints_come_each_minute_or_cost_one_percent(
        double? every, double saveSeconds, int saves)
    {
        var clock = new ManualClock();
        var schedule = new CheckpointSchedule(every is { } seconds ? TimeSpan.FromSeconds(seconds) : null, clock);
        int saved = 0;
        for (; clock.Seconds < 86400; clock.Seconds += 0.125)
        {
            if (schedule.IsDue)
            {
                schedule.Time(() => (saved, clock.Seconds) = (saved + 1, clock.Seconds + saveSeconds));
            }
        }

        Assert.InRange(saved, saves, saves + 1);
    }

    [Theory]
    [InlineData(1e-8, BlockPacer.MaxFrames)]
    [InlineData(1e-4, 2048)]
    [InlineData(0.05, 4)]
    public void Blocks_grow_only_as_far_as_an_interruption_stays_prompt(double frameSeconds, int frames)
    {
        var pacer = new BlockPacer(TimeSpan.FromSeconds(0.25), minFrames: 4);
        for (int block = 0; block < 100; block++)
        {
            // The first blocks fill the model's buffers and cost nothing.
            bool filling = block < 20;
            Assert.InRange(pacer.Frames * frameSeconds, 0, 0.25);
            pacer.Took(TimeSpan.FromSeconds(filling ? 0 : pacer.Frames * frameSeconds), mayGrow: !filling);
        }

        Assert.Equal(frames, pacer.Frames);
    }
}
