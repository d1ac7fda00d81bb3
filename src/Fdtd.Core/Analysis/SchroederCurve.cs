using Fdtd.Core.Signals;
using MathNet.Numerics;

namespace Fdtd.Core.Analysis;

/// <summary>Schroeder's backward integral, E(t) = ∫ₜ^∞ p² dτ, from the moment when the sound arrives.</summary>
/// <remarks>
/// The integral stops where the decay meets the noise or the response ends, which is found by iteration, after Lundeby.
/// The late decay, continued, stands in for the rest. A noise floor that is seen to be flat is subtracted.
/// </remarks>
internal sealed class SchroederCurve
{
    /// <summary>The sound has arrived once it is within 20 dB of its peak.</summary>
    private const double OnsetShare = 0.01;

    /// <summary>The late decay is fitted between these heights over the noise.</summary>
    private const double LateTopDb = 30;
    private const double LateBottomDb = 8;

    private const double DbPerBlock = 3;
    private const int MinBlocks = 3;
    private const int Iterations = 4;

    private readonly double[] remaining;

    private SchroederCurve(double[] remaining) => this.remaining = remaining;

    public int Frames => remaining.Length;

    /// <summary>How far the curve falls before only the continued decay is left.</summary>
    public double RangeDb => -LevelDb(Frames - 1);

    /// <summary>Null if the signal does not decay by some 10 dB.</summary>
    public static SchroederCurve? Of(ReadOnlySpan<float> filtered)
    {
        double[] power = new double[filtered.Length];
        for (int n = 0; n < power.Length; n++)
        {
            power[n] = (double)filtered[n] * filtered[n];
        }

        double peak = power.Max();
        power = power[Array.FindIndex(power, value => value >= OnsetShare * peak)..];
        int lastTenth = power.Length - Math.Max(1, power.Length / 10);

        // The floor keeps a decay that ends in exact silence finite.
        double NoiseFrom(int frame) => Math.Max(Mean(power.AsSpan(frame)), 1e-30 * peak);
        double noise = NoiseFrom(lastTenth);
        Line? line = null;
        for (int block = power.Length / 30; peak > 0 && line is null && block > 0; block /= 4)
        {
            line = Fit(power, block, noise, double.PositiveInfinity);
        }

        bool isFlat = false;
        for (int i = 0; i < Iterations && line is { } known; i++)
        {
            // The noise is measured from where the decay is 10 dB under it.
            double quiet = known.FrameAt(Decibels.FromPower(noise) - 10);
            isFlat = quiet < lastTenth;
            noise = NoiseFrom((int)Math.Clamp(quiet, 0, lastTenth));
            line = Fit(power, (int)Math.Clamp(DbPerBlock / -known.Slope, 1, power.Length), noise, LateTopDb) ?? known;
        }

        if (line is not { } late)
        {
            return null;
        }

        int end = (int)Math.Clamp(late.FrameAt(Decibels.FromPower(noise)), 1, power.Length);
        double[] remaining = new double[end + 1];
        remaining[end] = Decibels.ToPower(late.Start + (late.Slope * end)) / (1 - Decibels.ToPower(late.Slope));
        double sum = remaining[end];
        for (int n = end - 1; n >= 0; n--)
        {
            sum += power[n] - (isFlat ? noise : 0);
            remaining[n] = Math.Max(sum, remaining[n + 1]);
        }

        return new SchroederCurve(remaining);
    }

    /// <summary>The energy that is still to come, against the whole.</summary>
    public double LevelDb(int frame) => Decibels.FromPower(remaining[frame] / remaining[0]);

    /// <summary>The first frame at or below a level.</summary>
    public int FrameAt(double levelDb)
    {
        double energy = remaining[0] * Decibels.ToPower(levelDb);
        return Array.FindIndex(remaining, value => value <= energy);
    }

    private static double Mean(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum / values.Length;
    }

    /// <summary>A falling line through the blocks' levels, from a height over the noise down to near it.</summary>
    private static Line? Fit(double[] power, int block, double noise, double topDb)
    {
        double[] heights =
        [
            .. Enumerable.Range(0, power.Length / block)
                .Select(i => Decibels.FromPower(Math.Max(Mean(power.AsSpan(i * block, block)) / noise, 0.1))),
        ];
        int first = Math.Max(Array.IndexOf(heights, heights.Max()), Array.FindLastIndex(heights, db => db > topDb));
        int end = Array.FindLastIndex(heights, db => db > LateBottomDb) + 1;
        if (end - first < MinBlocks)
        {
            return null;
        }

        (double start, double slope) = MathNet.Numerics.Fit.Line(
            Generate.LinearSpacedMap(end - first, first, end - 1, i => (i + 0.5) * block), heights[first..end]);
        return slope < 0 ? new Line(start + Decibels.FromPower(noise), slope) : null;
    }

    /// <summary>A level in decibels at frame 0, and its change in each frame.</summary>
    private readonly record struct Line(double Start, double Slope)
    {
        public double FrameAt(double levelDb) => (levelDb - Start) / Slope;
    }
}
