using System.Globalization;
using ScottPlot;

namespace Fdtd.Plots.Drawing;

/// <summary>A labelled range. Neighbouring panels with equal axes share one set of labels.</summary>
internal sealed record Axis(string Label, double Min, double Max, bool Logarithmic = false)
{
    /// <summary>An axis that holds all the finite values, with a margin as a share of their spread.</summary>
    public static Axis Around(string label, IEnumerable<double> values, double margin = 0, bool logarithmic = false)
    {
        double[] shown = [.. values.Where(value => double.IsFinite(value) && (value > 0 || !logarithmic))];
        (double min, double max) = shown.Length > 0 ? (shown.Min(), shown.Max()) : (1, 1);
        if (logarithmic)
        {
            return max > min ? new(label, min, max, true) : new(label, min / 2, max * 2, true);
        }

        double size = Math.Max(Math.Abs(min), Math.Abs(max));
        double pad = max - min > 1e-9 * size ? margin * (max - min) : size > 0 ? 0.05 * size : 1;
        return new(label, min - pad, max + pad);
    }

    /// <summary>The smallest of 1, 2 or 5 times a power of ten that is at least the value.</summary>
    public static double RoundStep(double value)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return power * (value / power) switch { <= 1.000001 => 1, <= 2.000001 => 2, <= 5.000001 => 5, _ => 10 };
    }

    public bool Holds(double value) => value >= Min && value <= Max;

    /// <summary>Where a value lies in the plot's own coordinates, which are always linear.</summary>
    public double Place(double value) => Logarithmic ? Math.Log10(value) : value;

    /// <summary>The value that lies a share of the way along the axis.</summary>
    public double At(double share) =>
        Logarithmic ? Min * Math.Pow(Max / Min, share) : Min + (share * (Max - Min));

    /// <summary>Ticks at round numbers, with about as many labels as asked for, or fewer.</summary>
    public Tick[] Ticks(double max) =>
        [.. Logarithmic && Max / Min >= 10 ? DecadeTicks(max) : EvenTicks(Math.Max(max, 2.5))];

    private static string Format(double value, double step)
    {
        string format = step is >= 1e-5 and < 1e6
            ? "F" + Math.Max(0, (int)-Math.Floor(Math.Log10(step) + 1e-9))
            : "0.#####e0";
        return value == 0 ? "0" : value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');
    }

    private IEnumerable<Tick> EvenTicks(double max)
    {
        double step = RoundStep((Max - Min) / max);
        int parts = Math.Abs(RoundStep(step / 2) - (step / 2)) < 1e-6 * step ? 2 : 5;
        double minor = step / parts;
        for (long i = (long)Math.Ceiling((Min / minor) - 1e-9); i <= (Max / minor) + 1e-9; i++)
        {
            double place = Place(Math.Clamp(i * minor, Min, Max));
            yield return i % parts == 0 ? Tick.Major(place, Format(i * minor, step)) : Tick.Minor(place);
        }
    }

    private IEnumerable<Tick> DecadeTicks(double max)
    {
        bool roomy = max >= 2.5 * Math.Log10(Max / Min);
        for (double power = Math.Pow(10, Math.Floor(Math.Log10(Min))); power <= Max; power *= 10)
        {
            foreach (int digit in Enumerable.Range(1, 9).Where(digit => Holds(digit * power)))
            {
                yield return digit == 1 || (roomy && digit is 2 or 5)
                    ? Tick.Major(Place(digit * power), Format(digit * power, power))
                    : Tick.Minor(Place(digit * power));
            }
        }
    }
}
