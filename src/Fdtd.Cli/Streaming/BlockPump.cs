using System.Runtime.InteropServices;
using Fdtd.Cli.Shell;
using Fdtd.Core;
using Fdtd.Scenes.Playback;

namespace Fdtd.Cli.Streaming;

/// <summary>
/// Carries raw float32 from one stream through a player to another, writing each block as soon as it is done.
/// </summary>
internal sealed class BlockPump(Player player, int blockFrames, float gain)
{
    /// <summary>More than a pipe and a recorder hold. A source that is still ahead then is not live.</summary>
    private const int LongestBacklogBytes = 1 << 20;

    private readonly float[] input = new float[blockFrames * player.InputChannels];
    private readonly float[] output = new float[blockFrames * player.OutputChannels];
    private readonly StreamMonitor monitor = new(player, gain);
    private long frames;

    /// <summary>The frames done so far. Any thread may ask.</summary>
    public long Frames => Volatile.Read(ref frames);

    /// <summary>
    /// Throws away the frames that a recorder has sent so far, and counts them. Played, they would stay as a delay.
    /// </summary>
    public int DropBacklog(Stream standardInput)
    {
        if (OperatingSystem.IsWindows())
        {
            throw new InputException("--drop-backlog needs Linux or macOS. Start the recorder after the stream.");
        }

        Span<byte> bytes = MemoryMarshal.AsBytes(input.AsSpan());
        int frameBytes = sizeof(float) * player.InputChannels;
        int dropped = 0;
        while (dropped < LongestBacklogBytes && Posix.IsInputWaiting() && standardInput.Read(bytes) is > 0 and var read)
        {
            if (dropped == 0)
            {
                StreamMonitor.RefuseFile(bytes[..read]);
            }

            int restOfFrame = (frameBytes - (read % frameBytes)) % frameBytes;
            dropped += read + standardInput.ReadAtLeast(bytes[..restOfFrame], restOfFrame, throwOnEndOfStream: false);
        }

        return dropped / frameBytes;
    }

    /// <summary>Runs until the input ends and the tail has been played, or until the output is closed.</summary>
    public void Run(Stream from, Stream to, long tailFrames)
    {
        Span<byte> bytes = MemoryMarshal.AsBytes(input.AsSpan());
        int frameBytes = sizeof(float) * player.InputChannels;
        int read;
        do
        {
            read = from.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            if (frames == 0)
            {
                StreamMonitor.RefuseFile(bytes[..read]);
            }

            if (!Play(read / frameBytes, to))
            {
                return;
            }
        }
        while (read == bytes.Length);

        if (read % frameBytes != 0)
        {
            Messages.Warn($"The input ended {read % frameBytes} byte(s) into a frame of {frameBytes}, which is left "
                + "out. Check that it is raw 32-bit float.");
        }

        monitor.CheckEnd();
        Array.Clear(input);
        while (tailFrames > 0 && Play((int)Math.Min(tailFrames, blockFrames), to))
        {
            tailFrames -= blockFrames;
        }
    }

    private bool Play(int count, Stream to)
    {
        Span<float> block = output.AsSpan(0, count * player.OutputChannels);
        Span<float> dry = input.AsSpan(0, count * player.InputChannels);
        monitor.CheckInput(dry);
        player.Process(dry, block);
        foreach (ref float sample in block)
        {
            sample *= gain;
        }

        monitor.CheckOutput(block);
        Volatile.Write(ref frames, frames + count);
        try
        {
            to.Write(MemoryMarshal.AsBytes(block));
            to.Flush();
            return true;
        }
        catch (IOException failure) when (StandardOutput.IsClosedPipe(failure))
        {
            return false;
        }
    }
}
