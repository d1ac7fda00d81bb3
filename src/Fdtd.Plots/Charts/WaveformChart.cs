using Fdtd.Plots.Drawing;
using SkiaSharp;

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
        return new Figure(
            title,
            [
                .. tracks.Select((track, index) => new Panel(time, amplitude)
                {
                    Title = track.Label,
                    Height = tracks.Count == 1 ? 200 : 96,
                    ShowGrid = true,
                    Draw = (pen, viewport) => Draw(pen, viewport, outlines[index], Palette.Line(index)),
                }),
            ]);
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

    private static void Draw(Pen pen, Viewport viewport, Outline outline, SKColor color)
    {
        IEnumerable<SKPoint> upper = outline.Seconds.Zip(outline.High, (time, value) => viewport.At(time, value));
        IEnumerable<SKPoint> lower = outline.Seconds.Zip(outline.Low, (time, value) => viewport.At(time, value));
        bool everySample = outline.Low.SequenceEqual(outline.High);
        using var path = new SKPath();
        path.AddPoly([.. everySample ? upper : upper.Concat(lower.Reverse())], close: !everySample);
        if (!everySample)
        {
            pen.Fill(path, color);
        }

        pen.Stroke(path, color, everySample ? 1 : 0.6f);
    }

    internal sealed record Outline(double[] Seconds, float[] Low, float[] High);
}
