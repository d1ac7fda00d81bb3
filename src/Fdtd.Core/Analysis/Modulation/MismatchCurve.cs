using System.Numerics;
using Fdtd.Core.Signals;
using FftFlat;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Fdtd.Core.Analysis.Modulation;

/// <summary>
/// How unlike a partial is to itself a lag later: d(τ) = D(τ) / mean of D up to τ, with D(τ) the variance of
/// x(t + τ) − x(t), as in the YIN pitch tracker. It is 0 where a turn repeats and about 1 for noise.
/// </summary>
internal sealed class MismatchCurve
{
    /// <summary>Lags are counted in steps, of which a second has this many.</summary>
    public const double RateHz = 1000;

    private const double LongestLagSeconds = 12;
    private const double BlurSeconds = 0.008;
    private const double DbPerNeper = 8.685889638;

    // Swings below these are rounding, and must not look regular.
    private const double FaintestDb = 0.01;
    private const double FaintestFrequencyRatio = 2e-5;

    /// <summary>Longer lags leave too little of the track to compare.</summary>
    private const double MaxLagShare = 0.65;

    /// <summary>
    /// A null of the level is filled up to this share of the mean power. The frequency counts for less within ten times
    /// as much.
    /// </summary>
    private const double NullPower = 0.003, NullPowerForFrequency = 10 * NullPower;

    /// <summary>The variance of the phase, in square radians, from which the source is taken to be circling.</summary>
    private const double MinDopplerVariance = 0.25;

    /// <summary>
    /// Level and frequency each count by their variance in nepers or radians, held within these limits.
    /// </summary>
    private const double MinVariance = 1e-12, MaxVariance = 0.3;

    /// <summary>Added to the mismatch of each, so that neither silences the other by repeating exactly.</summary>
    private const double MismatchFloor = 0.03;

    private readonly double[] values;

    private MismatchCurve(int steps, double[] values) => (Steps, this.values) = (steps, values);

    /// <summary>The length of the track, in steps.</summary>
    public int Steps { get; }

    /// <summary>
    /// Whether the phase swings as that of a circling source does. False for a curve of the waveform.
    /// </summary>
    public bool HasDoppler { get; private init; }

    public int MaxLag => values.Length - 2;

    /// <summary>
    /// Both the level and the frequency serve as x, since two like lobes repeat the level twice a turn, but not the
    /// Doppler shift. A note's own decay and drift hardly matter.
    /// </summary>
    public static MismatchCurve Of(PartialTrack track)
    {
        // In a deep null the level plunges and the frequency spikes, never twice alike, so both are held back there.
        double[] power = [.. Series.Detrend(track.LevelsDb()).Select(Decibels.ToPower)];
        double meanHz = Series.Median(track.FrequencyHz);
        double[] level = [.. power.Select(p => Decibels.FromPower(p + NullPower))];
        double[] shift =
            [.. power.Select((p, i) => ((track.FrequencyHz[i] / meanHz) - 1) * p / (p + NullPowerForFrequency))];
        double[][] curves = [Curve(track, level, FaintestDb), Curve(track, shift, FaintestFrequencyRatio)];

        // Each curve is weighted. One that never repeats, as the frequency of a plain tremolo, would only blur the
        // other, and one whose signal hardly varies may belong to a second rotor that leaks through.
        double[] phase = Series.Detrend(Series.RunningSums(shift));
        double levelVariance = level.Variance() / (DbPerNeper * DbPerNeper);
        double phaseVariance = phase.Variance() * Math.Pow(Math.Tau * meanHz / track.RateHz, 2);
        double[] weights = [Weight(curves[0], levelVariance), Weight(curves[1], phaseVariance)];
        double share = weights[1] / weights.Sum();
        return new MismatchCurve(StepsOf(track), [.. curves[0].Zip(curves[1], (a, b) => double.Lerp(a, b, share))])
        {
            HasDoppler = phaseVariance > MinDopplerVariance,
        };
    }

