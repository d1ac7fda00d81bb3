using ScottPlot;
using SkiaSharp;

namespace Fdtd.Plots.Drawing;

/// <summary>Draws in points, with y down. A figure is 720 points wide, whatever its width in pixels.</summary>
internal sealed class Pen(SKCanvas canvas, float pixelsPerPoint)
{
    public SKCanvas Canvas => canvas;

    public float PixelsPerPoint => pixelsPerPoint;

    /// <summary>Renders a ScottPlot plot whose data fill the area. Its axes and colour bar lie outside that.</summary>
    public void Plot(SKRect area, Action<Plot> build)
    {
        using var plot = new Plot();
        plot.FigureBackground.Color = Colors.Transparent;
        plot.RenderManager.ClearCanvasBeforeEachRender = false;

        // ScottPlot draws again when limits have changed, as they have the first time: text would be doubled.
        plot.RenderManager.RenderFinished += (_, _) => plot.RenderManager.EnableRendering = false;
        plot.Grid.MajorLineColor = Color.FromSKColor(Palette.GridLine);
        plot.Layout.Fixed(new PixelPadding(0));
        plot.Axes.AntiAlias(true);
        plot.Axes.Hairline(false);
        build(plot);
        plot.Render(canvas, new PixelRect(area.Left, area.Right, area.Bottom, area.Top));
    }

    public void Fill(SKPath path, SKColor color)
    {
        using var paint = new SKPaint { Color = color, IsAntialias = true };
        canvas.DrawPath(path, paint);
    }

    public void Stroke(SKPath path, SKColor color, float width, float dash = 0)
    {
        using SKPathEffect? dashes = dash > 0 ? SKPathEffect.CreateDash([dash, 0.7f * dash], 0) : null;
        using var paint = new SKPaint
        {
            Color = color,
            IsAntialias = true,
            IsStroke = true,
            StrokeWidth = width,
            StrokeJoin = SKStrokeJoin.Round,
            StrokeCap = dash > 0 ? SKStrokeCap.Butt : SKStrokeCap.Round,
            PathEffect = dashes,
        };
        canvas.DrawPath(path, paint);
    }

    public void Line(SKPoint from, SKPoint to, SKColor color, float width, float dash = 0)
    {
        using var path = new SKPath();
        path.AddPoly([from, to], close: false);
        Stroke(path, color, width, dash);
    }

    public void Circle(SKPoint center, float radius, SKColor color, float width, float dash = 0)
    {
        using var path = new SKPath();
        path.AddCircle(center.X, center.Y, radius);
        Stroke(path, color, width, dash);
    }

    /// <summary>
    /// Writes one line. <paramref name="align"/> is the share of its width that lies left of the point.
    /// </summary>
    public void Text(string text, SKPoint baseline, float size, SKColor color, float align = 0, bool bold = false)
    {
        text = Typefaces.Printable(text);
        using SKFont font = Typefaces.Font(size, bold);
        using var paint = new SKPaint { Color = color, IsAntialias = true };
        canvas.DrawText(text, baseline.X - (align * font.MeasureText(text)), baseline.Y, font, paint);
    }

    /// <summary>Writes one line with a white edge, so that it can be read on any ground.</summary>
    public void Label(string text, SKPoint baseline, float size, float align = 0)
    {
        using SKFont font = Typefaces.Font(size);
        var start = new SKPoint(baseline.X - (align * Typefaces.WidthOf(text, size)), baseline.Y);
        using SKPath outline = font.GetTextPath(Typefaces.Printable(text), start);
        Stroke(outline, SKColors.White, 2.6f);
        Text(text, start, size, Palette.Ink);
    }

    /// <summary>Fills a rectangle with pixels, given in rows from the top.</summary>
    public void Image(SKRect area, int width, SKColor[] pixels)
    {
        using var bitmap = new SKBitmap(width, pixels.Length / width, SKColorType.Bgra8888, SKAlphaType.Opaque);
        bitmap.Pixels = pixels;
        using var image = SKImage.FromBitmap(bitmap);
        canvas.DrawImage(image, area, new SKSamplingOptions(SKFilterMode.Nearest));
    }
}
