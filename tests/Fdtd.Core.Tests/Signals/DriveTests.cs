using Fdtd.Core.Analysis;
using Fdtd.Core.Signals;

namespace Fdtd.Core.Tests.Signals;

public class DriveTests
{
    [Theory]
    [InlineData(0.5)]
    [InlineData(4)]
    [InlineData(20)]
    public void A_low_tone_follows_the_arctangent_curve(double k)
    {
        float[] input = Tones.Sine(40, 0.1);

        float[] output = Driven(input, k)[Drive.LatencyFrames..];

        IEnumerable<float> errors = output.Zip(input, (y, x) => y - (float)(Math.Atan(k * x) / Math.Atan(k)));
        Assert.InRange(Tones.PeakDb(errors.Skip(100)), -200, -95);
    }

    [Theory]
    [InlineData(44100, 1237)]
    [InlineData(44100, 4987)]
    [InlineData(44100, 9973)]
    [InlineData(48000, 3001)]
    [InlineData(48000, 9973)]
    [InlineData(192000, 9973)]
    public void Aliases_of_a_full_scale_tone_stay_under_minus_70_dB_at_a_drive_of_4(int rate, double hz)
    {
        var spectrum = Spectrum.Of(Driven(Tones.Sine(hz, 0.4, rate), 4).AsSpan(1000), rate, 1 << 14);

        double harmonics = Enumerable.Range(0, (int)(rate / (4 * hz)) + 1)
            .Select(i => ((2 * i) + 1) * hz)
            .Sum(odd => spectrum.PowerBetween(odd - (8 * spectrum.BinHz), odd + (8 * spectrum.BinHz)));
        double aliases = spectrum.Power.Sum() - harmonics;
        Assert.InRange(Decibels.FromPower(aliases / harmonics), -200, -70);
    }

    [Fact]
    public void No_drive_is_a_plain_delay()
    {
        float[] input = Tones.Noise(500);

        Assert.Equal(input[..^Drive.LatencyFrames], Driven(input, 0)[Drive.LatencyFrames..]);
    }

    private static float[] Driven(float[] input, double k)
    {
        var drive = new Drive();
        float[] amounts = [.. Enumerable.Repeat((float)k, FirHistory.ChunkFrames)];
        float[][] chunks = [.. input.Chunk(FirHistory.ChunkFrames)];
        Array.ForEach(chunks, chunk => drive.Process(chunk, amounts));
        return [.. chunks.SelectMany(chunk => chunk)];
    }
}
