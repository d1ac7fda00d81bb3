using Fdtd.Core.Description;
using Fdtd.Plots.Drawing;
using SkiaSharp;

namespace Fdtd.Plots.Maps;

/// <summary>The symbols for sources and mics. Each has a white edge, to stand out from any colour map.</summary>
internal static class Marks
{
    public static readonly SKColor SourceColor = new(0x00, 0x9E, 0x60);
    public static readonly SKColor MicColor = new(0xFF, 0xD2, 0x1F);

    /// <summary>A displacement on the page, where y points down.</summary>
    public static SKSize Toward(double angleRadians, float length) =>
        new((float)(length * Math.Cos(angleRadians)), (float)(-length * Math.Sin(angleRadians)));

    /// <summary>A dot, with a bar for its mouth and an arrow for its aim if it has them.</summary>
    public static void Source(Pen pen, SKPoint at, double? aimRadians = null, float mouthPoints = 0)
    {
        if (aimRadians is double aim)
        {
            SKSize halfMouth = Toward(aim + (Math.PI / 2), mouthPoints / 2);
            using var path = new SKPath();
            path.AddPoly([at - halfMouth, at + halfMouth], close: false);
            path.AddPoly([at, at + Toward(aim, 13)], close: false);
            path.AddPoly(ArrowHead(at + Toward(aim, 13), aim), close: false);
            Edged(pen, path, SourceColor, 1.6f);
        }

        using var dot = new SKPath();
        dot.AddCircle(at.X, at.Y, 3.2f);
        pen.Stroke(dot, SKColors.White, 2);
        pen.Fill(dot, SourceColor);
    }

    /// <summary>The circle that a source runs on, with an arrowhead for the way it turns.</summary>
    public static void Orbit(Pen pen, SKPoint center, float radius, bool clockwise)
    {
        pen.Circle(center, radius, SKColors.White, 1.8f, dash: 4);
        pen.Circle(center, radius, SourceColor, 1, dash: 4);
        if (radius >= 14)
        {
            using var path = new SKPath();
            path.AddPoly(ArrowHead(center + Toward(Math.PI / 2, radius), clockwise ? 0 : Math.PI), close: false);
            Edged(pen, path, SourceColor, 1.2f);
        }
    }

    /// <summary>The line that a source follows, with an arrowhead at its end.</summary>
    public static void Track(Pen pen, SKPoint[] points)
    {
        using var line = new SKPath();
        line.AddPoly(points, close: false);
        pen.Stroke(line, SKColors.White, 1.8f, dash: 4);
        pen.Stroke(line, SourceColor, 1, dash: 4);
        SKPoint last = points[^1] - points.LastOrDefault(point => SKPoint.Distance(point, points[^1]) > 2, points[^1]);
        if (!last.IsEmpty)
        {
            using var head = new SKPath();
            head.AddPoly(ArrowHead(points[^1], Math.Atan2(-last.Y, last.X)), close: false);
            Edged(pen, head, SourceColor, 1.2f);
        }
    }

    /// <summary>Three wavefronts, and an arrow through them that reaches this far each way.</summary>
    public static void PlaneWave(Pen pen, SKPoint at, double headingRadians, float reach)
    {
        using var path = new SKPath();
        SKSize across = Toward(headingRadians + (Math.PI / 2), reach);
        foreach (float behind in (float[])[0, reach / 2, reach])
        {
            SKPoint middle = at - Toward(headingRadians, behind);
            path.AddPoly([middle - across, middle + across], close: false);
        }

        SKPoint tip = at + Toward(headingRadians, reach + 3);
        path.AddPoly([at, tip], close: false);
        path.AddPoly(ArrowHead(tip, headingRadians), close: false);
        Edged(pen, path, SourceColor, 1.2f);
    }

    /// <summary>A disc for an omni. Any other mic is its polar pattern, turned the way it is aimed.</summary>
    public static void Mic(Pen pen, SKPoint at, MicPattern pattern, double aimRadians)
    {
        Func<double, double> reach = pattern switch
        {
            MicPattern.Cardioid => angle => 5 * (1 + Math.Cos(angle)),
            MicPattern.FigureOfEight => angle => 8 * Math.Abs(Math.Cos(angle)),
            _ => _ => 3.4,
        };
        using var path = new SKPath();
        path.AddPoly(
        [
            .. Enumerable.Range(0, 36).Select(step => step * Math.Tau / 36)
                .Select(angle => at + Toward(aimRadians + angle, (float)reach(angle))),
        ]);
        pen.Stroke(path, SKColors.White, 2.6f);
        pen.Fill(path, MicColor);
        pen.Stroke(path, Palette.Ink, 0.9f);
        if (pattern != MicPattern.Omni)
        {
            pen.Line(at, at + Toward(aimRadians, (float)reach(0) + 3), Palette.Ink, 0.9f);
        }
    }

    private static SKPoint[] ArrowHead(SKPoint tip, double aimRadians) =>
        [tip - Toward(aimRadians + 0.55, 5), tip, tip - Toward(aimRadians - 0.55, 5)];

    private static void Edged(Pen pen, SKPath path, SKColor color, float width)
    {
        pen.Stroke(path, SKColors.White, width + 1.6f);
        pen.Stroke(path, color, width);
    }
}
