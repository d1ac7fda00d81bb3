namespace Fdtd.Scenes.Audio.Decoders.Vorbis;

/// <summary>Turns the audio packets of one stream into frames, by windowing and overlapping their blocks.</summary>
internal sealed class VorbisSynthesis(VorbisSetup setup)
{
    private readonly InverseMdct shortTransform = new(setup.ShortBlock);
    private readonly InverseMdct longTransform = new(setup.LongBlock);
    private readonly float[] frames = new float[setup.Channels * setup.LongBlock / 2];
    private readonly int[] channelOrder = WavOrder(setup.Channels);
    private float[][] current = NewBlocks(setup);
    private float[][] previous = NewBlocks(setup);
    private int previousSize;

    /// <summary>The interleaved frames that a packet completes. They are valid until the next call.</summary>
    public ReadOnlyMemory<float> Decode(byte[] packet)
    {
        var bits = new BitReader(packet);
        if (setup.ReadBlock(bits) is not { } block)
        {
            return default;
        }

        block.Mapping.Read(bits, current, block.Size / 2);
        int count = block.FramesAfter(previousSize), channels = setup.Channels;
        for (int place = 0; place < channels; place++)
        {
            float[] now = current[channelOrder[place]], before = previous[channelOrder[place]];
            TransformOf(block.Size).Transform(now);
            ApplyWindow(now, block);
            for (int i = 0, a = previousSize / 2, b = (block.Size / 2) - count; i < count; i++, a++, b++)
            {
                frames[(i * channels) + place] = (a < previousSize ? before[a] : 0) + (b >= 0 ? now[b] : 0);
            }
        }

        (previous, current, previousSize) = (current, previous, block.Size);
        return frames.AsMemory(0, count * channels);
    }

    private static float[][] NewBlocks(VorbisSetup setup) =>
        [.. Enumerable.Range(0, setup.Channels).Select(_ => new float[setup.LongBlock])];

    /// <summary>Vorbis puts the centre second and the LFE last. In WAV and FLAC they are third and fourth.</summary>
    private static int[] WavOrder(int channels) => channels switch
    {
        3 => [0, 2, 1],
        5 => [0, 2, 1, 3, 4],
        6 => [0, 2, 1, 5, 3, 4],
        7 => [0, 2, 1, 6, 5, 3, 4],
        8 => [0, 2, 1, 7, 5, 6, 3, 4],
        _ => [.. Enumerable.Range(0, channels)],
    };

    private InverseMdct TransformOf(int size) => size == setup.LongBlock ? longTransform : shortTransform;

    /// <summary>Each slope is centred a quarter of the block from its end, with zeros outside it.</summary>
    private void ApplyWindow(float[] samples, VorbisBlock block)
    {
        float[] rise = TransformOf(block.RiseSize).Slope, fall = TransformOf(block.FallSize).Slope;
        int riseStart = (block.Size - block.RiseSize) / 4, fallStart = (block.Size - block.FallSize) / 4;
        for (int i = 0; i < riseStart + rise.Length; i++)
        {
            samples[i] *= i < riseStart ? 0 : rise[i - riseStart];
        }

        for (int i = 0; i < fallStart + fall.Length; i++)
        {
            samples[block.Size - 1 - i] *= i < fallStart ? 0 : fall[i - fallStart];
        }
    }
}
