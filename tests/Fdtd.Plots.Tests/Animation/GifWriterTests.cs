using Fdtd.Plots.Animation;
using SkiaSharp;

namespace Fdtd.Plots.Tests.Animation;

public sealed class GifWriterTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(17)]
    [InlineData(255)]
    public void Another_decoder_gets_back_every_frame_and_each_is_written_when_it_is_added(int colors)
    {
        SKColor[] palette = [.. Enumerable.Range(0, colors).Select(i => new SKColor((byte)i, (byte)(7 * i), 99))];
        var random = new Random(1);
        SKColor[] Noise(int count) => random.GetItems(palette, count);
        SKColor[] first = Noise(60 * 40);
        SKColor[] partly = [.. Noise(100), .. first[100..]];
        SKColor[][] frames = [first, partly, partly, Noise(60 * 40), [.. first.Select(_ => palette[1])], first];

        using var stream = new MemoryStream();
        var gif = new GifWriter(stream, palette, framesPerSecond: 30);
        using var bitmap = new SKBitmap(60, 40, SKColorType.Bgra8888, SKAlphaType.Opaque);
        foreach (SKColor[] frame in frames)
        {
            long before = stream.Length;
            bitmap.Pixels = frame;
            gif.Add(bitmap);
            Assert.True(stream.Length > before);
        }

        gif.Finish();
        using var codec = SKCodec.Create(new MemoryStream(stream.ToArray()));
        Assert.Equal((frames.Length, -1), (codec.FrameCount, codec.RepetitionCount));
        Assert.Equal(200, codec.FrameInfo.Sum(frame => frame.Duration));
        using var decoded = new SKBitmap(60, 40, SKColorType.Bgra8888, SKAlphaType.Premul);
        foreach ((int index, SKColor[] frame) in frames.Index())
        {
            Assert.Equal(
                SKCodecResult.Success, codec.GetPixels(decoded.Info, decoded.GetPixels(), new SKCodecOptions(index)));
            Assert.Equal(frame, decoded.Pixels);
        }
    }
}
