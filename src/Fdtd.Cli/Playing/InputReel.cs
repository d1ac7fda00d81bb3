using Fdtd.Core.Description;
using Fdtd.Scenes.Audio;

namespace Fdtd.Cli.Playing;

/// <summary>Decodes a scene's input ahead of the sound card, so that its thread never waits for a disk.</summary>
internal sealed class InputReel(Scene scene, int rateHz, bool loops) : IDisposable
{
    private readonly float[] block = new float[4096];
    private SceneInput input = SceneInput.Open(scene, rateHz, channels: 2);

    /// <summary>The length of one pass.</summary>
    public long Frames => input.Frames;

    /// <summary>Fills the queue with stereo. After the input's end come silence, or the input again.</summary>
    public void TopUp(SampleQueue queue)
    {
        while (queue.Room >= block.Length)
        {
            int samples = 2 * input.Read(block);
            if (samples < block.Length && loops && input.Frames > 0)
            {
                input.Dispose();
                input = SceneInput.Open(scene, rateHz, channels: 2);
            }
            else
            {
                block.AsSpan(samples).Clear();
                samples = block.Length;
            }

            queue.TryWrite(block.AsSpan(0, samples));
        }
    }

    public void Dispose() => input.Dispose();
}
