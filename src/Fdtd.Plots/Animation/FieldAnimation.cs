using Fdtd.Plots.Drawing;
using Fdtd.Plots.Maps;
using SkiaSharp;

namespace Fdtd.Plots.Animation;

/// <summary>A series of snapshots as a looping GIF.</summary>
internal sealed class FieldAnimation(int widthPixels, double framesPerSecond)
{
    /// <summary>With the greys of the text and the colours of the marks, this fills a GIF's table.</summary>
    public const int MaxColorSteps = 239;

    public const int DefaultColors = 63;
    public const int DefaultWidthPixels = 720;

    private const int Greys = 6;

    public void Write(Stream stream, string title, FieldPictures pictures, Action afterFrame)
    {
        IEnumerable<SKColor> greys = Enumerable.Range(0, Greys)
            .Select(step => (byte)double.Lerp(Palette.Ink.Red, byte.MaxValue, step / (Greys - 1.0)))
            .Select(grey => new SKColor(grey, grey, grey));
        var gif = new GifWriter(stream, [.. pictures.Colors.Union(greys)], framesPerSecond);
        for (int frame = 0; frame < pictures.Series.Count; frame++)
        {
            using SKBitmap bitmap = pictures.Snapshot(title, frame).ToBitmap(widthPixels);
            gif.Add(bitmap);
            afterFrame();
        }

        gif.Finish();
    }
}
