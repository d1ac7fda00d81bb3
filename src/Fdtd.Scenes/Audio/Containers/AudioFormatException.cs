namespace Fdtd.Scenes.Audio.Containers;

/// <summary>What is wrong with a file, and the cure. <see cref="AudioReader"/> puts the path in front.</summary>
internal sealed class AudioFormatException(string message, Exception? cause = null) : Exception(message, cause)
{
    public const int MinRateHz = 1_000;
    public const int MaxRateHz = 2_000_000;
    public const int MaxChannels = 4096;

    private const string Cure = "Convert it to plain WAV, for example with: ffmpeg -i FILE converted.wav";

    public static AudioFormatException Unsupported(string kind) => new($"{kind} cannot be read. {Cure}");

    public static AudioFormatException Damaged(string how, Exception? cause = null) =>
        new($"the file is damaged: {how}. Copy or export it again.", cause);

    public static void ThrowIfBeyondLimits(double sampleRateHz, int channels)
    {
        if (channels is < 1 or > MaxChannels)
        {
            throw Damaged($"its header gives {channels} channels, where 1 to {MaxChannels} can be read");
        }

        if (sampleRateHz is not (>= MinRateHz and <= MaxRateHz))
        {
            throw new AudioFormatException(
                $"its header gives a sample rate of {sampleRateHz:g9} Hz, where {MinRateHz} to "
                + $"{MaxRateHz} Hz can be read. Resample it or export it again.");
        }
    }
}
