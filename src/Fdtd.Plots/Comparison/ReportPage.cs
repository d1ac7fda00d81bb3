using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using Fdtd.Core.Description;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Running;

namespace Fdtd.Plots.Comparison;

/// <summary>
/// report.html: one file with its audio, pictures and scripts inside, since a page opened from disk may not fetch the
/// files beside it.
/// </summary>
internal static partial class ReportPage
{
    private const int PlaybackRateHz = 48000;
    private const int PicturePoints = 350;

    public static string Of(ComparisonResults results, ComparisonPictures pictures)
    {
        ComparisonRequest request = results.Request;
        string input = request.Scene.Input.Signal is FileSignal file
            ? Path.GetFileName(file.Path)
            : "the scene's input";
        string excerpt = results.ExcerptSeconds < results.DurationSeconds
            ? $" This page holds the first {LoudnessAligner.ExcerptSeconds} s; the WAV files hold all of it."
            : "";
        string Each(Func<Entry, int, string> markup) => string.Join('\n', results.Entries.Select(markup));
        var parts = new Dictionary<string, string>
        {
            ["title"] = Text(request.Title),
            ["summary"] = Text(
                $"{results.DurationSeconds:0.##} s of {input}, heard at “{request.Output.Name}”. Everything is "
                + $"lined up in time and matched to {results.Lufs:0.0} LUFS.{excerpt}"),
            ["version"] = Text(RunRecord.ToolVersion),
            ["warnings"] = string.Concat(results.Warnings.Select(warning => $"<li>{Text(warning)}</li>")),
            ["buttons"] = Each((entry, i) =>
                $"<button>{(i < 9 ? $"<kbd>{i + 1}</kbd> " : "")}<span>{Text(entry.Name)}</span></button>"),
            ["kinds"] = Each((entry, _) => $"<dt>{Text(entry.Name)}</dt><dd>{Text(entry.Summary)}</dd>"),
            ["options"] = Each((entry, _) => $"<option>{Text(entry.Name)}</option>"),
            ["table"] = ReportTable.Of(results),
            ["cards"] = Each((entry, i) => Card(entry, pictures, i)),
            ["audio"] = Each((entry, i) => Audio(results, entry, i)),
            ["style"] = Asset("report.css"),
            ["script"] = Asset("report-player.js") + Asset("report-abx.js") + Asset("report-page.js"),
        };

        // One pass, so that braces in a title are never taken for a slot.
        return Slot().Replace(Asset("report.html"), slot => parts[slot.Groups[1].Value]);
    }

    public static string Text(string text) => WebUtility.HtmlEncode(text);

    private static string Card(Entry entry, ComparisonPictures pictures, int index)
    {
        IEnumerable<string> images = pictures.Of(index).Select(picture =>
        {
            string svg = Convert.ToBase64String(Encoding.UTF8.GetBytes(picture.Figure.ToSvg(PicturePoints)));
            return $"""<img alt="{picture.Description}: {Text(entry.Name)}" src="data:image/svg+xml;base64,{svg}">""";
        });
        return $"""
            <figure>
            <figcaption><b>{Text(entry.Name)}</b> <a href="{entry.FileName}">{entry.FileName}</a></figcaption>
            {string.Join('\n', images)}
            </figure>
            """;
    }

    /// <summary>Dithered 16-bit samples at a rate that every browser plays.</summary>
    private static string Audio(ComparisonResults results, Entry entry, int index)
    {
        int channels = results.Request.Output.Channels;
        var matched = new FileSignal(Path.Combine(results.Request.Folder, entry.FileName));
        using var input = SceneInput.Open(matched, PlaybackRateHz, channels);
        float[] samples = input.Take((int)Math.Min(input.Frames, LoudnessAligner.ExcerptSeconds * PlaybackRateHz));
        var bytes = new byte[2 * samples.Length];
        SampleEncoder.Encode(samples, SampleFormat.Pcm16, (ulong)(index * samples.Length), bytes);
        return $"""<script type="text/plain" class="pcm" data-rate="{PlaybackRateHz}" data-channels="{channels}">"""
            + $"{Convert.ToBase64String(bytes)}</script>";
    }

    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    [GeneratedRegex(@"\{\{(\w+)\}\}")]
    private static partial Regex Slot();
}
