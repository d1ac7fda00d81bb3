using Fdtd.Scenes.Audio.Containers;
using Fdtd.Scenes.Audio.Decoders.Vorbis;

namespace Fdtd.Scenes.Audio.Decoders;

/// <summary>Ogg Vorbis: the streams of a chain one after another, without any tracks that run beside them.</summary>
/// <remarks>NVorbis is not used: it turns 5.1, and any surround file with a silent channel, into noise.</remarks>
internal sealed class VorbisDecoder : IDecoder
{
    private const string Codec = "Ogg Vorbis";

    /// <summary>More than a tag at the end of a file takes.</summary>
    private const int MaxTrailingBytes = 1024;

    /// <summary>The first pages, which name the codecs, lie within this many bytes.</summary>
    private const int CodecNameBytes = 4096;

    private static readonly (string Mark, string Kind)[] OtherCodecs =
    [
        ("OpusHead", "Opus audio"), ("\u007FFLAC", "FLAC audio"), ("Speex", "Speex audio"),
        ("\u0080theora", "video without Vorbis audio"),
    ];

    private readonly IEnumerator<ReadOnlyMemory<float>> pieces;
    private ReadOnlyMemory<float> pending;

    public VorbisDecoder(HeaderBytes file, long start, Action<string> warn)
    {
        List<VorbisLink> links = CodecErrors.Call(Codec, () => FindLinks(file, start, warn));
        Frames = links.Sum(link => link.Frames);
        if (Frames == 0)
        {
            string head = file.Text(start, CodecNameBytes);
            string? kind = Array.Find(OtherCodecs, other => head.Contains(other.Mark, StringComparison.Ordinal)).Kind;
            throw links is [] && kind is not null
                ? AudioFormatException.Unsupported($"{kind} in an Ogg file")
                : AudioFormatException.Damaged("it lacks its Vorbis headers, or ends before its first sound");
        }

        (SampleRateHz, Channels) = (links[0].SampleRateHz, links[0].Channels);
        pieces = links.SelectMany(link => link.Decode(file)).GetEnumerator();
    }

    public int SampleRateHz { get; }

    public int Channels { get; }

    public long Frames { get; }

    public int Decode(Span<float> buffer)
    {
        while (pending.IsEmpty && CodecErrors.Call(Codec, pieces.MoveNext))
        {
            pending = pieces.Current;
        }

        int count = Math.Min(buffer.Length, pending.Length);
        pending.Span[..count].CopyTo(buffer);
        pending = pending[count..];
        return count / Channels;
    }

    public void Dispose() => pieces.Dispose();

    private static List<VorbisLink> FindLinks(HeaderBytes file, long at, Action<string> warn)
    {
        List<VorbisLink> links = [];
        long frames = 0;
        while (VorbisBeginnings(file, at) is [var first, .. var others] && VorbisLink.Measure(file, first) is { } link)
        {
            if (links is [var model, ..] && (link.SampleRateHz, link.Channels) != (model.SampleRateHz, model.Channels))
            {
                warn($"after {(double)frames / model.SampleRateHz:0.###} s it goes on as an Ogg stream of "
                    + $"{link.Channels} channel(s) at {link.SampleRateHz} Hz, and only the first part is used. "
                    + "Convert it to WAV to use all of it.");
                return links;
            }

            if (others.Length > 0)
            {
                warn($"it holds {others.Length + 1} Vorbis tracks side by side, and only the first is used.");
            }

            links.Add(link);
            frames += link.Frames;
            OggPage last = link.LastPage;
            OggPage[] rest = [.. OggPage.ReadAll(file, last.End).TakeWhile(page => !page.BeginsStream).TakeLast(1)];
            at = rest.LastOrDefault(last).End;
            if (!last.EndsStream)
            {
                warn(Truncation.Describe(frames, link.SampleRateHz));
            }
        }

        if (links is [.., { LastPage.EndsStream: true } whole]
            && (file.Text(at) == "OggS" || file.FileBytes - at > MaxTrailingBytes))
        {
            warn($"what follows after {(double)frames / whole.SampleRateHz:0.###} s is damaged or is not Vorbis, "
                + "and only the first part is used.");
        }

        return links;
    }

    /// <summary>Where the Vorbis streams of the group at a place begin.</summary>
    private static long[] VorbisBeginnings(HeaderBytes file, long at) =>
    [
        .. OggPage.ReadAll(file, at)
            .TakeWhile(page => page.BeginsStream)
            .Where(page => page.Body.StartsWith(VorbisSetup.Signature))
            .Select(page => page.Start),
    ];
}
