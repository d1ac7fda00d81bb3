using System.Runtime.InteropServices;
using Fdtd.Core;
using Fdtd.Core.Analysis;
using Fdtd.Core.Signals;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Playback;
using Fdtd.Scenes.Running;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Rendering;

/// <summary>What a render wrote.</summary>
/// <param name="Lufs">The loudness of the file.</param>
/// <param name="LoweredDb">How far it lies below the input's loudness, so as not to clip.</param>
internal sealed record RenderResult(WavFormat Format, long Frames, double Lufs, double LoweredDb);

/// <summary>
/// One recording through a model into one stereo WAV file, with the recording's rate, depth and loudness. The gain is
/// known only at the end, so the wet sound waits in a temporary file, and memory does not grow with the length.
/// </summary>
internal sealed class FileRender(RenderInput input, string path, double mix)
{
    /// <summary>The highest peak that is written. It leaves room for dither.</summary>
    public const double CeilingDb = -0.1;

    private const int BlockFrames = 1 << 14;
    private const double QuietDb = -70;

    private readonly int rateHz = input.SampleRateHz;

    /// <summary>Call it before any long work, so that none is lost to a path that cannot take the result.</summary>
    public static void CheckTarget(string inputPath, string path, bool overwrite)
    {
        if (path.Length > 0 && RealPath.Same(inputPath, path))
        {
            throw new InputException($"{path} is the input itself. Give another name.");
        }

        TargetFile.Prepare(path, ".wav", overwrite);
    }

    public RenderResult Run(RotaryModel model, IProgress<double> progress, CancellationToken token)
    {
        using FileStream wet = TargetFile.ScratchBeside(path);
        double wetLufs = Play(model, wet, progress, token);

        // With the wet sound as loud as the dry one, a mix of 0.5 is half of each.
        (float Dry, float Wet) gains = ((float)(1 - mix), (float)(mix * GainTo(input.Lufs, wetLufs)));
        var meter = new LoudnessMeter(rateHz, channels: 2);
        float peak = 0;
        void Measure(ReadOnlySpan<float> block)
        {
            peak = Math.Max(peak, PeakOf(block));
            meter.Add(block);
        }

        Blend(wet, gains, Measure, token);
        double wanted = mix == 0 ? 1 : GainTo(input.Lufs, meter.LufsAtAnyLevel);
        float gain = (float)Math.Min(wanted, Decibels.ToAmplitude(CeilingDb) / peak);
        var format = new WavFormat(rateHz, Channels: 2, input.Depth);
        AtomicFile.Write(path, stream =>
        {
            using var writer = new WavWriter(stream, path, format);
            Blend(wet, (gain * gains.Dry, gain * gains.Wet), writer.Write, token);
            writer.Flush(toDisk: true);
        });

        double lufs = meter.LufsAtAnyLevel + Decibels.FromAmplitude(gain);
        return new RenderResult(format, wet.Length / (2 * sizeof(float)), lufs, Decibels.FromAmplitude(wanted / gain));
    }

    /// <summary>Silence on either side has no loudness to match.</summary>
    private static double GainTo(double lufs, double fromLufs) =>
        double.IsFinite(lufs - fromLufs) ? Decibels.ToAmplitude(lufs - fromLufs) : 1;

    private static float PeakOf(ReadOnlySpan<float> samples)
    {
        float peak = 0;
        foreach (float sample in samples)
        {
            peak = Math.Max(peak, Math.Abs(sample));
        }

        return peak;
    }

    /// <summary>Writes the wet sound on the input's clock until it has rung out, and gives its loudness.</summary>
    private double Play(RotaryModel model, Stream wet, IProgress<double> progress, CancellationToken token)
    {
        var length = RunLength.Of(input.Scene);
        var tail = new TailMeter(channels: 2, length);
        var meter = new LoudnessMeter(rateHz, channels: 2);
        var player = new Player(model, model.InputChannels, input.Scene);
        using SceneInput source = input.OpenFor(model);
        float[] dry = new float[BlockFrames * model.InputChannels], stereo = new float[BlockFrames * 2];
        float peak = 0;
        bool IsQuiet() => Decibels.FromAmplitude(tail.Level(peak)) < QuietDb;

        for (long at = -model.LatencyFrames, end; (end = length.NextEnd(Math.Max(at, 0), IsQuiet)) > at;)
        {
            token.ThrowIfCancellationRequested();
            int frames = (int)Math.Min(BlockFrames, end - at);
            Span<float> block = dry.AsSpan(0, frames * model.InputChannels);
            block[(source.Read(block) * model.InputChannels)..].Clear();
            player.Process(block, stereo);

            Span<float> heard = stereo.AsSpan((2 * (int)Math.Clamp(-at, 0, frames))..(2 * frames));
            peak = Math.Max(peak, PeakOf(heard));
            tail.Add(heard);
            meter.Add(heard);
            wet.Write(MemoryMarshal.AsBytes(heard));
            at += frames;
            progress.Report((double)at / length.MinFrames);
        }

        return meter.LufsAtAnyLevel;
    }

    private void Blend(
        Stream wet, (float Dry, float Wet) gains, Action<ReadOnlySpan<float>> take, CancellationToken token)
    {
        using SceneInput source = input.OpenDry();
        float[] dry = new float[BlockFrames * 2], block = new float[BlockFrames * 2];
        Span<byte> bytes = MemoryMarshal.AsBytes(block.AsSpan());
        wet.Position = 0;
        while (wet.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) / sizeof(float) is > 0 and int count)
        {
            token.ThrowIfCancellationRequested();
            dry.AsSpan(gains.Dry == 0 ? 0 : 2 * source.Read(dry)).Clear();
            for (int i = 0; i < count; i++)
            {
                block[i] = (gains.Wet * block[i]) + (gains.Dry * dry[i]);
            }

            take(block.AsSpan(0, count));
        }
    }
}
