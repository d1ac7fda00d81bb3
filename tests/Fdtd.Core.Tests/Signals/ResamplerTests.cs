using Fdtd.Core.Signals;

namespace Fdtd.Core.Tests.Signals;

public class ResamplerTests
{
    [Theory]
    [InlineData(44100, 48000, 20000)]
    [InlineData(48000, 44100, 20000)]
    [InlineData(192000, 8000, 3500)]
    [InlineData(48000, 937_654.321, 2600)]
    [InlineData(937_654.321, 48000, 20000)]
    [InlineData(11300.5, 48000, 1300)]
    public void A_tone_in_the_passband_comes_out_on_time_and_with_no_image(double from, double to, double passband)
    {
        foreach (double hz in (double[])[0.03 * passband, 0.6 * passband, passband])
        {
            var resampler = new Resampler(from, to, passband, 1);
            float[] output = Convert(resampler, Tones.Sine(hz, 0.06, from));

            int settled = (int)(resampler.LookaheadSeconds * to) + 1;
            Assert.InRange(output.Length / to, 0.06 - resampler.LookaheadSeconds - (2 / Math.Min(from, to)), 0.06);
            IEnumerable<float> errors = output.Zip(Tones.Sine(hz, 0.06, to), (a, b) => a - b);
            Assert.InRange(Tones.PeakDb(errors.Skip(settled)), -200, -100);
        }
    }

    [Theory]
    [InlineData(48000, 44100, 20000)]
    [InlineData(96000, 44100, 30000)]
    [InlineData(1_000_000, 48000, 2600)]
    public void Nothing_above_half_the_output_rate_aliases(double from, double to, double passband)
    {
        foreach (double share in (double[])[0.0001, 0.002, 0.01, 0.1, 0.5, 0.97])
        {
            var resampler = new Resampler(from, to, passband, 1);
            float[] output = Convert(resampler, Tones.Sine(double.Lerp(to / 2, from / 2, share), 0.03, from));

            Assert.InRange(Tones.PeakDb(output.Skip((int)(resampler.LookaheadSeconds * to) + 1)), -200, -108);
        }
    }

    [Fact]
    public void Equal_rates_give_a_copy_at_once()
    {
        float[] input = Tones.Noise(100);

        Assert.Equal(input, Convert(new Resampler(48000, 48000, 20000, 1), input));
    }

    [Theory]
    [InlineData(44100, 48000)]
    [InlineData(500_000, 48000)]
    [InlineData(48000, 48000)]
    public void Channels_blocks_and_a_restore_change_no_sample(double from, double to)
    {
        (float[] left, float[] right) = (Tones.Noise(5000, 1), Tones.Noise(5000, 2));
        float[] both = [.. left.Zip(right).SelectMany(pair => new[] { pair.First, pair.Second })];
        var resampler = new Resampler(from, to, 16000, 2);
        List<float> output = [];
        float[] buffer = new float[2 * 37];

        Tones.InRandomBlocks(5000, 700, (start, count) =>
        {
            resampler.Write(both.AsSpan(2 * start, 2 * count));
            output.AddRange(buffer.AsSpan(0, 2 * resampler.Read(buffer)));
            var restored = new Resampler(from, to, 16000, 2);
            Tones.Transfer(resampler.Persist, restored.Persist);
            resampler = restored;
        });
        output.AddRange(Convert(resampler, [], 2));

        Assert.Equal(Convert(new Resampler(from, to, 16000, 1), left), output.Where((_, i) => i % 2 == 0));
        Assert.Equal(Convert(new Resampler(from, to, 16000, 1), right), output.Where((_, i) => i % 2 == 1));
    }

    [Fact]
    public void Output_trails_the_input_by_just_the_lookahead_and_steady_use_allocates_nothing()
    {
        var resampler = new Resampler(96000, 44100, 20000, 1);
        (float[] input, float[] output) = (new float[997], new float[500]);

        for (int blocks = 1, produced = 0; blocks <= 50; blocks++)
        {
            resampler.Write(input);
            produced += resampler.Read(output);
            double reachedSeconds = (blocks * input.Length / 96000.0) - resampler.LookaheadSeconds;
            Assert.InRange(produced - (reachedSeconds * 44100), -1e-6, 1 + 1e-6);
        }

        Assert.Equal(0, Allocations.InSteadyUse(() =>
        {
            for (int i = 0; i < 50; i++)
            {
                resampler.Write(input);
                resampler.Read(output);
            }
        }));
    }

    private static float[] Convert(Resampler resampler, float[] input, int channels = 1)
    {
        resampler.Write(input);
        float[] output = new float[resampler.Available * channels];
        resampler.Read(output);
        return output;
    }
}
