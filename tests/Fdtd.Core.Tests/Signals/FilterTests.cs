using System.Numerics;
using Fdtd.Core.Description;
using Fdtd.Core.Signals;

namespace Fdtd.Core.Tests.Signals;

public class FilterTests
{
    private static readonly double[] Frequencies =
        [.. Enumerable.Range(0, 41).Select(i => 20 * Math.Pow(1000, i / 40.0))];

    [Theory]
    [InlineData(2, 44100)]
    [InlineData(4, 48000)]
    [InlineData(2, 192000)]
    [InlineData(4, 192000)]
    public void Linkwitz_Riley_bands_are_each_6_dB_down_and_add_up_flat(int order, int rate)
    {
        (float[] low, float[] high) = (new float[4000], new float[4000]);
        var crossover = default(Crossover);

        crossover.Split(order, SecondOrder.Prewarp(800, rate), Tones.Impulse(4000), low, high);

        foreach (double hz in Frequencies.Append(800))
        {
            (Complex below, Complex above) = (Tones.Response(low, hz, rate), Tones.Response(high, hz, rate));
            Assert.Equal(1 / (1 + Math.Pow(Tones.S(hz, 800, rate).Imaginary, order)), below.Magnitude, 1e-5);
            Assert.Equal(1, below.Magnitude + above.Magnitude, 1e-5);
            Assert.InRange(Decibels.FromAmplitude((below + above).Magnitude), -0.001, 0.001);
        }
    }

    [Fact]
    public void The_power_crossover_is_flat_in_its_sum_and_in_its_powers()
    {
        (float[] low, float[] high) = (new float[4000], new float[4000]);
        var crossover = default(PowerCrossover);

        crossover.Split(SecondOrder.Prewarp(900, 48000), Tones.Impulse(4000), low, high);

        foreach (double hz in Frequencies)
        {
            (Complex below, Complex above) = (Tones.Response(low, hz), Tones.Response(high, hz));
            Assert.Equal(1 / Math.Sqrt(1 + Math.Pow(Tones.S(hz, 900).Imaginary, 6)), below.Magnitude, 1e-5);
            Assert.Equal(1, (below + above).Magnitude, 1e-5);
            Assert.Equal(1, double.Hypot(below.Magnitude, above.Magnitude), 1e-5);
        }
    }

    [Fact]
    public void Every_EQ_shape_is_its_analogue_prototype()
    {
        const double Q = 1.3;
        double a = Math.Pow(10, 9.0 / 40);
        double k = Math.Sqrt(a) / Q;
        Dictionary<EqShape, Func<Complex, Complex>> prototypes = new()
        {
            [EqShape.LowPass] = s => 1 / ((s * s) + (s / Q) + 1),
            [EqShape.HighPass] = s => s * s / ((s * s) + (s / Q) + 1),
            [EqShape.Peak] = s => ((s * s) + (s * a / Q) + 1) / ((s * s) + (s / (a * Q)) + 1),
            [EqShape.LowShelf] = s => a * ((s * s) + (k * s) + a) / ((a * s * s) + (k * s) + 1),
            [EqShape.HighShelf] = s => a * ((a * s * s) + (k * s) + 1) / ((s * s) + (k * s) + a),
        };

        foreach (EqShape shape in Enum.GetValues<EqShape>())
        {
            float[] response = Tones.Impulse(2000);
            var design = SecondOrder.Of(shape, 1500, 9, Q, 48000);
            default(StateVariableFilter).Process(design, response, response);

            foreach (double hz in Frequencies)
            {
                Complex expected = prototypes[shape](Tones.S(hz, 1500));
                Assert.Equal(0, (Tones.Response(response, hz) - expected).Magnitude, 1e-5);
                Assert.Equal(0, (design.ResponseAt(SecondOrder.Prewarp(hz, 48000)) - expected).Magnitude, 1e-9);
            }
        }
    }

    [Theory]
    [InlineData(44100)]
    [InlineData(48000)]
    [InlineData(96000)]
    [InlineData(192000)]
    public void The_Hilbert_pair_is_within_a_degree_from_30_Hz_to_18_kHz(int rate)
    {
        (float[] inPhase, float[] quadrature) = (new float[rate / 2], new float[rate / 2]);

        new HilbertPair(rate).Process(Tones.Impulse(rate / 2), inPhase, quadrature);

        foreach (double hz in Enumerable.Range(0, 61).Select(i => 30 * Math.Pow(600, i / 60.0)))
        {
            (Complex cosine, Complex sine) = (Tones.Response(inPhase, hz, rate), Tones.Response(quadrature, hz, rate));
            Assert.Equal(90, double.RadiansToDegrees((cosine / sine).Phase), 0.25);
            Assert.Equal(1, cosine.Magnitude, 1e-5);
            Assert.Equal(1, sine.Magnitude, 1e-5);
        }
    }

    [Theory]
    [InlineData(1000, 0, -90)]
    [InlineData(5000, 0, -75)]
    [InlineData(1000, 40000, -90)]
    public void A_moving_delay_gives_the_signal_at_the_delayed_time(double hz, double moreFrames, double errorDb)
    {
        const int Block = Glide.BlockFrames;
        double DelayAt(int frame) => moreFrames + 30 + (28 * Math.Sin(Math.Tau * 7 * frame / 48000));
        float[] input = Tones.Sine(hz, 1);
        float[] output = new float[input.Length];
        var line = new DelayLine(moreFrames + 58);
        var delay = default(Glide);

        for (int start = 0; start < input.Length; start += Block)
        {
            delay.To(DelayAt(start + Block));
            line.Write(input.AsSpan(start, Block));
            line.Read(delay, output.AsSpan(start, Block));
        }

        IEnumerable<float> errors = output.Select((sample, n) =>
            sample - (float)Math.Sin(Math.Tau * hz * (n - DelayLine.LatencyFrames - DelayAt(n)) / 48000));
        Assert.InRange(Tones.PeakDb(errors.Skip((int)moreFrames + 200)), -200, errorDb);
    }
}
