namespace Fdtd.Scenes.Audio;

/// <summary>What is wrong with a file, and the cure. <see cref="AudioReader"/> puts the path in front.</summary>
internal sealed class AudioFormatException(string message, Exception? cause = null) : Exception(message, cause)
{
    private const string Cure = "Convert it to plain WAV, for example with: ffmpeg -i FILE converted.wav";

    public static AudioFormatException Unsupported(string kind) => new($"{kind} cannot be read. {Cure}");

    public static AudioFormatException Damaged(string how, Exception? cause = null) =>
        new($"the file is damaged: {how}. Copy or export it again.", cause);

    public static void ThrowIfBeyondLimits(double sampleRateHz, int channels)
    {
        if (channels is < 1 or > AudioReader.MaxChannels)
        {
            throw Damaged($"its header gives {channels} channels, where 1 to {AudioReader.MaxChannels} can be read");
        }

        if (sampleRateHz is not (>= AudioReader.LowestRateHz and <= AudioReader.HighestRateHz))
        {
            throw new AudioFormatException(
                $"its header gives a sample rate of {sampleRateHz:g9} Hz, where {AudioReader.LowestRateHz} to "
                + $"{AudioReader.HighestRateHz} Hz can be read. Resample it or export it again.");
        }
    }
}
