using Fdtd.Plots.Drawing;
using Fdtd.Plots.Maps;
using Fdtd.Scenes.Experiments;
using ScottPlot;
using ScottPlot.Plottables;
using SkiaSharp;
using Palette = Fdtd.Plots.Drawing.Palette;

namespace Fdtd.Plots.Charts;

/// <summary>A polar diagram for each band, all on one scale.</summary>
internal static class PolarChart
{
    /// <summary>The half-width of a panel, where the outer ring has radius 1. The rest holds the angles.</summary>
    private const double HalfWidth = 1.36;
    private const float TextSize = 9.5f;

    public static Figure Of(string title, PolarPattern pattern, double rangeDb)
    {
        double loudest = pattern.Bands.SelectMany(band => band.LevelsDb).Where(double.IsFinite).DefaultIfEmpty().Max();
        double bottomDb = (5 * Math.Ceiling((loudest - 0.2) / 5)) - rangeDb;
        var square = new Axis("", -HalfWidth, HalfWidth);
        Panel PanelOf(PolarBand band) => new(square, square)
        {
            Title = band.CenterHz < 1000 ? $"{band.CenterHz:0} Hz" : $"{band.CenterHz / 1000:0.#} kHz",
            ShowAxes = false,
            Add = plot =>
            {
                // A level is NaN where the circle lies in a wall, and the line breaks there.
                PolarAxis polar = AddRings(plot, bottomDb, rangeDb);
                IEnumerable<Coordinates> points = band.LevelsDb.Append(band.LevelsDb[0]).Select((db, i) =>
                    polar.GetCoordinates(Math.Max(0, (db - bottomDb) / rangeDb), 360.0 * i / band.LevelsDb.Length));
                plot.Add.ScatterLine(points.ToArray(), Color.FromSKColor(Palette.Line(0))).LineWidth = 1.6f;
            },
            Draw = (pen, view) => Marks.Source(pen, view.At(default), pattern.RotorAngleRadians),
        };
        string rotor = $"Rotor, standing at {double.RadiansToDegrees(pattern.RotorAngleRadians):0.#}°";
        return new Figure(title, [.. pattern.Bands.Select(PanelOf)])
        {
            Subtitle = $"Octave-band level at {pattern.RadiusMetres:0.##} m from the rotor's centre, "
                + "in dB re a point source at 1 m in the open",
            Columns = pattern.Bands.Count == 4 ? 2 : 3,
            Legend = [Legends.Symbol(rotor, (pen, at) => Marks.Source(pen, at - new SKSize(5, 0), 0))],
        };
    }

    private static PolarAxis AddRings(Plot plot, double bottomDb, double rangeDb)
    {
        PolarAxis polar = plot.Add.PolarAxis(radius: 1, spokeLength: 1, circleCount: 3);
        polar.ManageAxisLimits = false;
        foreach (PolarAxisSpoke spoke in polar.Spokes)
        {
            (spoke.LabelText, spoke.LineColor) = ($"{spoke.LabelText}°", Color.FromSKColor(Palette.GridLine));
            Typefaces.Apply(spoke.LabelStyle, TextSize).ForeColor = Color.FromSKColor(Palette.FaintInk);
        }

        foreach (PolarAxisCircle ring in polar.Circles)
        {
            ring.LineColor = Color.FromSKColor(ring.Radius == 1 ? Palette.Ink : Palette.GridLine);
            ring.LabelText = $"{bottomDb + (ring.Radius * rangeDb):0.#;−0.#}";
            ring.LabelAngle = Angle.FromDegrees(105);
            ring.LabelStyle = Typefaces.Apply(
                new LabelStyle { Alignment = Alignment.MiddleCenter, BackgroundColor = Colors.White }, TextSize);
        }

        return polar;
    }
}
