using CsCheck;
using Fdtd.Core.Description;
using Fdtd.Plots.Drawing;
using Fdtd.Plots.Maps;
using Fdtd.Scenes.Fields;
using Fdtd.Scenes.Reading;
using Fdtd.Tests;
using SkiaSharp;

namespace Fdtd.Plots.Tests.Maps;

public sealed class MapTests
{
    private static readonly CompartmentMap Blank = Quick() with { Rotors = [], Mics = [] };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_field_is_red_where_it_is_high_and_blue_where_it_is_low(bool zoomed)
    {
        Snapshot frame = Field(at => Math.Sign(at.Y - 0.5) * (at.X > 1.2 ? 1 : 0));
        var style = new FieldStyle { Zoom = zoomed ? new Extent(new Point(1, 0.4), new Point(1.5, 0.7)) : null };
        var pictures = new FieldPictures(FieldSeries.Of(Blank, [frame]), style);
        using var page = new Page(pictures.Snapshot("", 0));
        Assert.True(page[1.22, 0.52] is { Red: > 100, Blue: < 60 });
        Assert.True(page[1.22, 0.48] is { Red: < 60, Blue: > 100 });
        Assert.Equal(SKColors.White, page[1.18, 0.52]);
    }

    [Fact]
    public void A_turning_wall_is_drawn_where_its_rotor_has_taken_it_also_from_a_file()
    {
        // At the rotor's start angle of 40 degrees, the wall lies to the left of the axis at [0.35, 0.35].
        var map = CompartmentMap.Of(SceneFile.Parse(SmallScene.Text + SmallScene.SolidDrum).Scene, 1);
        Snapshot At(double degrees) => new(degrees, [double.DegreesToRadians(degrees)], new float[map.Cells.Length]);
        using var folder = new ScratchFolder();
        FieldFileWriter.Write(folder["fields.h5"], "", [FieldSeries.Of(map, [At(40), At(130)])]);
        using var file = FieldFile.Open(folder["fields.h5"]);

        var pictures = new FieldPictures(file.Compartments[0], new FieldStyle { Limit = 1 });
        using Page start = new(pictures.Snapshot("", 0)), later = new(pictures.Snapshot("", 1));

        Assert.Equal((true, false), (start.DarkestNear(0.19, 0.35) < 170, start.DarkestNear(0.35, 0.19) < 170));
        Assert.Equal((false, true), (later.DarkestNear(0.19, 0.35) < 170, later.DarkestNear(0.35, 0.19) < 170));
    }

    [Fact]
    public void The_scale_of_a_series_ignores_the_source_s_peak_and_the_cells_still_silent()
    {
        double Near(Point at) => (at - new Point(1, 0.6)).Length;
        Snapshot wave = Field(at => Near(at) < 0.015 ? 50 : Near(at) < 0.3 ? 2 * Math.Sin(60 * Near(at)) : 0);
        Snapshot[] frames = [.. Enumerable.Repeat(Field(_ => 0), 40), wave];
        Axis axis = new FieldStyle().ScaleFor([FieldSeries.Of(Blank, frames)]).Axis;
        Assert.InRange(axis.Max, 1.9, 2.2);
        Assert.Equal(-axis.Max, axis.Min);
    }

    [Fact]
    public void In_decibels_a_tenth_of_the_limit_lies_half_way_down_a_scale_of_40()
    {
        var style = new FieldStyle { Decibels = true, Limit = 10 };
        var pictures = new FieldPictures(FieldSeries.Of(Blank, [Field(_ => -1)]), style);
        using var page = new Page(pictures.Snapshot("", 0));
        Assert.Equal((-20, 20), (pictures.Scale.Axis.Min, pictures.Scale.Axis.Max));
        Assert.Equal(pictures.Scale.ColorAt(0.5), page[1.3, 0.6]);
    }

