using Fdtd.Plots.Charts;
using Fdtd.Plots.Drawing;

namespace Fdtd.Plots.Tests.Charts;

public sealed class AudioChartTests
{
    private const int Rate = 8000;

    [Fact]
    public void A_single_sample_in_ten_minutes_shows_at_its_time()
    {
        WaveformChart.Outline outline = WaveformChart.OutlineOf(Generated(600, t => t == 400 ? -0.7 : 0));
        int column = Array.IndexOf(outline.Low, -0.7f);
        Assert.InRange(outline.Low.Length, 1000, 2000);
        Assert.Equal(400, outline.Seconds[column], 0.3);
    }

    [Fact]
    public void A_short_stretch_shows_each_sample_at_its_own_time()
    {
        WaveformChart.Outline outline = WaveformChart.OutlineOf(Generated(2, t => t).Between(0.12, 0.26));
        Assert.Equal(1120, outline.Seconds.Length);
        Assert.Equal(0.12, outline.Seconds[0], 12);
        Assert.All(outline.Seconds.Zip(outline.High), pair => Assert.Equal(pair.First, pair.Second, 1e-7));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_spectrum_shows_a_tone_100_dB_below_another_at_its_level_and_frequency(bool logarithmic)
    {
        Track track =
            Generated(3, t => (0.1 * Math.Sin(Math.Tau * 440.3 * t)) + (1e-6 * Math.Sin(Math.Tau * 1234 * t)));
        Curve curve = SpectrumChart.CurveOf(track, new Axis("", 20, 4000, logarithmic), 1);
        (double Hz, double Db) Loudest(double aboveHz) =>
            curve.X.Zip(curve.Y).Where(p => p.First > aboveHz).MaxBy(p => p.Second);
        Assert.Equal(440.3, Loudest(0).Hz, 3.0);
        Assert.Equal(-20, Loudest(0).Db, 0.6);
        Assert.Equal(1234, Loudest(600).Hz, 3.0);
        Assert.Equal(-120, Loudest(600).Db, 0.6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(300)]
    public void A_spectrogram_follows_a_sweep_in_a_bounded_number_of_columns(double seconds)
    {
        Track sweep = Generated(seconds, t => Math.Sin(Math.Tau * ((1000 * t) + (250 * t * t / seconds))));
        var frequency = new Axis("", 0, 2000);
        Raster raster = SpectrogramChart.RasterOf(sweep, frequency, 0.05);
        Assert.InRange(raster.Columns, 500, 1200);
        for (int column = 30; column < raster.Columns - 30; column += 17)
        {
            int row = Enumerable.Range(0, raster.Rows).MaxBy(y => raster.Values[(y * raster.Columns) + column]);
            Assert.Equal(1000 + (500 * (column + 0.5) / raster.Columns), frequency.At((row + 0.5) / raster.Rows), 11.0);
            Assert.InRange(raster.Values[(row * raster.Columns) + column], 0.85, 1.01);
        }
    }

    [Fact]
    public void The_ends_of_a_cut_are_no_clicks_in_a_spectrogram()
    {
        Track cut = Generated(1, t => Math.Sin(Math.Tau * 440 * t)).Between(0.3, 0.6);
        Assert.InRange(SpectrogramChart.RasterOf(cut, new Axis("", 1000, 4000), 0.05).Values.Max(), 0, 1e-11);
    }

    [Fact]
    public void An_impulse_and_its_echo_show_as_a_comb_at_their_true_level()
    {
        float[] response = [1, 0, 0, 0, 0.5f, .. new float[2000]];
        Curve curve = SpectrumChart.ResponseOf(Track.Of("", Rate, response), new Axis("", 0, 4000));
        Assert.All(curve.X.Zip(curve.Y), point => Assert.Equal(
            10 * Math.Log10(1.25 + Math.Cos(Math.Tau * point.First * 4 / Rate)), point.Second, 0.05));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 1)]
    [InlineData(500, 0)]
    public void Silence_and_single_samples_can_be_drawn(int frames, float value)
    {
        Track[] tracks = [Track.Of("a", Rate, [.. Enumerable.Repeat(value, frames)])];
        Figure[] figures =
            [WaveformChart.Of("", tracks), SpectrumChart.Of("", tracks, new()), SpectrogramChart.Of("", tracks, new())];
        Assert.All(figures, figure =>
            Assert.DoesNotMatch("\"[^\"]{0,200}(NaN|nan|inf)[^\"]{0,200}\"", figure.ToSvg(320)));
        Assert.All(figures, figure => Assert.InRange(figure.Panels[0].Y.Max - figure.Panels[0].Y.Min, 0.1, 1e4));
    }

    /// <summary>Made block by block in one array, as a file is read.</summary>
    private static Track Generated(double seconds, Func<double, double> signal)
    {
        IEnumerable<ReadOnlyMemory<float>> Blocks()
        {
            float[] block = new float[1000];
            for (long first = 0; first < seconds * Rate; first += block.Length)
            {
                for (int i = 0; i < block.Length; i++)
                {
                    block[i] = (float)signal((double)(first + i) / Rate);
                }

                yield return block;
            }
        }

        return new Track("", Rate, (long)(seconds * Rate), Blocks());
    }
}
