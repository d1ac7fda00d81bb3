using Fdtd.Plots.Drawing;
using Fdtd.Scenes.Fields;

namespace Fdtd.Plots.Maps;

/// <summary>How pressure fields are shown. What is null is chosen from the fields.</summary>
public sealed record FieldStyle
{
    /// <summary>The share of the cells with sound that the scale covers. The rest lie round the source.</summary>
    private const double CoveredShare = 0.99;

    /// <summary>A cell this far below the peak is one that the sound has not reached.</summary>
    private const double SilenceDb = -60;

    /// <summary>Whether to show the level, in place of the signed pressure.</summary>
    public bool Decibels { get; init; }

    /// <summary>The pressure at the end of the scale; by default the 99th percentile of |p|.</summary>
    public double? Limit { get; init => field = Arguments.Within(value, 1e-15, 1e15, nameof(Limit)); }

    /// <summary>The span of a scale in decibels; by default 40.</summary>
    public double RangeDb { get; init => field = Arguments.Within(value, 1, 300, nameof(RangeDb))!.Value; } = 40;

    internal Extent? Zoom { get; init; }

    internal int ColorSteps { get; init; } = ColorScale.SmoothSteps;

    internal Extent ExtentOf(CompartmentMap map) => Zoom ?? Extent.DomainOf(map);

    /// <summary>One scale for all the frames, from what shows of them.</summary>
    internal ColorScale ScaleFor(IEnumerable<FieldSeries> all, string levelLabel = "Level")
    {
        double limit = Limit ?? TypicalPeak(all);
        double topDb = Limit is null ? Math.Ceiling(20 * Math.Log10(limit)) : 20 * Math.Log10(limit);
        return Decibels
            ? ColorScale.Decibels($"{levelLabel} (dB re p = 1)", topDb, RangeDb, ColorSteps)
            : ColorScale.Signed("Pressure", limit, ColorSteps);
    }

    /// <summary>A high percentile of |p|, from a histogram whose bins are the leading bits of each float.</summary>
    private double TypicalPeak(IEnumerable<FieldSeries> all)
    {
        const int DroppedBits = 18;
        static int BinOf(float value) => BitConverter.SingleToInt32Bits(Math.Abs(value)) >> DroppedBits;
        static float FloorOf(int bin) => BitConverter.Int32BitsToSingle(bin << DroppedBits);

        long[] counts = new long[1 << (31 - DroppedBits)];
        foreach (FieldSeries series in all)
        {
            (CompartmentMap map, Extent extent) = (series.Map, ExtentOf(series.Map));
            int[] columns = [.. Enumerable.Range(0, map.Nx).Where(x => extent.X.Contains(map.CenterOf(x, 0).X))];
            int[] rows = [.. Enumerable.Range(0, map.Ny).Where(y => extent.Y.Contains(map.CenterOf(0, y).Y))];
            foreach (Snapshot frame in series.Frames)
            {
                foreach (int y in rows)
                {
                    foreach (int x in columns)
                    {
                        counts[BinOf(frame.Pressure[(y * map.Nx) + x])]++;
                    }
                }
            }
        }

        int bin = Array.FindLastIndex(counts, BinOf(1e30f), count => count > 0);
        if (bin < BinOf(1e-30f))
        {
            return 1;
        }

        int quietest = BinOf(FloorOf(bin) * (float)Core.Signals.Decibels.ToAmplitude(SilenceDb));
        double spare = (1 - CoveredShare) * counts[quietest..(bin + 1)].Sum();
        while ((spare -= counts[bin]) > 0)
        {
            bin--;
        }

        // Two digits are enough, and can be read off to give another picture the same scale.
        double digit = Math.Pow(10, Math.Floor(Math.Log10(FloorOf(bin + 1))) - 1);
        return digit * Math.Ceiling(FloorOf(bin + 1) / digit);
    }
}
