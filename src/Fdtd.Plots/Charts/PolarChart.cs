using Fdtd.Plots.Drawing;
using Fdtd.Plots.Maps;
using Fdtd.Scenes.Fields;
using SkiaSharp;

namespace Fdtd.Plots.Charts;

/// <summary>A polar diagram for each band, all on one scale.</summary>
internal static class PolarChart
{
    /// <summary>The half-width of a panel, where the outer ring has radius 1. The rest holds the angles.</summary>
    private const double Reach = 1.36;
    private const float SmallText = 9.5f;

    public static Figure Of(string title, PolarPattern pattern, double rangeDb)
    {
        double loudest = pattern.Bands.SelectMany(band => band.LevelsDb).Where(double.IsFinite).DefaultIfEmpty().Max();
        double topDb = 5 * Math.Ceiling((loudest - 0.2) / 5);
        var level = new Axis("", topDb - rangeDb, topDb);
        var square = new Axis("", -Reach, Reach);
        Panel PanelOf(PolarBand band) => new(square, square)
        {
            Title = band.CenterHz < 1000 ? $"{band.CenterHz:0} Hz" : $"{band.CenterHz / 1000:0.#} kHz",
            ShowAxes = false,
            Draw = (pen, view) =>
            {
                DrawRings(pen, view);
                DrawCurve(pen, view, level, band.LevelsDb);
                DrawLevels(pen, view, level);
                Marks.Source(pen, view.At(0, 0), pattern.RotorAngleRadians);
            },
        };
        return new Figure(title, [.. pattern.Bands.Select(PanelOf)])
        {
            Subtitle = $"Octave-band level in dB at {pattern.RadiusMetres:0.##} m from the rotor's centre, "
                + "against a point source at 1 m in the open",
            Columns = pattern.Bands.Count == 4 ? 2 : 3,
            Key =
            [
                new KeyEntry(
                    $"Rotor, standing at {double.RadiansToDegrees(pattern.RotorAngleRadians):0.#}°",
                    (pen, at) => Marks.Source(pen, at - new SKSize(6, 0), 0)),
            ],
        };
    }

    private static SKPoint At(Viewport view, double radius, double angleRadians) =>
        view.At(radius * Math.Cos(angleRadians), radius * Math.Sin(angleRadians));

    private static void DrawRings(Pen pen, Viewport view)
    {
        for (int degrees = 0; degrees < 360; degrees += 30)
        {
            double angle = double.DegreesToRadians(degrees);
            pen.Line(view.At(0, 0), At(view, 1, angle), Palette.GridLine, 1);
            SKPoint label = At(view, 1, angle)
                + Marks.Toward(angle, degrees % 180 == 90 ? 9 : 14) + new SKSize(0, 3.5f);
            pen.Text($"{degrees}°", label, SmallText, Palette.FaintInk, align: 0.5f);
        }

        for (int ring = 1; ring <= 3; ring++)
        {
            pen.Circle(view.At(0, 0), view.PointsPerUnit * ring / 3, ring == 3 ? Palette.Ink : Palette.GridLine, 0.9f);
        }
    }

    private static void DrawLevels(Pen pen, Viewport view, Axis level)
    {
        for (int ring = 1; ring <= 3; ring++)
        {
            string label = $"{level.At(ring / 3.0):0.#}".Replace('-', '−');
            pen.Label(label, At(view, ring / 3.0, double.DegreesToRadians(105)) + new SKSize(0, 3.5f), SmallText, 0.5f);
        }
    }

    /// <summary>
    /// The levels go once round the circle. Where one is NaN the point lies in a wall, and the line breaks.
    /// </summary>
    private static void DrawCurve(Pen pen, Viewport view, Axis level, double[] levelsDb)
    {
        using var path = new SKPath();
        bool drawing = false;
        for (int i = 0; i <= levelsDb.Length; i++)
        {
            double radius = Math.Max(0, (levelsDb[i % levelsDb.Length] - level.Min) / (level.Max - level.Min));
            SKPoint point = At(view, radius, Math.Tau * i / levelsDb.Length);
            if (!double.IsNaN(radius) && drawing)
            {
                path.LineTo(point);
            }
            else if (!double.IsNaN(radius))
            {
                path.MoveTo(point);
            }

            drawing = !double.IsNaN(radius);
        }

        pen.Stroke(path, Palette.Line(0), 1.6f);
    }
}
