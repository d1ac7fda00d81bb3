using System.Numerics;
using Sdcb.SimdCodecs.Gif;
using SkiaSharp;

namespace Fdtd.Plots.Animation;

/// <summary>Writes a looping GIF frame by frame, keeping only the frame before.</summary>
/// <remarks>
/// The library's animation encoder wants every frame at once. So it encodes each frame as a still, and the still's
/// colour table and image data are spliced into the stream, as GIF89a allows each image a table of its own.
/// </remarks>
internal sealed class GifWriter(Stream stream, IReadOnlyList<SKColor> palette, double framesPerSecond)
{
    private const int ScreenEnd = 13;
    private const int DescriptorBytes = 10;
    private const byte Extension = 0x21;
    private const byte GraphicControl = 0xF9;
    private const byte Trailer = 0x3B;
    private const byte HasTable = 0x80;
    private const byte KeepImage = 1 << 2;

    /// <summary>The nearest colour of the palette for each colour met in this frame.</summary>
    private readonly Dictionary<SKColor, SKColor> nearest = [];
    private SKColor[]? shown;
    private int frames;

    /// <summary>
    /// Adds a frame of the same size as the first, reduced to the palette, which has at most 255 colours.
    /// </summary>
    public void Add(SKBitmap frame)
    {
        nearest.Clear();
        SKColor[] pixels = Array.ConvertAll(frame.Pixels, Nearest);
        byte[] still = Encode(pixels, frame.Width, under: null);
        if (shown is null)
        {
            WriteHeader(still);
        }
        else
        {
            // Leaving out what has not changed saves the axes and the text, but breaks up the runs of a moving field.
            byte[] changes = Encode(pixels, frame.Width, shown);
            still = changes.Length < still.Length ? changes : still;
        }

        WriteImage(still);
        shown = pixels;
    }

    public void Finish() => stream.WriteByte(Trailer);

    private static float SquaredDistance(SKColor a, SKColor b) =>
        new Vector3(a.Red - b.Red, a.Green - b.Green, a.Blue - b.Blue).LengthSquared();

    private static byte[] Encode(SKColor[] pixels, int width, SKColor[]? under)
    {
        byte[] rgba = new byte[4 * pixels.Length];
        for (int i = 0; i < pixels.Length; i++)
        {
            (rgba[4 * i], rgba[(4 * i) + 1], rgba[(4 * i) + 2]) = (pixels[i].Red, pixels[i].Green, pixels[i].Blue);
            rgba[(4 * i) + 3] = under?[i] == pixels[i] ? byte.MinValue : byte.MaxValue;
        }

        return GifEncoder.Encode(rgba, width, pixels.Length / width, channels: 4);
    }

    private void WriteHeader(byte[] still)
    {
        stream.Write("GIF89a"u8);
        stream.Write(still.AsSpan(6, 4));
        stream.Write([0x70, 0, 0]);
        stream.Write([Extension, 0xFF, 11, .. "NETSCAPE2.0"u8, 3, 1, 0, 0, 0]);
    }

    private void WriteImage(byte[] still)
    {
        int tableSize = still[10] & 7;
        int position = ScreenEnd + (3 * (2 << tableSize));
        ReadOnlySpan<byte> table = still.AsSpan(ScreenEnd..position);
        (byte hasTransparency, byte transparentIndex) = (0, 0);
        while (still[position] == Extension)
        {
            if (still[position + 1] == GraphicControl)
            {
                (hasTransparency, transparentIndex) = ((byte)(still[position + 3] & 1), still[position + 6]);
            }

            for (position += 2; still[position] > 0;)
            {
                position += still[position] + 1;
            }

            position++;
        }

        // Delays are whole hundredths of a second. Rounding the time, not the delay, keeps the mean rate.
        int delay = (int)(Math.Round(100 * (frames + 1) / framesPerSecond)
            - Math.Round(100 * frames / framesPerSecond));
        frames++;
        byte flags = (byte)(KeepImage | hasTransparency);
        stream.Write([Extension, GraphicControl, 4, flags, (byte)delay, (byte)(delay >> 8), transparentIndex, 0]);
        stream.Write(still.AsSpan(position, DescriptorBytes - 1));
        stream.WriteByte((byte)(HasTable | tableSize));
        stream.Write(table);
        stream.Write(still.AsSpan((position + DescriptorBytes)..^1));
    }

    private SKColor Nearest(SKColor color) =>
        nearest.TryGetValue(color, out SKColor match) ? match : nearest[color] = Search(color);

    private SKColor Search(SKColor color) => palette.MinBy(other => SquaredDistance(color, other));
}
