namespace Fdtd.Core.Analysis;

/// <summary>
/// Integrated loudness by ITU-R BS.1770: −0.691 + 10 log10 of the K-weighted mean square, summed over the channels
/// and averaged over the 400 ms blocks that pass two gates. Every channel has the weight of a front one.
/// </summary>
internal sealed class LoudnessMeter
{
    private const double OffsetDb = -0.691;
    private const double AbsoluteGateLufs = -70;
    private const int StepsPerBlock = 4;
    private const int StepsPerSecond = 10;

    /// <summary>The relative gate lies 10 dB below the mean power.</summary>
    private const double RelativeGateRatio = 10;

    private readonly Section[][] filters;
    private readonly int stepFrames;
    private readonly List<double> stepPowers = [];
    private double energy;
    private int frames;

    public LoudnessMeter(int sampleRateHz, int channels)
    {
        stepFrames = sampleRateHz / StepsPerSecond;
        filters = [.. Enumerable.Range(0, channels).Select(_ => KWeighting(sampleRateHz))];
    }

    /// <summary>Negative infinity if no block reaches −70 LUFS. Less than one block is measured as a whole.</summary>
    public double Lufs => Measure(AbsoluteGateLufs);

    /// <summary>
    /// With the relative gate alone, for a signal of arbitrary scale that is about to be brought to a usual level.
    /// </summary>
    public double LufsAtAnyLevel => Measure(double.NegativeInfinity);

    public static double Of(ReadOnlySpan<float> interleaved, int sampleRateHz, int channels = 1)
    {
        var meter = new LoudnessMeter(sampleRateHz, channels);
        meter.Add(interleaved);
        return meter.Lufs;
    }

    public void Add(ReadOnlySpan<float> interleaved)
    {
        for (int i = 0; i < interleaved.Length; i += filters.Length)
        {
            for (int channel = 0; channel < filters.Length; channel++)
            {
                double weighted = filters[channel][1].Next(filters[channel][0].Next(interleaved[i + channel]));
                energy += weighted * weighted;
            }

            if (++frames == stepFrames)
            {
                stepPowers.Add(energy / frames);
                (energy, frames) = (0, 0);
            }
        }
    }

    /// <summary>
    /// The analogue shelf and high-pass whose bilinear transforms at 48 kHz are the standard's tables.
    /// </summary>
    private static Section[] KWeighting(int sampleRateHz)
    {
        const double ShelfHz = 1681.97445, ShelfQ = 0.70717524, ShelfGain = 1.58486470, MiddleGain = 1.25872093;
        const double HighPassHz = 38.1354709, HighPassQ = 0.50032704, HighPassGain = 1.00499490;
        double shelf = Math.Tan(Math.PI * Math.Min(ShelfHz / sampleRateHz, 0.49));
        double highPass = Math.Tan(Math.PI * HighPassHz / sampleRateHz);
        return
        [
            new Section(shelf, ShelfQ, low: 1, band: MiddleGain, high: ShelfGain),
            new Section(highPass, HighPassQ, low: 0, band: 0, high: HighPassGain),
        ];
    }

    private static double ToLufs(double power) => OffsetDb + (10 * Math.Log10(power));

    private double Measure(double gateLufs)
    {
        double wholePower = ((stepPowers.Sum() * stepFrames) + energy) / ((stepPowers.Count * stepFrames) + frames);
        IEnumerable<double> blocks = stepPowers.Count < StepsPerBlock
            ? [wholePower]
            : Enumerable.Range(0, stepPowers.Count - StepsPerBlock + 1)
                .Select(first => stepPowers.GetRange(first, StepsPerBlock).Average());
        double[] audible = [.. blocks.Where(power => ToLufs(power) > gateLufs)];
        if (audible.Length == 0)
        {
            return double.NegativeInfinity;
        }

        double relativeGate = audible.Average() / RelativeGateRatio;
        return ToLufs(audible.Where(power => power > relativeGate).Average());
    }

    /// <summary>(high s² + band s / q + low) / (s² + s / q + 1), with s = (z − 1) / (k (z + 1)).</summary>
    private sealed class Section(double k, double q, double low, double band, double high)
    {
        private readonly double b0 = high + (band * k / q) + (low * k * k);
        private readonly double b1 = 2 * ((low * k * k) - high);
        private readonly double b2 = high - (band * k / q) + (low * k * k);
        private readonly double scale = 1 / (1 + (k / q) + (k * k));
        private readonly double a1 = 2 * ((k * k) - 1);
        private readonly double a2 = 1 - (k / q) + (k * k);
        private double first;
        private double second;

        public double Next(double x)
        {
            double y = scale * ((b0 * x) + first);

            // Silence must come to exactly 0, and not linger in slow subnormal numbers.
            y = Math.Abs(y) < 1e-100 ? 0 : y;
            first = (b1 * x) - (a1 * y) + second;
            second = (b2 * x) - (a2 * y);
            return y;
        }
    }
}
