using System.Runtime.InteropServices;
using Fdtd.Core;
using Fdtd.Scenes.Playback;
using static Fdtd.Scenes.Tests.Audio.TestAudio;

namespace Fdtd.Scenes.Tests.Playback;

public sealed class LoudspeakerGuardTests
{
    private const int RateHz = 48000, BlockFrames = 128;

    [Theory]
    [InlineData("u8")]
    [InlineData("s16")]
    [InlineData("s16be")]
    [InlineData("s24")]
    [InlineData("s32")]
    [InlineData("f32be")]
    [InlineData("f64")]
    [InlineData("f64 from f32")]
    [InlineData("f32 on the scale of s16")]
    public void Every_other_format_is_stopped_before_anything_loud_has_passed(string format)
    {
        foreach ((double hz, double amplitude) in new[] { (440, 0.9), (1000, 0.1), (3000, 0.02), (160, 0.3) })
        {
            double[] tone = [.. Enumerable.Range(0, 4800).Select(n => amplitude * double.SinPi(2 * hz * n / RateHz))];
            IEnumerable<long> Scaled(int bits) => tone.Select(x => (long)Math.Round(Math.ScaleB(x, bits - 1)));
            byte[] bytes = format switch
            {
                "u8" => Integers(Scaled(8).Select(x => x + 128), 1),
                "s16" or "s16be" => Integers(Scaled(16), 2, bigEndian: format == "s16be"),
                "s24" => Integers(Scaled(24), 3),
                "s32" => Integers(Scaled(32), 4),
                "f32be" => Floats(tone.Select(x => (float)x), bigEndian: true),
                "f64" => Integers(tone.Select(BitConverter.DoubleToInt64Bits), 8),
                "f64 from f32" => Floats(tone.Select(x => (float)x), bytes: 8),
                _ => Floats(Scaled(16).Select(x => (float)x)),
            };
            var guard = new LoudspeakerGuard(RateHz, 1);
            List<float> passed = [0];

            InputException refusal = Assert.Throws<InputException>(() =>
            {
                foreach (float[] block in MemoryMarshal.Cast<byte, float>(bytes).ToArray().Chunk(BlockFrames))
                {
                    guard.CheckInput(block);
                    passed.AddRange(block);
                }
            });

            Assert.Contains("32-bit little-endian floats", refusal.Message);
            Assert.InRange(passed.Max(Math.Abs), 0, 1);
        }
    }

    [Theory]
    [InlineData(1, new[] { 0, 0.5f, 0, -0.5f })]
    [InlineData(1, new[] { 4, -4f })]
    [InlineData(2, new[] { 0, 0.9f, 0, 0.7f })]
    [InlineData(1, new[] { 1e-42f, 0 })]
    public void Odd_but_true_sound_passes(int channels, float[] cycle)
    {
        var guard = new LoudspeakerGuard(RateHz, channels);

        guard.CheckInput([.. Enumerable.Repeat(cycle, 200).SelectMany(samples => samples)]);

        Assert.Equal(cycle.Max(), guard.InputPeak);
    }

    [Fact]
    public void Input_may_be_as_loud_as_the_gain_allows_and_the_output_is_checked_too()
    {
        var guard = new LoudspeakerGuard(RateHz, 1, gain: 1 / 32768f);

        guard.CheckInput([30000]);
        guard.CheckOutput([1.5f]);

        Assert.Equal(1.5f, guard.OutputPeak);
        Assert.All(
            [17, float.NaN, float.NegativeInfinity],
            bad => Assert.Throws<InputException>(() => guard.CheckOutput([0, bad])));
    }
}
