using Fdtd.Core.Description;
using Fdtd.Core.Motion;
using Fdtd.Plots.Drawing;
using Fdtd.Scenes.Fields;
using SkiaSharp;
using LegendItem = ScottPlot.LegendItem;

namespace Fdtd.Plots.Maps;

/// <summary>Draws the walls, rotors and mics of a compartment, over a field or a blank page.</summary>
/// <param name="map">The compartment.</param>
/// <param name="onDark">Whether the ground is dark, so that walls must be light.</param>
internal sealed class Overlay(CompartmentMap map, bool onDark)
{
    /// <summary>In a narrower panel the marks shrink, and the mics go without their names.</summary>
    private const float MinFullSizeWidth = 280;

    private static readonly SKColor MediumColor = new(0xB0, 0x7A, 0x3C);
    private static readonly SKColor TurningColor = new(0x74, 0x7C, 0x84);
    private static readonly SKColor LayerColor = new(0x8C, 0x96, 0xA0, 0x50);
    private static readonly SKColor DirichletColor = new(0xA0, 0x4F, 0xC0);

    private readonly IReadOnlyList<Outline> walls = WallShapes.Of(map);

    public SKColor WallColor => onDark ? new SKColor(0x9F, 0xC4, 0xD6) : new SKColor(0x33, 0x33, 0x33);

    /// <summary>
    /// For a picture with few colours: those that are drawn flat, and two that they fade into on white.
    /// </summary>
    public SKColor[] Colors =>
    [
        WallColor, MediumColor, DirichletColor, Marks.SourceColor, Marks.MicColor, 0xFF66C5A0, 0xFFC8A378,
        .. HasTurningWalls ? [TurningColor] : Array.Empty<SKColor>(),
    ];

    private bool HasTurningWalls => map.TurningOutlines.Any(outlines => outlines.Length > 0);

    /// <summary>An entry for each kind of thing that shows in an extent.</summary>
    public IEnumerable<LegendItem> LegendFor(Extent extent)
    {
        bool showsEdge = !Extent.DomainOf(map).Grown(-map.SpacingMetres).Contains(extent.Low)
            || !Extent.DomainOf(map).Grown(-map.SpacingMetres).Contains(extent.High);
        bool showsLayer = map.LayerCells > 0
            && !(Extent.DomainOf(map).Contains(extent.Low) && Extent.DomainOf(map).Contains(extent.High));
        (bool Shown, LegendItem Entry)[] entries =
        [
            (walls.Any(wall => !wall.IsMedium), Legends.Patch("Wall", WallColor)),
            (walls.Any(wall => wall.IsMedium), Legends.Patch("Medium", MediumColor)),
            (HasTurningWalls, Legends.Patch("Turning wall", TurningColor)),
            (showsLayer, Legends.Patch("Absorbing layer", LayerColor)),
            (showsEdge && map.Boundary == Boundary.Rigid, Legends.Line("Rigid edge", WallColor, width: 3)),
            (showsEdge && map.Boundary == Boundary.Dirichlet, Legends.Line("Edge at p = 0", DirichletColor, 5, 3)),
            (map.Sources.Count(IsPlaneWave) < map.Sources.Length + map.Rotors.Length,
                Legends.Symbol("Source", (pen, at) => Marks.Source(pen, at))),
            (map.Sources.Any(IsPlaneWave), Legends.Symbol("Plane wave", (pen, at) => Marks.PlaneWave(pen, at, 0, 5))),
            (map.Sources.Any(source => source.Free!.Path is not null),
                Legends.Line("Source's path", Marks.SourceColor, 4, 1)),
            (map.Rotors.Any(rotor => Radii(rotor).Any()), Legends.Line("Rotor's path", Marks.SourceColor, 4, 1)),
            .. map.Mics.Where(mic => extent.Contains(mic.Position)).Select(mic => (true, MicEntry(mic.Pattern))),
        ];
        return entries.Where(entry => entry.Shown).Select(entry => entry.Entry);
    }