    /// <summary>
    /// The analytic signal itself serves as x, up to a constant factor. This needs a steady tone, but a weak second
    /// rotor, which upsets the level and frequency in every null, counts only by its power.
    /// </summary>
    public static MismatchCurve OfWaveform(PartialTrack track)
    {
        var products = new Complex[Series.PowerOfTwoFrom(2 * track.Count)];
        var transform = new FastFourierTransform(products.Length);
        track.Analytic.CopyTo(products, 0);
        transform.Forward(products);
        products = [.. products.Select(bin => (Complex)bin.MagnitudeSquared())];
        transform.Inverse(products);

        double[] powers = Series.RunningSums([.. track.Analytic.Select(z => z.MagnitudeSquared())]);
        double[] mismatch = [.. Enumerable.Range(0, track.Count).Select(lag =>
            1 - (products[lag].Magnitude / Math.Sqrt(powers[track.Count - lag] * (powers[^1] - powers[lag]))))];
        double floor = Math.Pow(FaintestDb / DbPerNeper, 2);
        return new MismatchCurve(
            StepsOf(track),
            Normalise(MaxLagOf(track), lag => Series.At(mismatch, lag * track.RateHz / RateHz) + floor));
    }

    /// <summary>Every low point, by rising lag.</summary>
    public IEnumerable<Dip> Dips() => Enumerable.Range(1, MaxLag)
        .Where(lag => values[lag] < values[lag - 1] && values[lag] <= values[lag + 1])
        .Select(DipAt);

    /// <summary>The lowest point within a reach of a lag.</summary>
    public Dip Near(double lag, double reach)
    {
        int from = (int)Math.Clamp(lag - reach, 1, MaxLag), to = (int)Math.Clamp(lag + reach + 1, from, MaxLag);
        return DipAt(Enumerable.Range(from, to - from + 1).MinBy(index => values[index]));
    }

    private static double Weight(double[] curve, double variance) =>
        Math.Clamp(variance, MinVariance, MaxVariance) / Math.Pow(Math.Max(0, curve.Min()) + MismatchFloor, 2);

    private static int StepsOf(PartialTrack track) => (int)(track.Seconds * RateHz);

    private static int MaxLagOf(PartialTrack track) =>
        (int)Math.Min(MaxLagShare * StepsOf(track), LongestLagSeconds * RateHz);

    private static double[] Curve(PartialTrack track, double[] values, double faintest)
    {
        double width = BlurSeconds * track.RateHz;
        double[] blurred = Series.MovingMean(Series.MovingMean(values, width), width);
        double[] x =
            [.. Enumerable.Range(0, StepsOf(track)).Select(i => Series.At(blurred, i * track.RateHz / RateHz))];
        double[] products = Series.Autocorrelation(x, MaxLagOf(track)), sums = Series.RunningSums(x);
        double[] squares = Series.RunningSums([.. x.Select(value => value * value)]);
        return Normalise(MaxLagOf(track), lag =>
        {
            int count = x.Length - lag;
            double mean = (sums[^1] - sums[lag] - sums[count]) / count;
            double square = (squares[^1] - squares[lag] + squares[count] - (2 * products[lag])) / count;
            return square - (mean * mean) + (faintest * faintest);
        });
    }

    private static double[] Normalise(int maxLag, Func<int, double> difference)
    {
        var curve = new double[maxLag + 1];
        double total = 0;
        curve[0] = 1;
        for (int lag = 1; lag <= maxLag; lag++)
        {
            double here = difference(lag);
            total += here;
            curve[lag] = here * lag / total;
        }

        return curve;
    }

    private Dip DipAt(int lag)
    {
        (double at, double value) = Series.Vertex(values, lag);
        return new Dip(at, Math.Max(0, value));
    }

    public readonly record struct Dip(double Lag, double Mismatch);
}
