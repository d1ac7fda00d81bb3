using Fdtd.Core;

namespace Fdtd.Scenes.Playback;

/// <summary>
/// Stops live audio before a sample that could harm a loudspeaker or an ear. Integers or a file's header, taken for
/// floats, give such samples almost at once. It allocates only to throw.
/// </summary>
/// <param name="sampleRateHz">For the time in a message.</param>
/// <param name="inputChannels">Of the interleaved input.</param>
/// <param name="gain">What the output is multiplied by. Input may be louder by as much as this takes away.</param>
internal sealed class LoudspeakerGuard(int sampleRateHz, int inputChannels, float gain = 1)
{
    /// <summary>24 dB over full scale, which is more than the headroom that any mix uses.</summary>
    public const float MaxSample = 16;

    /// <summary>Read as a 32-bit float, the upper half of any audible 64-bit float lies between these two.</summary>
    private const float MinUpperHalf = 0.2f, MaxUpperHalf = 2;

    /// <summary>The bits that are zero in the lower half of a 64-bit float that was made from a 32-bit one.</summary>
    private const int LowerHalfPadding = (1 << 29) - 1;

    /// <summary>So many samples that look like upper halves are no coincidence, and fit in one usual block.</summary>
    private const int UpperHalvesToBeSure = 32;

    private readonly float maxInput = MaxSample / Math.Min(gain, 1);
    private long samples;
    private bool mayBeDoubles = true;
    private int upperHalves;
    private float smallestUpperHalf = MaxUpperHalf;

    /// <summary>The largest magnitude in the input so far.</summary>
    public float InputPeak { get; private set; }

    /// <summary>The largest magnitude in the output so far.</summary>
    public float OutputPeak { get; private set; }

    /// <summary>The time at the end of the input so far.</summary>
    public double Seconds => (double)samples / inputChannels / sampleRateHz;

    /// <summary>For code that must play on: a sample beyond the limit is held to it, and a NaN is silence.</summary>
    public static float Tame(float sample) =>
        Math.Abs(sample) <= MaxSample ? sample : float.IsFinite(sample) ? MathF.CopySign(MaxSample, sample) : 0;

    /// <exception cref="InputException">The block is not 32-bit float audio, and must not be played.</exception>
    public void CheckInput(ReadOnlySpan<float> block)
    {
        foreach (float sample in block)
        {
            if (!(Math.Abs(sample) <= maxInput))
            {
                throw NotFloats($"it holds {Describe(sample)}. Integers of 16, 24 or 32 bits look like this when they "
                    + "are taken for floats, and so do 64-bit floats, the other byte order and a file's header");
            }

            InputPeak = Math.Max(InputPeak, Math.Abs(sample));
            if (mayBeDoubles && CompletesPatternOfDoubles(sample))
            {
                throw NotFloats("it has the pattern of 64-bit floats");
            }

            samples++;
        }
    }

    /// <exception cref="InputException">The block is far too loud, and none of it may be played.</exception>
    public void CheckOutput(ReadOnlySpan<float> block)
    {
        foreach (float sample in block)
        {
            OutputPeak = Math.Abs(sample) <= MaxSample
                ? Math.Max(OutputPeak, Math.Abs(sample))
                : throw new InputException($"The output was stopped at {Seconds:0.###} s, before {Describe(sample)}. "
                    + "Lower the gain or the level of the input.");
        }
    }

    private static string Describe(float sample) =>
        float.IsNaN(sample) ? "a NaN (not a number)"
        : float.IsInfinity(sample) ? "an infinite sample"
        : $"a sample of {sample:g3}, where full scale is 1";

    private InputException NotFloats(string evidence) =>
        new($"The input was stopped at {Seconds:0.###} s, because {evidence}. Send 32-bit little-endian floats "
            + "between -1 and 1.");

    /// <summary>
    /// 64-bit floats alone can pass for samples within range: zeros that alternate with a square wave near full scale.
    /// True sound that alternates so is a steady test signal, or a pair with a silent side that stays in full scale.
    /// </summary>
    private bool CompletesPatternOfDoubles(float sample)
    {
        float size = Math.Abs(sample);
        if (samples % 2 == 0)
        {
            mayBeDoubles = (BitConverter.SingleToInt32Bits(sample) & LowerHalfPadding) == 0;
        }
        else if (size > 0)
        {
            mayBeDoubles = size is >= MinUpperHalf and < MaxUpperHalf;
            smallestUpperHalf = Math.Min(smallestUpperHalf, size);
            upperHalves++;
        }

        return mayBeDoubles && upperHalves >= UpperHalvesToBeSure
            && (InputPeak > 1 || (inputChannels == 1 && smallestUpperHalf < InputPeak));
    }
}