    /// <summary>Draws it all, with each rotor at the given angle and each source where it is at a time.</summary>
    public void Draw(Pen pen, Viewport view, IReadOnlyList<double> rotorAnglesRadians, double seconds)
    {
        DrawLayer(pen, view);
        DrawEdge(pen, view);

        // Walls that run into an edge go on far beyond the grid.
        pen.Canvas.Save();
        pen.Canvas.ClipRect(Extent.CellsOf(map).In(view));
        using SKPath media = PathOf(view, walls.Where(wall => wall.IsMedium));
        using SKPath? merged = media.Simplify();
        pen.Fill(media, MediumColor.WithAlpha(0xB0));
        pen.Stroke(merged ?? media, MediumColor, 0.6f);
        using SKPath solids = PathOf(view, walls.Where(wall => !wall.IsMedium));
        pen.Fill(solids, WallColor);
        pen.Stroke(solids, WallColor, 0.5f);
        using SKPath sheets = PathOf(view, walls.Where(wall => wall is { IsMedium: false, Corners.Length: 2 }));
        pen.Stroke(sheets, WallColor, 1.1f);
        using SKPath turning = PathOf(view, map.TurnedOutlines(rotorAnglesRadians));
        pen.Fill(turning, TurningColor);
        pen.Stroke(turning, TurningColor, 1.1f);
        pen.Canvas.Restore();
        foreach ((int index, Rotor rotor) in map.Rotors.Index())
        {
            DrawRotor(pen, view, rotor, rotorAnglesRadians[index]);
        }

        foreach (Rotor source in map.Sources)
        {
            DrawSource(pen, view, source, seconds);
        }

        DrawMics(pen, view);
    }

    private static bool IsPlaneWave(Rotor source) => source.Free!.PlaneWaveRadians is not null;

    private static IEnumerable<double> Radii(Rotor rotor) =>
        rotor.Sources.Select(source => source.RadiusMetres ?? rotor.RadiusMetres).Where(r => r > 0).Distinct();

    /// <summary>
    /// A mic's name without the numbers that an array adds, which is all that a file of fields holds.
    /// </summary>
    private static string ArrayOf(Mic mic) =>
        mic.Name.TrimEnd("0123456789_".ToCharArray()) is var stem && mic.Name.AsSpan(stem.Length).Contains('_')
            ? stem
            : mic.Name;

    private static LegendItem MicEntry(MicPattern pattern) => Legends.Symbol(
        pattern switch { MicPattern.Cardioid => "Cardioid mic", MicPattern.Omni => "Mic", _ => "Figure-of-eight mic" },
        (pen, at) => Marks.Mic(pen, at - new SKSize(pattern == MicPattern.Cardioid ? 4 : 0, 0), pattern, 0));

    /// <summary>All run the same way round, so that where they overlap they do not cancel.</summary>
    private static SKPath PathOf(Viewport view, IEnumerable<Outline> outlines)
    {
        var path = new SKPath();
        foreach (Point[] corners in outlines.Select(outline => outline.Corners))
        {
            bool isClockwise = corners.Select((at, i) => at.Cross(corners[(i + 1) % corners.Length])).Sum() < 0;
            path.AddPoly([.. (isClockwise ? corners.Reverse() : corners).Select(view.At)], corners.Length > 2);
        }

        return path;
    }

    private static void DrawRotor(Pen pen, Viewport view, Rotor rotor, double angleRadians)
    {
        foreach (double radius in Radii(rotor))
        {
            Marks.Orbit(pen, view.At(rotor.Center), (float)radius * view.PointsPerUnit, rotor.Clockwise);
        }

        foreach (Source source in rotor.Sources)
        {
            double angle = angleRadians + source.OffsetRadians;
            SKPoint at = view.At(rotor.Center + Point.Polar(source.RadiusMetres ?? rotor.RadiusMetres, angle));
            double? aim = source.Pattern == SourcePattern.Omni ? null : angle + source.AimRadians;
            float mouth = (float)source.MouthMetres * view.PointsPerUnit;
            Shrunk(pen, view, at, scale => Marks.Source(pen, at, aim, mouth / scale));
        }
    }

