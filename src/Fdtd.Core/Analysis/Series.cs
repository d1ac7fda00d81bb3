using System.Numerics;
using FftFlat;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Fdtd.Core.Analysis;

/// <summary>Statistics, interpolation and transforms of evenly spaced values.</summary>
internal static class Series
{
    public static double Percentile(IEnumerable<double> values, double percent) => values.Quantile(percent / 100);

    public static double Median(IEnumerable<double> values) => values.Median();

    /// <summary>The 95th minus the 5th percentile.</summary>
    public static double Spread(IEnumerable<double> values)
    {
        Func<double, double> quantile = values.QuantileFunc();
        return quantile(0.95) - quantile(0.05);
    }

    public static int PowerOfTwoFrom(double min) =>
        (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(2, Math.Ceiling(min)));

    /// <summary>The sum of the first n values, for each n from 0 to all.</summary>
    public static double[] RunningSums(IReadOnlyList<double> values)
    {
        var sums = new double[values.Count + 1];
        for (int i = 0; i < values.Count; i++)
        {
            sums[i + 1] = sums[i] + values[i];
        }

        return sums;
    }

    /// <summary>Linear between the values, and held beyond the ends.</summary>
    public static double At(double[] values, double index)
    {
        index = Math.Clamp(index, 0, values.Length - 1);
        int below = (int)index;
        return double.Lerp(values[below], values[Math.Min(below + 1, values.Length - 1)], index - below);
    }

    /// <summary>The mean over any real width about each value. Near the ends it is the mean of what is there.</summary>
    public static double[] MovingMean(double[] values, double width)
    {
        double[] sums = RunningSums(values);
        var means = new double[values.Length];
        for (int i = 0; i < means.Length; i++)
        {
            double from = Math.Max(0, i + 0.5 - (width / 2)), to = Math.Min(values.Length, i + 0.5 + (width / 2));
            means[i] = (At(sums, to) - At(sums, from)) / (to - from);
        }

        return means;
    }

    /// <summary>
    /// The mean over exactly one period, which holds nothing that repeats. Within half a period of each end there is no
    /// such mean, so it goes on as a straight line. Values too few for that have a trend of zero.
    /// </summary>
    public static double[] Trend(double[] values, double period)
    {
        double[] means = MovingMean(values, period);
        double first = period / 2, last = values.Length - 1 - first, run = Math.Min(period, last - first);
        double Beyond(double end, double inward, int i) =>
            double.Lerp(At(means, end), At(means, end + inward), (i - end) / inward);
        return run < period / 2
            ? new double[values.Length]
            : [.. means.Select((mean, i) =>
                i < first ? Beyond(first, run, i) : i > last ? Beyond(last, -run, i) : mean)];
    }

    /// <summary>Subtracts the least-squares line. A margin of values at each end is left out of the fit.</summary>
    public static double[] Detrend(double[] values, int margin = 0)
    {
        (double start, double slope) =
            Fit.Line(Generate.LinearRange(margin, values.Length - margin - 1), values[margin..^margin]);
        return [.. values.Select((value, i) => value - start - (slope * i))];
    }

    /// <summary>The bins of samples that are padded with silence to the transform's length.</summary>
    public static Span<Complex> Transform(RealFourierTransform transform, ReadOnlySpan<float> samples)
    {
        var buffer = new double[transform.Length + 2];
        for (int i = 0; i < samples.Length; i++)
        {
            buffer[i] = samples[i];
        }

        return transform.Forward(buffer);
    }

    /// <summary>Σ x[i] x[i + lag] for the lags from 0 to <paramref name="maxLag"/>.</summary>
    public static double[] Autocorrelation(double[] values, int maxLag)
    {
        var transform = new RealFourierTransform(PowerOfTwoFrom(values.Length + maxLag));
        var buffer = new double[transform.Length + 2];
        values.CopyTo(buffer, 0);
        Span<Complex> bins = transform.Forward(buffer);
        foreach (ref Complex bin in bins)
        {
            bin = bin.MagnitudeSquared();
        }

        return transform.Inverse(bins)[..(maxLag + 1)].ToArray();
    }

    /// <summary>The top or bottom of the parabola through a value and its two neighbours.</summary>
    public static (double Index, double Value) Vertex(double[] values, int index)
    {
        double slope = (values[index + 1] - values[index - 1]) / 2;
        double bend = values[index + 1] - (2 * values[index]) + values[index - 1];
        double shift = bend == 0 ? 0 : Math.Clamp(-slope / bend, -1, 1);
        return (index + shift, values[index] + (slope * shift / 2));
    }
}
