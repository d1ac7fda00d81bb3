namespace Fdtd.Core.Signals;

/// <summary>Audio that is read once, from start to end. The samples do not depend on the sizes of the reads.</summary>
internal interface ISampleSource
{
    /// <summary>The whole length.</summary>
    long Frames { get; }

    /// <summary>Reads interleaved frames and returns their number. It fills the buffer except at the end.</summary>
    int Read(Span<float> buffer);
}
