using Fdtd.Plots.Drawing;

namespace Fdtd.Plots.Charts;

/// <summary>Waveforms one above another, on one scale so that their levels can be compared.</summary>
internal static class WaveformChart
{
    private const int MaxColumns = 1280;

    public static Figure Of(string title, IReadOnlyList<Track> tracks, string yLabel = "Amplitude")
    {
        Outline[] outlines = [.. tracks.Select(OutlineOf)];
        double peak = outlines.SelectMany(outline => outline.Low.Concat(outline.High)).Append(0).Max(Math.Abs);
        var time = Axis.Around("Time (s)", tracks.SelectMany(track => new[] { track.StartSeconds, track.EndSeconds }));
        var amplitude = Axis.Around(yLabel, [-peak, peak], margin: 0.04);
        float height = tracks.Count == 1 ? 200 : 96;
        Panel PanelOf(Track track, int i) =>
            LineChart.PanelOf(time, amplitude, [outlines[i].Zigzag()], height, i) with { Title = track.Label };
        return new Figure(title, [.. tracks.Select(PanelOf)]);
    }

    /// <summary>The least and greatest sample in each column, so that no peak is lost however long the track.</summary>
    public static Outline OutlineOf(Track track)
    {
        int columns = (int)(track.Frames <= 4 * MaxColumns ? track.Frames : MaxColumns);
        float[] low = [.. Enumerable.Repeat(float.PositiveInfinity, columns)];
        float[] high = [.. Enumerable.Repeat(float.NegativeInfinity, columns)];
        long frame = 0;
        foreach (ReadOnlyMemory<float> block in track.Blocks)
        {
            foreach (float sample in block.Span[..(int)Math.Min(block.Length, track.Frames - frame)])
            {
                long column = frame++ * columns / track.Frames;
                low[column] = Math.Min(low[column], sample);
                high[column] = Math.Max(high[column], sample);
            }
        }

        int filled = low.Count(float.IsFinite);
        double framesPerColumn = (double)track.Frames / Math.Max(1, columns);
        double[] seconds =
        [
            .. Enumerable.Range(0, filled)
                .Select(column =>
                    track.StartSeconds + ((((column + 0.5) * framesPerColumn) - 0.5) / track.SampleRateHz)),
        ];
        return new Outline(seconds, low[..filled], high[..filled]);
    }

    internal sealed record Outline(double[] Seconds, float[] Low, float[] High)
    {
        /// <summary>A line through both extremes of each column. The columns are so close that it fills them.</summary>
        public Curve Zigzag() => new(
            "",
            [.. Seconds.SelectMany(time => new[] { time, time })],
            [.. Low.Zip(High, (low, high) => new double[] { low, high }).SelectMany(pair => pair)]);
    }
}
