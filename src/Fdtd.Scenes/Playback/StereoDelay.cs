namespace Fdtd.Scenes.Playback;

/// <summary>Delays stereo by whole frames, to bring signals of different latencies into time.</summary>
internal sealed class StereoDelay(int maxFrames)
{
    private readonly (float Left, float Right)[] ring = new (float, float)[maxFrames + 1];
    private int newest;

    /// <summary>The delay, from 0 to the most that it was made for.</summary>
    public int Frames { get; set; } = maxFrames;

    public (float Left, float Right) Next(float left, float right)
    {
        newest = newest + 1 == ring.Length ? 0 : newest + 1;
        ring[newest] = (left, right);
        return ring[newest >= Frames ? newest - Frames : newest - Frames + ring.Length];
    }

    public void Clear() => Array.Clear(ring);
}
