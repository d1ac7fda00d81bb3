using Fdtd.Core.Description;

namespace Fdtd.Scenes.Audio.Decoders;

/// <summary>The samples of one kind of file. The stream stays the caller's.</summary>
internal interface IDecoder : IDisposable
{
    int SampleRateHz { get; }

    int Channels { get; }

    long Frames { get; }

    /// <summary>The smallest format that keeps its depth. A lossy file has none, and counts as 16 bits.</summary>
    SampleFormat Depth => SampleFormat.Pcm16;

    /// <summary>Writes the next interleaved frames, as many as suit it, and gives their number: 0 at the end.</summary>
    int Decode(Span<float> buffer);
}