    private static void DrawSource(Pen pen, Viewport view, Rotor source, double seconds)
    {
        if (source.Free!.PlaneWaveRadians is double heading)
        {
            // A plane wave is everywhere, so its mark stands where it comes into view.
            const float Inset = 34;
            SKSize ahead = Marks.Toward(heading, 1);
            float reach = Math.Min(
                ((view.Area.Width / 2) - Inset) / Math.Abs(ahead.Width),
                ((view.Area.Height / 2) - Inset) / Math.Abs(ahead.Height));
            SKPoint at = new SKPoint(view.Area.MidX, view.Area.MidY) - Marks.Toward(heading, Math.Max(0, reach));
            Shrunk(pen, view, at, _ => Marks.PlaneWave(pen, at, heading, 14));
            return;
        }

        if (source.Free.Path is { } path)
        {
            var motion = new PathMotion(path);
            Marks.Track(pen, [.. motion.Polyline().Select(point => view.At(point.At))]);
            source = source with { Center = motion.At(seconds) };
        }

        DrawRotor(pen, view, source, 0);
    }

    private static void Shrunk(Pen pen, Viewport view, SKPoint about, Action<float> draw)
    {
        float scale = Math.Clamp(view.Area.Width / MinFullSizeWidth, 0.5f, 1);
        pen.Canvas.Save();
        pen.Canvas.Scale(scale, scale, about.X, about.Y);
        draw(scale);
        pen.Canvas.Restore();
    }

    private void DrawLayer(Pen pen, Viewport view)
    {
        if (map.LayerCells == 0)
        {
            return;
        }

        SKRect domain = Extent.DomainOf(map).In(view);
        using var path = new SKPath { FillType = SKPathFillType.EvenOdd };
        path.AddRect(Extent.CellsOf(map).In(view));
        if (map.Boundary == Boundary.CerjanCircular)
        {
            path.AddCircle(domain.MidX, domain.MidY, (float)map.SizeMetres.Length * view.PointsPerUnit / 2);
        }
        else
        {
            path.AddRect(domain);
        }

        pen.Fill(path, LayerColor);
    }

    private void DrawEdge(Pen pen, Viewport view)
    {
        using var path = new SKPath();
        path.AddRect(Extent.DomainOf(map).In(view));
        (SKColor color, float width, float dash) = map.Boundary switch
        {
            Boundary.Rigid => (WallColor, 5, 0),
            Boundary.Dirichlet => (DirichletColor, 5, 7),
            _ => (Palette.FaintInk, 0.6f, 0),
        };
        pen.Stroke(path, color, width, dash);
    }

    private void DrawMics(Pen pen, Viewport view)
    {
        Mic[] shown = [.. map.Mics.Where(mic => view.Area.Contains(view.At(mic.Position)))];
        var taken = new List<SKRect>();
        foreach (Mic mic in shown)
        {
            SKPoint at = view.At(mic.Position);
            Shrunk(pen, view, at, _ => Marks.Mic(pen, at, mic.Pattern, mic.AimRadians));
            taken.Add(SKRect.Create(at - new SKSize(4, 4), new SKSize(8, 8)));
        }

        // An array is named at its ends. A name goes in the first free place round its mic, or is left out.
        HashSet<Mic> ends = [.. shown.GroupBy(ArrayOf).SelectMany(array => (Mic[])[array.First(), array.Last()])];
        foreach (Mic mic in view.Area.Width >= MinFullSizeWidth ? shown.Where(ends.Contains) : [])
        {
            string name = Typefaces.Fit(mic.Name, Typefaces.SmallSize, 120);
            var size = new SKSize(Typefaces.WidthOf(name, Typefaces.SmallSize), 12);
            float gap = mic.Pattern == MicPattern.Omni ? 6 : 12;
            SKSize[] corners =
                [new(-size.Width / 2, -gap - 12), new(-size.Width / 2, gap), new(gap, -6), new(-gap - size.Width, -6)];
            SKRect place = corners.Select(corner => SKRect.Create(view.At(mic.Position) + corner, size))
                .FirstOrDefault(box => view.Area.Contains(box) && !taken.Any(box.IntersectsWith));
            if (!place.IsEmpty)
            {
                taken.Add(SKRect.Inflate(place, 2, 0));
                pen.Label(name, new SKPoint(place.Left, place.Bottom - 3), Typefaces.SmallSize);
            }
        }
    }
}
