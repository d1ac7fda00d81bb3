using Fdtd.Cli.Playing;
using Fdtd.Core.Empirical;
using Fdtd.Scenes.Playback;

namespace Fdtd.Cli.Tests.Playing;

public sealed class PerformanceTests
{
    /// <summary>So long that no block can be late.</summary>
    private const int Block = 20_000;

    [Fact]
    public void A_live_input_builds_a_lead_and_each_time_it_runs_dry_or_over_is_one_dropout()
    {
        using var model = new PennimanModel(sampleRateHz: 1000);
        var performance = new Performance(new Player(model, inputChannels: 2, scene: null), Block, isLive: true);
        float[] block = new float[2 * Block];
        (long Blocks, int Dropouts) After(int written, int played)
        {
            Assert.True(performance.Queue.TryWrite(new float[written * block.Length]));
            for (int i = 0; i < played; i++)
            {
                performance.Fill(block);
            }

            return (performance.Frames / Block, performance.Dropouts);
        }

        Assert.Equal((0, 0), After(written: 2, played: 1));
        Assert.Equal((3, 0), After(written: 1, played: 3));
        Assert.Equal((3, 1), After(written: 0, played: 4));
        Assert.Equal((4, 1), After(written: 3, played: 1));
        Assert.Equal((5, 2), After(written: 6, played: 1));
        Assert.Equal(Performance.LeadBlocks * block.Length, performance.Queue.Count);
    }

    [Fact]
    public void The_queue_keeps_the_order_of_samples_round_its_end()
    {
        var queue = new SampleQueue(5);
        float[] read = new float[4];

        Assert.True(queue.TryWrite([1, 2, 3, 4]));
        Assert.False(queue.TryWrite([9, 9]));
        Assert.Equal(3, queue.Read(read.AsSpan(0, 3)));
        Assert.True(queue.TryWrite([5, 6, 7]));

        Assert.Equal(4, queue.Read(read));
        Assert.Equal([4, 5, 6, 7], read);
    }
}
