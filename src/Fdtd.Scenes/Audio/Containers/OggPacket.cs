namespace Fdtd.Scenes.Audio.Containers;

/// <summary>A packet of one stream in an Ogg file.</summary>
/// <param name="Bytes">Its content. It is empty for the mark of a last page on which no packet ends.</param>
/// <param name="Page">The page on which it ends.</param>
/// <param name="IsLastOnPage">Whether the page's count of samples is the one after this packet.</param>
internal readonly record struct OggPacket(byte[] Bytes, OggPage Page, bool IsLastOnPage)
{
    /// <summary>
    /// The packets of the stream that begins at a place, up to its end or to a page that is damaged or missing.
    /// </summary>
    public static IEnumerable<OggPacket> ReadAll(HeaderBytes file, long start)
    {
        List<byte> packet = [];
        OggPage? previous = null;
        bool isPastBeginnings = false, hasSound = false;
        foreach (OggPage page in OggPage.ReadAll(file, start))
        {
            // All streams of a group begin before any goes on, so a later beginning is that of the next group.
            if (isPastBeginnings && page.BeginsStream)
            {
                yield break;
            }

            isPastBeginnings = !page.BeginsStream;
            if (page.Serial != (previous ?? page).Serial)
            {
                continue;
            }

            // A capture of a broadcast has the headers, and then joins the sound wherever it is, even within a packet.
            if (hasSound && page.Sequence != previous!.Sequence + 1)
            {
                yield break;
            }

            bool lacksStart = page.ContinuesPacket && packet.Count == 0;
            int lastEnd = Array.FindLastIndex([.. page.Segments], length => length < byte.MaxValue);
            for (int i = 0, at = 0; i < page.Segments.Count; at += page.Segments[i++])
            {
                packet.AddRange(lacksStart ? [] : page.Body.Slice(at, page.Segments[i]));
                if (page.Segments[i] < byte.MaxValue)
                {
                    yield return new OggPacket([.. packet], page, i == lastEnd);
                    packet.Clear();
                    lacksStart = false;
                }
            }

            if (page.EndsStream)
            {
                if (lastEnd < 0)
                {
                    yield return new OggPacket([], page, IsLastOnPage: true);
                }

                yield break;
            }

            (previous, hasSound) = (page, hasSound || page.Granule > 0);
        }
    }
}
