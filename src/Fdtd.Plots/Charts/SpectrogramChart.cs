using Fdtd.Core.Analysis;
using Fdtd.Plots.Drawing;

namespace Fdtd.Plots.Charts;

/// <summary>Spectrograms on one colour scale. A steady sine of amplitude 1 reads 0 dB.</summary>
internal static class SpectrogramChart
{
    /// <summary>Short enough to follow a rotor at tremolo, whose turn takes 0.15 s.</summary>
    public const double WindowSeconds = 0.05;
    public const double RangeDb = 70;
    private const int MaxColumns = 1200;
    private const int Rows = 480;

    public static Figure Of(string title, IReadOnlyList<Track> tracks, SpectralView view)
    {
        Axis frequency = view.FrequencyAxis(tracks);
        var time = Axis.Around("Time (s)", tracks.SelectMany(track => new[] { track.StartSeconds, track.EndSeconds }));
        Raster[] rasters = [.. tracks.Select(track => RasterOf(track, frequency, view.WindowSeconds ?? WindowSeconds))];
        double top = SpectralView.TopDb(rasters.Max(raster => raster.Values.Max()));
        var scale = ColorScale.Decibels("Level (dBFS)", top, view.RangeDb ?? RangeDb);
        Panel PanelOf(Track track, Raster raster) => new(time, frequency)
        {
            Title = track.Label,
            Height = tracks.Count == 1 ? 280 : 150,
            Draw = (pen, viewport) => raster.Draw(
                pen,
                viewport.Between(new(track.StartSeconds, frequency.Min), new(track.EndSeconds, frequency.Max)),
                viewport.Area,
                scale),
        };
        return new Figure(title, [.. tracks.Zip(rasters, PanelOf)]) { ColorScale = scale };
    }

    /// <summary>
    /// Each column is the mean of the segments that fall in it, so a long track takes no more memory.
    /// </summary>
    public static Raster RasterOf(Track track, Axis frequency, double windowSeconds)
    {
        int length = (int)Math.Max(4, windowSeconds * track.SampleRateHz);
        int hop = length / 4;
        int columns = (int)Math.Clamp(32 * track.Frames / length, 1, MaxColumns);
        long extraHops = Math.Max(0, (track.Frames / columns / hop) - 1);
        var averager = new SpectrumAverager(track.SampleRateHz, length);

        // Windows reach past the ends of a cut, which would otherwise show as clicks.
        Track whole = track.Uncut ?? track;
        double first = ((track.StartSeconds - whole.StartSeconds) * track.SampleRateHz)
            - ((length + (extraHops * hop)) / 2.0);
        using var window = new SlidingWindow(whole, length);
        float[] values = new float[columns * Rows];
        for (int column = 0; column < columns; column++)
        {
            long start = (long)(first + ((column + 0.5) * track.Frames / columns));
            averager.Add(window.From(start));
            for (long extra = 1; extra <= extraHops; extra++)
            {
                averager.Add(window.From(start + (extra * hop))[^hop..]);
            }

            foreach ((int row, double power) in SpectralView.Peaks(averager.Take(), frequency, Rows).Index())
            {
                values[(row * columns) + column] = (float)power;
            }
        }

        return new Raster(values, columns);
    }

    /// <summary>A stretch of a track that only moves forward, with silence before and after the track.</summary>
    private sealed class SlidingWindow(Track track, int length) : IDisposable
    {
        private readonly IEnumerator<ReadOnlyMemory<float>> blocks = track.Blocks.GetEnumerator();
        private readonly float[] samples = new float[length];
        private ReadOnlyMemory<float> block;
        private long end;

        public ReadOnlySpan<float> From(long start)
        {
            while (end < start + length)
            {
                if (block.IsEmpty)
                {
                    block = blocks.MoveNext() ? blocks.Current : new float[length];
                }

                int taken = (int)Math.Min(start + length - end, Math.Min(block.Length, length));
                samples.AsSpan(taken).CopyTo(samples);
                block.Span[..taken].CopyTo(samples.AsSpan(length - taken));
                block = block[taken..];
                end += taken;
            }

            return samples;
        }

        public void Dispose() => blocks.Dispose();
    }
}
