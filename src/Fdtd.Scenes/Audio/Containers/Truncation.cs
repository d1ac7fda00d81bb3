namespace Fdtd.Scenes.Audio.Containers;

/// <summary>The warning that every format gives when it holds less than it should.</summary>
internal static class Truncation
{
    public static string Describe(long frames, long statedFrames, int sampleRateHz) =>
        $"the file is truncated or damaged: it holds {frames} of the {statedFrames} samples that its header gives "
        + $"({(double)frames / sampleRateHz:0.###} of {(double)statedFrames / sampleRateHz:0.###} s). "
        + "What is there is used.";

    public static string Describe(long frames, int sampleRateHz) =>
        $"the file is truncated or damaged: it breaks off after {(double)frames / sampleRateHz:0.###} s. "
        + "What is there is used.";
}
