using System.Text;
using Fdtd.Cli.Shell;
using Fdtd.Core;
using Fdtd.Core.Signals;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Playback;

namespace Fdtd.Cli.Streaming;

/// <summary>
/// Watches the samples of a stream. It stops what could do harm, and warns once each of overs and of channels that
/// cancel.
/// </summary>
internal sealed class StreamMonitor(Player player, float gain)
{
    private const string Conversion = "'sox FILE -t f32 -c 1 -' or 'arecord -t raw -f FLOAT_LE'";

    /// <summary>Input that is not zero and never reaches this is not sound.</summary>
    private const float FaintestPeak = 1e-20f;

    /// <summary>Channels are judged over this long, since any two can oppose each other for a moment.</summary>
    private const double MinCancellingSeconds = 2;

    private static readonly (string Start, string Kind)[] Headers =
    [
        ("RIFF", "WAV"), ("RIFX", "WAV"), ("RF64", "WAV"), ("BW64", "WAV"), ("riff", "Wave64"), ("FORM", "AIFF"),
        ("fLaC", "FLAC"), ("OggS", "Ogg"), ("caff", "CAF"), (".snd", "AU"), ("ID3\u0003", "MP3"), ("ID3\u0004", "MP3"),
    ];

    private readonly LoudspeakerGuard guard = new(player.SampleRateHz, player.InputChannels, gain);
    private DownmixMeter? downmix = player.MixesDown ? new DownmixMeter(player.InputChannels) : null;
    private bool hasReportedOver;

    /// <summary>A file's header, taken for samples, would be a bang far above full scale.</summary>
    public static void RefuseFile(ReadOnlySpan<byte> start)
    {
        string mark = Encoding.Latin1.GetString(start[..Math.Min(start.Length, sizeof(float))]);
        if (Array.Find(Headers, header => header.Start == mark).Kind is { } kind)
        {
            throw new InputException($"Standard input is an audio file ({kind}) with its header, and stream takes raw "
                + $"32-bit floats. Use 'fdtd run --input FILE', or convert it: {Conversion}.");
        }
    }

    public void CheckInput(ReadOnlySpan<float> block)
    {
        try
        {
            guard.CheckInput(block);
        }
        catch (InputException refusal)
        {
            throw new InputException($"{refusal.Message} Try {Conversion}.", refusal);
        }

        downmix?.Add(block);
        if (downmix?.Frames > MinCancellingSeconds * player.SampleRateHz)
        {
            WarnOfCancellation();
        }
    }

    public void CheckOutput(ReadOnlySpan<float> block)
    {
        guard.CheckOutput(block);
        if (guard.OutputPeak > 1 && !hasReportedOver)
        {
            hasReportedOver = true;
            Messages.Warn($"The output is over full scale at {guard.Seconds:0.###} s, by "
                + $"{Decibels.FromAmplitude(guard.OutputPeak):0.0#} dB so far, and a sound card will clip it. Lower "
                + "--gain. Later peaks are not reported.");
        }
    }

    /// <summary>Says what can be told only once the input has ended.</summary>
    public void CheckEnd()
    {
        WarnOfCancellation();
        if (guard.InputPeak is > 0 and < FaintestPeak)
        {
            Messages.Warn($"The input never rose above {guard.InputPeak:g3}. Check that it is raw 32-bit little-endian "
                + "float.");
        }
    }

    private void WarnOfCancellation()
    {
        if (downmix?.CancellationDb is { } lossDb)
        {
            Messages.Warn($"Standard input: {DownmixMeter.Describe(lossDb)} Send only one of them.");
            downmix = null;
        }
    }
}