    [Theory]
    [InlineData("walls.0.thickness=0", 0.28, 0.6)]
    [InlineData("walls.0.thickness=0", 0.6, 0.97)]
    [InlineData("domain.boundary=rigid", 1.6, 0.6)]
    [InlineData("domain.boundary=dirichlet", 0.8, 0)]
    public void Thin_walls_and_reflecting_edges_show(string setting, double x, double y)
    {
        using var page = new Page(SceneFigure.Of("", [Quick(setting)]));
        using var without = new Page(SceneFigure.Of("", [Quick("walls=[]")]));
        Assert.InRange(page.DarkPixelsNear(x, y) - without.DarkPixelsNear(x, y), 12, 200);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(0.03, false)]
    [InlineData(0, true)]
    [InlineData(0.03, true)]
    public void Zoomed_in_the_field_keeps_its_value_up_to_a_wall_and_none_leaks_through(double thickness, bool cells)
    {
        CompartmentMap map = Quick($"walls.0.thickness={thickness}") with { Rotors = [] };
        map = cells ? map with { Outlines = null } : map;
        Snapshot frame = Field(at => at.X > 0.28 + (thickness / 2) ? 1 : 0);
        var style = new FieldStyle { Limit = 2, Zoom = new Extent(new Point(0.24, 0.58), new Point(0.32, 0.62)) };
        var pictures = new FieldPictures(FieldSeries.Of(map, [frame]), style);
        using var page = new Page(pictures.Snapshot("", 0));
        SKColor[] flat = [SKColors.White, pictures.Scale.ColorOf(1), new Overlay(map, onDark: false).WallColor];

        // A cell is 11 of these steps wide. Only the wall's own two edges may be blends.
        Assert.InRange(Enumerable.Range(245, 70).Count(mm => !flat.Contains(page[mm / 1000.0, 0.6])), 0, 2);
    }

    [Theory]
    [InlineData(0, 30)]
    [InlineData(0.004, 45)]
    [InlineData(0.03, 30)]
    [InlineData(0.03, 83)]
    public void A_slanted_wall_is_drawn_straight_with_no_staircase_beside_it(double thickness, double degrees)
    {
        Point middle = new(0.8, 0.6), along = Point.Polar(0.2, double.DegreesToRadians(degrees));
        Point across = 5 * along.Perpendicular;
        double Side(Point at) => (at - middle).Dot(across);
        string wall = $"walls=[{{ points = [{middle - along}, {middle + along}], thickness = {thickness} }}]";
        CompartmentMap map = Quick(wall, "rotors.0.center=[0.25, 0.25]") with { Rotors = [] };
        Snapshot frame = Field(at => Math.Abs(Side(at)) < thickness / 2 ? 0 : Math.Sign(Side(at)));
        var style = new FieldStyle { Limit = 2, Zoom = new Extent(middle, middle).Grown(0.08) };
        var pictures = new FieldPictures(FieldSeries.Of(map, [frame]), style);
        using var page = new Page(pictures.Snapshot("", 0));

        // A cell is 11 mm wide, and these points are 1 mm from the wall's faces.
        foreach (Point on in Enumerable.Range(-50, 101).Select(mm => middle + (mm / 200.0 * along)))
        {
            Point left = on + (((thickness / 2) + 0.001) * across), right = on - (left - on);
            Assert.Equal(pictures.Scale.ColorOf(1), page[left.X, left.Y]);
            Assert.Equal(pictures.Scale.ColorOf(-1), page[right.X, right.Y]);
            Assert.InRange(page.DarkestNear(on.X, on.Y), 0, 110);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.18)]
    public void An_rms_map_shows_the_source_where_it_stands(double radius)
    {
        CompartmentMap map = Quick($"rotors.0.radius={radius}");
        Snapshot meanSquare = Field(_ => 1) with { RotorAnglesRadians = [Math.PI] };
        using var page = new Page(FieldPictures.Rms("", "", map, meanSquare, new FieldStyle()));
        Assert.Equal(Marks.SourceColor, page[0.55 - radius, 0.6]);
    }

    [Fact]
    public void The_field_keeps_its_value_up_to_a_rigid_edge()
    {
        CompartmentMap map = Quick("domain.boundary=rigid");
        bool IsInside(int i) => i % map.Nx % (map.Nx - 1) > 0 && i / map.Nx % (map.Ny - 1) > 0;
        var frame = new Snapshot(0, [0], [.. map.Cells.Select((_, i) => IsInside(i) ? 1 : 0)]);
        var style = new FieldStyle { Limit = 2, Zoom = new Extent(default, new Point(0.04, 0.04)) };
        var pictures = new FieldPictures(FieldSeries.Of(map, [frame]), style);
        using var page = new Page(pictures.Snapshot("", 0));
        Assert.All([page[0.001, 0.001], page[0.001, 0.03]], color => Assert.Equal(pictures.Scale.ColorOf(1), color));
    }

    [Fact]
    public void The_absorbing_layer_is_shaded_and_the_domain_is_not()
    {
        using var page = new Page(SceneFigure.Of("", [Quick()]));
        Assert.InRange(page[-0.05, 0.6].Red, 200, 235);
        Assert.Equal(SKColors.White, page[0.05, 0.6]);
    }

