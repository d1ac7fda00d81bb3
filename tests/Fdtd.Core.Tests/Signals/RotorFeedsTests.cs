using System.Numerics;
using Fdtd.Core.Description;
using Fdtd.Core.Signals;

namespace Fdtd.Core.Tests.Signals;

public class RotorFeedsTests
{
    private static readonly Rotor Plain = new() { Center = new Point(1, 1), RadiusMetres = 0.2 };

    private static readonly Scene Leslie = SceneOf(InputSpectrum.Flat, 16000, 4000) with
    {
        Chain = new SignalChain { Drive = 3 },
        Rotors =
        [
            Plain with { Band = Band.High, Eq = [new EqBand(EqShape.Peak, 2000, 6, 1)] },
            Plain with { Band = Band.Low, Compartment = 1 },
        ],
    };

    [Theory]
    [InlineData(48000, 2000)]
    [InlineData(44100, 16000)]
    [InlineData(48000, 20000)]
    [InlineData(192000, 4000)]
    public void The_band_passes_with_no_phase_shift_and_a_flat_feed_has_the_half_derivative(int rate, double top)
    {
        foreach (InputSpectrum spectrum in Enum.GetValues<InputSpectrum>())
        {
            Scene scene = SceneOf(spectrum, top);
            var feeds = new RotorFeeds(scene, rate);
            float[] response = Feed(feeds, Tones.Impulse(rate));

            foreach (double hz in (double[])[100, 400, 880, top / 2, 0.9 * top, top])
            {
                var s = new Complex(0, Math.Tau * hz);
                double w = Math.Tau * 2;
                Complex expected = s * s * (s + (3 * w)) / Complex.Pow(s + w, 3);
                Complex tilt = Complex.Sqrt(8 * Math.PI * s / scene.Air.SpeedMetresPerSecond);
                expected *= spectrum == InputSpectrum.Flat ? tilt : 1;
                Complex actual = Tones.Response(response, hz, rate, feeds.LatencyFrames);
                Assert.InRange(Tones.ErrorDb(actual, expected), -200, -94);
            }
        }
    }

    [Theory]
    [InlineData(2000)]
    [InlineData(16000)]
    public void Above_the_band_it_is_100_dB_down(double top)
    {
        foreach (InputSpectrum spectrum in Enum.GetValues<InputSpectrum>())
        {
            float[] response = Feed(new RotorFeeds(SceneOf(spectrum, top), 48000), Tones.Impulse(48000));
            double atEdge = Tones.Response(response, top).Magnitude;

            double worst = Enumerable.Range(0, 60)
                .Max(i => Tones.Response(response, double.Lerp(1.3 * top, 24000, Math.Pow(i / 60.0, 3))).Magnitude);

            Assert.InRange(Decibels.FromAmplitude(worst / atEdge), -200, -100);
        }
    }

    [Fact]
    public void An_offset_is_gone_within_seconds()
    {
        float[] feed = Feed(new RotorFeeds(SceneOf(InputSpectrum.Line, 2000), 8000), [.. Enumerable.Repeat(1f, 24000)]);

        Assert.InRange(Tones.PeakDb(feed[^1000..]), double.NegativeInfinity, -140);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void Bands_on_different_grids_arrive_together_and_add_up_flat(int order)
    {
        Scene scene = SceneOf(InputSpectrum.Line, 16000, 4000) with
        {
            Chain = new SignalChain { CrossoverOrder = order },
            Input = new Input { Spectrum = InputSpectrum.Line, Gain = 0.25 },
            Rotors =
                [Plain with { Band = Band.High, Gain = 4 }, Plain with { Band = Band.Low, Compartment = 1, Gain = 4 }],
        };

        float[] bands = Feed(new RotorFeeds(scene, 48000), Tones.Impulse(24000), 2);
        float[] sum = [.. bands.Chunk(2).Select(frame => frame[0] + frame[1])];

        Assert.All(
            (double[])[100, 400, 700, 800, 900, 1600, 4000],
            hz => Assert.InRange(Decibels.FromAmplitude(Tones.Response(sum, hz).Magnitude), -0.02, 0.02));
    }

    [Fact]
    public void Blocks_and_restores_change_no_sample()
    {
        float[] input = Tones.Noise(4000);
        float[] output = new float[2 * input.Length];
        var feeds = new RotorFeeds(Leslie, 48000);

        Tones.InRandomBlocks(input.Length, 150, (start, count) =>
        {
            feeds.Process(input.AsSpan(start, count), output.AsSpan(2 * start, 2 * count));
            var restored = new RotorFeeds(Leslie, 48000);
            Tones.Transfer(feeds.Persist, restored.Persist);
            feeds = restored;
        });

        Assert.Equal(Feed(new RotorFeeds(Leslie, 48000), input, 2), output);
        Assert.InRange(feeds.LatencyFrames, 1, 200);
        Assert.Equal(0, Allocations.FromFirstCall(() =>
        {
            feeds = new RotorFeeds(Leslie, 48000);
            return () => feeds.Process(input, output);
        }));
    }

    [Fact]
    public void What_is_no_audio_counts_as_silence_and_silence_ends_in_zeros()
    {
        float[] clean = [.. Tones.Noise(100), .. new float[48000 * 5]];
        float[] spoilt = [.. clean];
        (spoilt[100], spoilt[101], spoilt[102]) = (float.NaN, float.NegativeInfinity, 3e38f);

        Scene scene = Leslie with { Input = new Input { Spectrum = InputSpectrum.Line } };

        float[] feed = Feed(new RotorFeeds(scene, 48000), spoilt, 2);

        Assert.True(Feed(new RotorFeeds(scene, 48000), clean, 2).AsSpan().SequenceEqual(feed));
        Assert.DoesNotContain(feed, sample => sample != 0 && Math.Abs(sample) < 1e-18);
        Assert.Equal(0, feed[^1]);
    }

    private static Scene SceneOf(InputSpectrum spectrum, params double[] topsHz) => new()
    {
        Compartments =
        [
            .. topsHz.Select(hz =>
                new Compartment { SizeMetres = new(2, 2), MaxFrequencyHz = hz, PointsPerWavelength = 8 }),
        ],
        Rotors = [Plain],
        Input = new Input { Spectrum = spectrum },
    };

    private static float[] Feed(RotorFeeds feeds, float[] input, int rotors = 1)
    {
        float[] output = new float[input.Length * rotors];
        feeds.Process(input, output);
        return output;
    }
}
