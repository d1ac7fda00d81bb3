using System.Globalization;
using ScottPlot;
using ScottPlot.AxisPanels;
using ScottPlot.TickGenerators;

namespace Fdtd.Plots.Drawing;

/// <summary>A labelled range. Neighbouring panels with equal axes share one set of labels.</summary>
internal sealed record Axis(string Label, double Min, double Max, bool Logarithmic = false)
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    /// <summary>An axis that holds all the finite values, with a margin as a share of their spread.</summary>
    public static Axis Around(string label, IEnumerable<double> values, double margin = 0)
    {
        double[] shown = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        (double min, double max) = (shown.Min(), shown.Max());
        double size = Math.Max(Math.Abs(min), Math.Abs(max));
        double pad = max - min > 1e-9 * size ? margin * (max - min) : size > 0 ? 0.05 * size : 1;
        return new(label, min - pad, max + pad);
    }

    public bool Contains(double value) => value >= Min && value <= Max;

    /// <summary>Where a value lies in ScottPlot's coordinates, which are always linear.</summary>
    public double Coordinate(double value) => Logarithmic ? Math.Log10(value) : value;

    /// <summary>The value that lies a share of the way along the axis.</summary>
    public double At(double share) => Logarithmic ? Min * Math.Pow(Max / Min, share) : Min + (share * (Max - Min));

    /// <summary>Sets up one of ScottPlot's axes to show this range, and gives the room that its labels take.</summary>
    public float ApplyTo(IAxis target, float lengthPoints, bool labelled = true)
    {
        var axis = (AxisBase)target;
        (axis.Min, axis.Max) = (Coordinate(Min), Coordinate(Max));
        axis.TickGenerator = new NumericManual(Ticks(axis.Edge, lengthPoints));
        axis.TickLabelStyle.IsVisible = labelled;
        axis.LabelText = labelled ? Label : "";
        axis.PaddingBetweenTickAndAxisLabels = new PixelPadding(6, 2);
        axis.MajorTickStyle.AntiAlias = axis.MinorTickStyle.AntiAlias = true;
        Typefaces.Apply(axis.TickLabelStyle, Typefaces.SmallSize);
        Typefaces.Apply(axis.LabelStyle, Typefaces.LabelSize);
        using var paint = Paint.NewDisposablePaint();
        target.RegenerateTicks(lengthPoints, paint);
        return labelled ? MathF.Ceiling(target.Measure(paint)) : 0;
    }

    /// <summary>Ticks at round numbers. At least two have labels, since one alone gives no scale.</summary>
    public Tick[] Ticks(Edge edge, float lengthPoints)
    {
        Tick[] ticks = [.. Logarithmic && Max / Min > 20 ? DecadeTicks(lengthPoints) : EvenTicks(edge, lengthPoints)];
        bool isTooSparse = ticks.Count(tick => tick.IsMajor) < 2 && lengthPoints < 1e4;
        return isTooSparse ? Ticks(edge, lengthPoints + 10) : ticks;
    }

    /// <summary>With as many decimals as the step between ticks needs, so that all labels have the same.</summary>
    private static string Format(double value, double step)
    {
        string format = step is >= 1e-5 and < 1e6
            ? "F" + Math.Max(0, (int)-Math.Floor(Math.Log10(step) + 1e-3))
            : "0.#####e0";
        return Math.Abs(value) < step / 2 ? "0" : value.ToString(format, Invariant).Replace('-', '−');
    }

    private IEnumerable<Tick> EvenTicks(Edge edge, float lengthPoints)
    {
        var generator = new NumericAutomatic
        {
            MinimumTickSpacing = Math.Max(edge.IsVertical() ? 14 : 36, lengthPoints / 16),
            MinorTickGenerator = new EvenlySpacedMinorTickGenerator(2),
            LabelFormatter = value => Format(value, (Max - Min) / 5),
        };

        // The slack keeps a tick at the very end, which rounding may put just outside.
        double slack = 1e-6 * (Max - Min);
        using var paint = Paint.NewDisposablePaint();
        LabelStyle style = Typefaces.Apply(new LabelStyle(), Typefaces.SmallSize);
        generator.Regenerate(new CoordinateRange(Min - slack, Max + slack), edge, lengthPoints, paint, style);
        double step = generator.Ticks is [var first, var second, ..] ? second.Position - first.Position : 1;
        return from tick in generator.Ticks
               let place = Coordinate(Math.Clamp(tick.Position, Min, Max))
               select tick.IsMajor ? Tick.Major(place, Format(tick.Position, step)) : Tick.Minor(place);
    }

    /// <summary>ScottPlot's own logarithmic ticks cannot label 2 and 5, which audio plots need.</summary>
    private IEnumerable<Tick> DecadeTicks(float lengthPoints) =>
        from exponent in Enumerable.Range((int)Math.Floor(Math.Log10(Min)), 2 + (int)Math.Log10(Max / Min))
        from digit in Enumerable.Range(1, 9)
        let value = digit * Math.Pow(10, exponent)
        where Contains(value)
        let labelled = digit == 1 || (digit is 2 or 5 && lengthPoints >= 90 * Math.Log10(Max / Min))
        select new Tick(Coordinate(value), labelled ? Format(value, value / digit) : "", labelled);
}