    [Fact]
    public void A_circular_sponge_starts_at_the_circle_round_the_domain()
    {
        // The domain is 1.6 by 1.2 m, so that circle has a radius of 1 m.
        using var page = new Page(SceneFigure.Of("", [Quick("domain.boundary=cerjan_circular")]));
        Assert.InRange(page[0.8, 1.65].Red, 200, 235);
        Assert.Equal(SKColors.White, page[0.8, 1.55]);
    }

    [Fact]
    public void The_outlines_of_any_solid_cells_enclose_their_area()
    {
        foreach (bool[] solid in Seeded.Cases(Gen.Bool.Array[63], 200))
        {
            CompartmentMap map = Blank with
            {
                Nx = 9,
                Ny = 7,
                SpacingMetres = 1,
                Outlines = null,
                Cells = Array.ConvertAll(solid, one => one ? CellMarks.Solid : CellMarks.None),
            };
            double area = WallShapes.Of(map).Select(outline => outline.Corners)
                .Sum(loop => loop.Select((p, i) => p.Cross(loop[(i + 1) % loop.Length])).Sum());
            Assert.Equal(solid.Count(one => one), area / 2, 1e-9);
        }
    }

    [Fact]
    public void Time_stamps_tell_close_frames_apart()
    {
        double[] times = [2, 2.00002, 2.00004];
        Assert.Equal(["t = 2.00000 s", "t = 2.00002 s", "t = 2.00004 s"], times.Select(Captions.Clock(times)));
        Assert.Equal("t = 6.0 ms", Captions.Clock([0.006])(0.006));
        Assert.Equal("t = 0.0 ms", Captions.Clock([-4e-6, 0.006])(-4e-6));
        Assert.Equal("from 0 to 0.006 s", Captions.Span([-4e-6, 0.006]));
        Assert.Equal("t = 0.000 s", Captions.Clock([-0.0, 2])(-0.0));
    }

    /// <summary>A scene of the test's own: 1.6 by 1.2 m, with a wall along x = 0.28 and y = 0.97.</summary>
    private static CompartmentMap Quick(params string[] settings)
    {
        const string Text = """
            format = 1
            domain = { size = [1.6, 1.2], boundary = "pml" }
            grid = { max_frequency = 3000, points_per_wavelength = 10 }
            input = { tone = 880 }
            walls = [{ points = [[0.28, 0.23], [0.28, 0.97], [0.82, 0.97]], thickness = 0.02 }]
            rotors = [{ center = [0.55, 0.6], radius = 0.18, rpm = 400 }]
            mics = [{ name = "mic", position = [1.2, 0.3] }]
            """;
        return CompartmentMap.Of(SceneFile.Parse(Text, settings).Scene, 0);
    }

    private static Snapshot Field(Func<Point, double> pressure) =>
        new(0, [], [.. Blank.Cells.Select((_, i) => (float)pressure(Blank.CenterOf(i % Blank.Nx, i / Blank.Nx)))]);

    /// <summary>A figure's first panel as pixels, looked up by metres.</summary>
    private sealed class Page(Figure figure) : IDisposable
    {
        private readonly SKBitmap bitmap = figure.ToBitmap(Figure.WidthPoints);
        private readonly FigureLayout layout = new(figure, Figure.WidthPoints);

        public SKColor this[double x, double y] => Pixel(x, y, 0, 0);

        public int DarkPixelsNear(double x, double y) =>
            Enumerable.Range(0, 15 * 15).Count(i => Pixel(x, y, (i % 15) - 7, (i / 15) - 7).Green < 170);

        /// <summary>Of the stronger of red and blue, which only a wall makes low.</summary>
        public int DarkestNear(double x, double y) => Enumerable.Range(0, 9)
            .Select(i => Pixel(x, y, (i % 3) - 1, (i / 3) - 1)).Min(color => Math.Max(color.Red, color.Blue));

        public void Dispose() => bitmap.Dispose();

        private SKColor Pixel(double x, double y, int right, int down)
        {
            SKPoint at = new Viewport(layout.Places[0].Area, figure.Panels[0].X, figure.Panels[0].Y).At(new(x, y));
            float scale = bitmap.Width / layout.Width;
            return bitmap.GetPixel((int)(scale * at.X) + right, (int)(scale * at.Y) + down);
        }
    }
}
