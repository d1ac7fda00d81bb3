using System.Globalization;
using System.Xml.Linq;
using CsCheck;
using Fdtd.Plots.Charts;
using Fdtd.Plots.Drawing;
using Fdtd.Tests;
using ScottPlot;
using SkiaSharp;

namespace Fdtd.Plots.Tests.Drawing;

public sealed class FigureTests
{
    private const string Title = "Tom & <b>Jerry</b> \"]]>";
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    [Fact]
    public void The_title_and_the_tick_labels_put_ink_on_the_page()
    {
        Figure figure = Chart(Title);
        SKRect area = new FigureLayout(figure, 720).Places[0].Area;
        using SKBitmap bitmap = figure.ToBitmap(720);
        Assert.InRange(Ink(bitmap, new SKRectI(0, 0, 720, 26)), 300, 3000);
        Assert.InRange(Ink(bitmap, new SKRectI(0, (int)area.Bottom + 6, 720, (int)area.Bottom + 20)), 100, 3000);
    }

    [Fact]
    public void In_svg_all_text_is_outlines_of_the_built_in_faces_and_a_title_stays_text()
    {
        var svg = XElement.Parse(Chart(Title).ToSvg());
        Assert.Equal(Title, svg.Element(Svg + "title")!.Value);
        XElement[] texts = [.. svg.Descendants(Svg + "text")];
        Assert.Single(texts, text => text.Value == Title);
        Assert.Single(texts, text => text.Value == "−0.5");
        HashSet<string> shapes =
            [.. svg.Element(Svg + "defs")!.Elements().Select(shape => "#" + shape.Attribute("id")!.Value)];
        Assert.All(texts, text =>
        {
            Assert.StartsWith("Liberation Sans", text.Attribute("font-family")!.Value, StringComparison.Ordinal);
            Assert.Equal("0", text.Attribute("fill-opacity")!.Value);
            XElement[] letters = [.. ((XElement)text.PreviousNode!).Elements(Svg + "use")];
            Assert.Equal(text.Value.Length, letters.Length);
            Assert.All(letters, letter => Assert.Contains(letter.FirstAttribute!.Value, shapes));
        });
    }

    [Theory]
    [InlineData("a\0b\nc\u001b", "a b c")]
    [InlineData("日本 🎸 Ωμ é", "□□ □ Ωμ é")]
    public void What_the_faces_cannot_draw_is_replaced(string title, string shown) =>
        Assert.Contains(
            XElement.Parse(Chart(title).ToSvg()).Descendants(Svg + "text"), text => text.Value.Trim() == shown);

    [Fact]
    public void A_long_title_is_cut_to_the_page()
    {
        using SKBitmap bitmap = Chart(new string('W', 5000)).ToBitmap(720);
        Assert.Equal(0, Ink(bitmap, new SKRectI(0, 0, 6, 26)) + Ink(bitmap, new SKRectI(714, 0, 720, 26)));
        Assert.InRange(Ink(bitmap, new SKRectI(0, 0, 720, 26)), 1000, 15_000);
    }

    [Theory]
    [InlineData(4, 2.5, 1, 720)]
    [InlineData(1, 7, 1, 720)]
    [InlineData(30, 1, 3, 720)]
    [InlineData(1.3, 1, 6, 320)]
    public void A_metre_is_as_long_across_as_up(double width, double height, int columns, int points)
    {
        var panel = new Panel(new Axis("x", 0, width), new Axis("y", 0, height));
        var layout = new FigureLayout(new Figure("", [.. Enumerable.Repeat(panel, 7)]) { Columns = columns }, points);
        Assert.All(layout.Places, place =>
        {
            Assert.Equal(1, place.Area.Width / width / (place.Area.Height / height), 1e-4);
            Assert.True(SKRect.Create(layout.Width, layout.Height).Contains(place.Area));
        });
    }

    [Theory]
    [InlineData(-1, 1, false, "−1.0 −0.5 0 0.5 1.0")]
    [InlineData(3600.001, 3600.004, false, "3600.001 3600.002 3600.003 3600.004")]
    [InlineData(0, 4e-9, false, "0 1e−9 2e−9 3e−9 4e−9")]
    [InlineData(20, 24000, true, "100 1000 10000")]
    public void Ticks_are_round_numbers(double min, double max, bool logarithmic, string labels) =>
        Assert.Equal(labels.Split(' '), Labels(new Axis("", min, max, logarithmic), Edge.Left, 110));

    [Fact]
    public void The_labels_at_the_ends_of_neighbouring_panels_do_not_meet()
    {
        var map = new Panel(new Axis("", 0, 1), new Axis("", 0, 1));
        Panel spectrum = map with { X = new Axis("", 200, 20_000, Logarithmic: true), Height = 100 };
        var layout = new FigureLayout(new Figure("", [map, map, spectrum, spectrum]) { Columns = 2 }, 720);
        float overhang = Typefaces.WidthOf("20000" + "200", Typefaces.SmallSize) / 2;
        Assert.InRange(layout.Places[3].Area.Left - layout.Places[2].Area.Right, overhang + 2, 50);
    }

    [Fact]
    public void Every_axis_has_at_least_two_labels_and_each_tells_its_place()
    {
        var cases = Gen.Select(Gen.Double[-9, 5], Gen.Double[-0.5, 30], Gen.Int[20, 700], Gen.Bool, Gen.Bool);
        foreach ((double exponent, double start, int points, bool upright, bool log) in Seeded.Cases(cases, 400))
        {
            double span = Math.Pow(10, exponent);
            var axis = new Axis("", start * span, (start + 1) * span, log && start > 1e-5);
            Tick[] ticks = [.. axis.Ticks(upright ? Edge.Left : Edge.Bottom, points).Where(tick => tick.IsMajor)];
            Assert.InRange(ticks.Length, 2, 25);
            Assert.All(ticks, tick => Assert.Equal(
                axis.Logarithmic ? Math.Pow(10, tick.Position) : tick.Position,
                double.Parse(tick.Label.Replace('−', '-'), CultureInfo.InvariantCulture),
                1e-4 * span));
        }
    }

    [Theory]
    [InlineData(0.45f)]
    [InlineData(0.19f)]
    [InlineData(0.9f)]
    public void A_waveform_as_low_as_the_report_s_shows_a_scale_on_both_sides_of_zero(float peak)
    {
        Panel panel = WaveformChart.Of("", [Track.Of("", 8, [peak, 0, -peak])]).Panels[0] with { Height = 70 };
        var svg = XElement.Parse(new Figure("", [panel]).ToSvg(350));
        string[] texts = [.. svg.Descendants(Svg + "text").Select(text => text.Value)];
        Assert.Contains(texts, text => text.StartsWith('−') && texts.Contains(text[1..]));
    }

    private static IEnumerable<string> Labels(Axis axis, Edge edge, float points) =>
        axis.Ticks(edge, points).Where(tick => tick.IsMajor).Select(tick => tick.Label);

    private static Figure Chart(string title) =>
        new(title, [LineChart.PanelOf(new("x", 0, 2), new("y", -2, 2), [new("", [0, 1, 2], [-1, double.NaN, 1])])]);

    private static int Ink(SKBitmap bitmap, SKRectI area) => Enumerable.Range(area.Top, area.Height)
        .Sum(y => Enumerable.Range(area.Left, area.Width).Count(x => bitmap.GetPixel(x, y).Red < 160));
}
