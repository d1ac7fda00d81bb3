namespace Fdtd.Scenes.Running;

/// <summary>
/// Chooses how many frames a model gets at a time. A frame costs from nanoseconds to a good part of a second, and a run
/// can stop only between blocks, so blocks are sized by the time that they take. The samples do not depend on it.
/// </summary>
/// <param name="target">How long a block should take.</param>
/// <param name="minFrames">The size of the first block, which is also the minimum.</param>
internal sealed class BlockPacer(TimeSpan target, int minFrames)
{
    public const int MaxFrames = 1 << 16;

    private int doublings;

    public int Frames => minFrames << doublings;

    public void Took(TimeSpan time, bool mayGrow)
    {
        if (mayGrow && time < target / 2 && 2 * Frames <= MaxFrames)
        {
            doublings++;
        }
        else if (time > target && doublings > 0)
        {
            doublings--;
        }
    }
}
