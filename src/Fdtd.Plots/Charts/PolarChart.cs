using Fdtd.Core.Analysis;
using Fdtd.Plots.Drawing;
using Fdtd.Plots.Maps;
using Fdtd.Scenes.Measuring;
using ScottPlot;
using ScottPlot.Plottables;
using SkiaSharp;
using Alignment = ScottPlot.Alignment;
using Palette = Fdtd.Plots.Drawing.Palette;
using Point = Fdtd.Core.Description.Point;

namespace Fdtd.Plots.Charts;

/// <summary>A polar diagram for each band, all on one scale.</summary>
internal static class PolarChart
{
    public const double DefaultRangeDb = 30;

    /// <summary>The half-width of a panel, where the outer ring has radius 1. The rest holds the angles.</summary>
    private const double HalfWidth = 1.36;
    private const float TextSize = 9.5f;

    public static Figure Of(string title, PolarPattern pattern, double rangeDb)
    {
        double loudest = pattern.Octaves.SelectMany(band => band.LevelsDb).Max() ?? 0;
        double bottomDb = (5 * Math.Ceiling((loudest - 0.2) / 5)) - rangeDb;
        var square = new Axis("", -HalfWidth, HalfWidth);

        // The outer ring stands for the circle, and the source is marked where it lies within that.
        double angle = pattern.Source.StartAngleRadians;
        bool isWave = LevelReference.IsPlaneWave(pattern.Source);
        Point fromCenter = pattern.Source.Center - pattern.Center;
        Point offset = isWave ? Point.Polar(-0.98, angle) : 1 / pattern.RadiusMetres * fromCenter;
        bool isInside = offset.Length < 1;
        Panel PanelOf(PolarBand band) => new(square, square)
        {
            Title = FrequencyBand.Text(band.Hz),
            ShowAxes = false,
            Add = plot =>
            {
                // The line breaks where there is no level.
                PolarAxis polar = AddRings(plot, bottomDb, rangeDb);
                IEnumerable<Coordinates> points = band.LevelsDb.Append(band.LevelsDb[0]).Select((db, i) =>
                    polar.GetCoordinates(
                        Math.Max(0, ((db ?? double.NaN) - bottomDb) / rangeDb), 360.0 * i / band.LevelsDb.Count));
                plot.Add.ScatterLine(points.ToArray(), Color.FromSKColor(Palette.Line(0))).LineWidth = 1.6f;
            },
            Draw = isInside ? (pen, view) => Marks.Source(pen, view.At(offset), angle) : null,
        };
        string rotor =
            (isWave ? "Plane wave, travelling towards" : pattern.Source.Free is null ? "Rotor, standing at"
                : "Source, aimed at")
            + $" {double.RadiansToDegrees(angle):0.#}°";
        string center = fromCenter.Length == 0 && pattern.Source.Free is null
            ? "the rotor's centre"
            : $"{pattern.Center}";
        return new Figure(title, [.. pattern.Octaves.Select(PanelOf)])
        {
            Subtitle = $"Octave-band level at {pattern.RadiusMetres:0.##} m from {center}, in {pattern.Reference}",
            Columns = pattern.Octaves.Count == 4 ? 2 : 3,
            Legend = isInside ? [Legends.Symbol(rotor, (pen, at) => Marks.Source(pen, at - new SKSize(5, 0), 0))] : [],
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
