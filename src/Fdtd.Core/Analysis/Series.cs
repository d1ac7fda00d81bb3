using System.Numerics;
using FftFlat;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Fdtd.Core.Analysis;

/// <summary>Small sums over evenly spaced values.</summary>
internal static class Series
{
    public static double Percentile(IEnumerable<double> values, double percent) => values.Quantile(percent / 100);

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
    /// What is left when the line that fits best is taken away. A margin at each end has no say in it.
    /// </summary>
    public static double[] LessLine(double[] values, int margin = 0)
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
