using Fdtd.Core;
using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Scenes.Audio;

namespace Fdtd.Plots.Analysis;

/// <summary>The part of a recording that is analysed, and the channel of it, counted from 0.</summary>
internal sealed record Excerpt(string Path, AudioClip Clip, int Channel, double FromSeconds)
{
    public const double MaxSeconds = 120;

    /// <summary>With the padding of the transforms, this keeps them to 2^24 points at any sample rate.</summary>
    private const double MaxFrames = 8_000_000;

    public float[] Samples => Clip.Channels[Channel];

    public static Excerpt Load(string path, int? channel, double fromSeconds, double? seconds, Action<string> warn)
    {
        double maxSeconds, leftSeconds;
        using (AudioReader header = AudioReader.Open(path))
        {
            if (channel >= header.Channels)
            {
                throw FileSource.NoSuchChannel(path, channel.Value, header.Channels);
            }

            double maxFrames = Math.Min(MaxFrames, AudioClip.MaxSamples / header.Channels);
            maxSeconds = Math.Min(MaxSeconds, maxFrames / header.SampleRateHz);
            leftSeconds = ((double)header.Frames / header.SampleRateHz) - fromSeconds;
        }

        if (Math.Min(seconds ?? leftSeconds, leftSeconds) > maxSeconds)
        {
            warn($"{path}: only {maxSeconds:0.#} s are analysed at once. Start the analysis later for more.");
        }

        var clip = AudioClip.Load(path, fromSeconds, Math.Min(seconds ?? maxSeconds, maxSeconds));
        clip.Warnings.ToList().ForEach(warn);

        // Channels are never mixed: each mic hears the turn at another time, and their sum has another depth.
        float[] swings = [.. clip.Channels.Select(samples => samples.Max() - samples.Min())];
        float min = swings.Max() / 100;
        return new Excerpt(path, clip, channel ?? Array.FindIndex(swings, swing => swing >= min), fromSeconds);
    }

    /// <summary>The same stretch of the dry file, at this rate, and moved to be in time with the recording.</summary>
    public float[] LoadDry(string dryPath, Action<string> warn)
    {
        using var input = SceneInput.Open(new FileSignal(dryPath), Clip.SampleRateHz);
        input.Skip((long)Math.Round(FromSeconds * Clip.SampleRateHz));
        float[] dry = input.Take((int)Math.Min(Math.Max(input.Frames, Clip.Frames), MaxFrames));
        input.Warnings.ToList().ForEach(warn);
        if (dry.Min() == dry.Max())
        {
            throw new InputException($"{dryPath}: it is silent where the recording is analysed.");
        }

        int? found = Alignment.Delay(dry, Samples, Clip.SampleRateHz);
        if (found is null)
        {
            warn($"{dryPath}: no delay to the recording stands out, so the two are taken to start together.");
        }

        int delay = found ?? 0;
        return [.. Enumerable.Range(-delay, Clip.Frames).Select(i => i >= 0 && i < dry.Length ? dry[i] : 0)];
    }
}
