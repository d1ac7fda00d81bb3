using Fdtd.Core.Analysis;
using Fdtd.Core.Signals;

namespace Fdtd.Core.Tests.Analysis;

public sealed class ReverberationTests
{
    private const int Rate = 16_000;

    [Theory]
    [InlineData(0.3, -50, 1.0)]
    [InlineData(0.3, -48, 8.0)]
    [InlineData(0.8, -48, 2.0)]
    [InlineData(0.8, -70, 1.1)]
    [InlineData(2.0, -55, 4.0)]
    [InlineData(2.0, -300, 1.8)]
    public void Decay_times_are_within_3_percent_above_a_noise_floor(double seconds, double floorDb, double length)
    {
        Reverberation found = Measure.Reverberation(Decay(1000, seconds, floorDb, length), Rate, 1000);
        Assert.All([found.Edt, found.T20, found.T30], time => Assert.Equal(1, time!.Value / seconds, 0.03));
        Assert.Equal(Decibels.FromPower(Decibels.ToPower(60 * 0.08 / seconds) - 1), found.C80Db!.Value, 0.3);
        Assert.Empty(found.Notes);
    }

    /// <summary>One decay of noise scatters by about 1 % in this band, whatever measures it.</summary>
    [Theory]
    [InlineData(-48)]
    [InlineData(-60)]
    public void So_is_T30_of_decaying_noise(double floorDb) => Assert.All(Enumerable.Range(1, 8), seed =>
    {
        var random = new Random(seed);
        float[] response =
        [
            .. Enumerable.Range(0, 2 * Rate).Select(n => (float)(
                (Decibels.ToAmplitude(-60.0 * n / Rate) * (random.NextDouble() - 0.5))
                + (Decibels.ToAmplitude(floorDb) * (random.NextDouble() - 0.5)))),
        ];
        Assert.Equal(1, Measure.Reverberation(response, Rate, 4000).T30!.Value, 0.03);
    });

    [Fact]
    public void Each_band_has_its_own_decay_and_silence_at_either_end_changes_nothing()
    {
        float[] both = [.. Decay(250, 1.2, -90, 2).Zip(Decay(3150, 0.5, -90, 2), (low, high) => low + high)];
        float[] padded = [.. new float[Rate], .. both, .. new float[3 * Rate]];
        Assert.Equal(1.2, Measure.Reverberation(padded, Rate, 250).T30!.Value, 0.012);
        Assert.Equal(0.5, Measure.Reverberation(padded, Rate, 3150, thirdOctave: true).T30!.Value, 0.005);
    }

    [Theory]
    [InlineData(-40, 3.0)]
    [InlineData(-300, 0.7)]
    public void A_decay_of_40_dB_gives_T20_and_no_T30(double floorDb, double length)
    {
        Reverberation found = Measure.Reverberation(Decay(1000, 1, floorDb, length), Rate, 1000);
        Assert.Equal(1, found.T20!.Value, 0.03);
        Assert.Null(found.T30);
        Assert.Matches("^t30: the decay spans [34]. dB and must span 45", Assert.Single(found.Notes));
    }

    [Theory]
    [InlineData("silence")]
    [InlineData("steady")]
    [InlineData("impulse")]
    [InlineData("echo")]
    [InlineData("one sample")]
    public void What_does_not_reverberate_has_no_decay_time(string kind)
    {
        float[] signal = kind == "steady" ? Decay(1000, 1e9, -60, 1) : new float[kind == "one sample" ? 1 : Rate];
        signal[0] += kind == "silence" ? 0 : 1;
        signal[^1] += kind == "silence" ? 0 : 1e-9f;
        signal[signal.Length / 4] += kind == "echo" ? 0.1f : 0;
        Reverberation found = Measure.Reverberation(signal, Rate, 1000);
        Assert.All([found.Edt, found.T20, found.T30], Assert.Null);
        Assert.NotEmpty(found.Notes);
    }

    [Fact]
    public void Two_slopes_are_remarked_on()
    {
        float[] coupled =
            [.. Decay(1000, 0.3, -300, 3).Zip(Decay(1130, 2, -300, 3), (fast, slow) => fast + (0.04f * slow))];
        Reverberation found = Measure.Reverberation(coupled, Rate, 1000);
        Assert.NotNull(found.T30);
        Assert.Contains("t30: the decay is not straight", found.Notes);
    }

    [Theory]
    [InlineData(1000, 0)]
    [InlineData(707.9, -3.01)]
    [InlineData(1412.5, -3.01)]
    [InlineData(501.2, -19.5)]
    public void The_filter_is_a_third_order_Butterworth_on_each_side(double toneHz, double levelDb)
    {
        float[] tone = [.. Enumerable.Range(0, 48_000).Select(n => (float)double.SinPi(2 * toneHz * n / 48_000))];
        float[] filtered = BandFilter.Apply(tone, FrequencyBand.Named(1000, 3)!.Value, 48_000);
        Assert.Equal(levelDb, Decibels.FromAmplitude(filtered[24_000..].Max()), 0.15);
    }

    /// <summary>A tone that decays, over white noise that has the given level within the tone's octave.</summary>
    private static float[] Decay(double hz, double t60, double floorDb, double length)
    {
        var random = new Random(1);
        double noise = Decibels.ToAmplitude(floorDb) * Math.Sqrt(12 * 0.5 * (Rate / 2.0) / (0.74 * hz));
        return
        [
            .. Enumerable.Range(0, (int)(length * Rate)).Select(n => (float)(
                (Decibels.ToAmplitude(-60 / t60 * n / Rate) * double.SinPi(2 * hz * n / Rate))
                + (noise * (random.NextDouble() - 0.5)))),
        ];
    }
}
