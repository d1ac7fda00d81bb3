using Fdtd.Scenes.Measuring;
using Fdtd.Scenes.Running;
using Fdtd.Scenes.Storage;
using static System.Net.WebUtility;

namespace Fdtd.Scenes.Batches;

/// <summary>The summary as a page with a player for every file. It works from disk, and runs no script.</summary>
internal static class IndexPage
{
    private const string Style = """
        :root { color-scheme: light dark; --line: #8884; --good: light-dark(#17692f, #6fd08c);
          --bad: light-dark(#b3261e, #ff9088); --quiet: light-dark(#595959, #b0b0b0); }
        body { font: 16px/1.45 system-ui, sans-serif; max-width: 64rem; margin: 2rem auto; padding: 0 1rem;
          overflow-wrap: anywhere; }
        h1 { font-size: 1.5rem; margin: 0; }
        h2 { font-size: 1.05rem; margin: 0; }
        section { border-top: 1px solid var(--line); padding: .8rem 0; content-visibility: auto;
          contain-intrinsic-size: auto 9rem; }
        p { margin: .2rem 0 .5rem; white-space: pre-line; }
        .facts { color: var(--quiet); font-size: .9rem; }
        .done { color: var(--good); }
        .failed { color: var(--bad); }
        .players { display: grid; grid-template-columns: repeat(auto-fill, minmax(15rem, 1fr)); gap: .5rem 1rem; }
        figure { margin: 0; font-size: .9rem; }
        audio { width: 100%; height: 2.4rem; }
        """;

    private const string Plot =
        $"""<img src="{BatchFolder.PlotName}" alt="The chosen figures of every job" style="max-width: 100%">""";

    public static string Html(BatchSummary summary, bool hasPlot = false) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta name="fdtd-format" content="{BatchSummary.Format}">
        <link rel="icon" href="data:,">
        <title>{summary.Tally}</title>
        <style>
        {Style}
        </style>
        <h1>{summary.Tally}</h1>
        <p class="facts">Jobs that are not done come first. Figures: <a href="summary.csv">summary.csv</a>.</p>
        {(hasPlot ? Plot : "")}
        {string.Join('\n', summary.Outcomes.OrderBy(outcome => outcome.Status == JobStatus.Done).Select(Section))}
        </html>

        """;

    private static string Section(JobOutcome outcome)
    {
        (BatchJob job, RunResult? result) = (outcome.Job, outcome.Result);
        string?[] facts =
        [
            Path.GetFileName(job.Scene),
            Path.GetFileName(job.Input),
            .. job.Swept.Select(pair => $"{pair.Key} = {pair.Value}"),
            result is null
                ? null
                : $"{HumanReadable.Time(result.DurationSeconds)} of audio in {HumanReadable.Time(result.WallSeconds)}",
        ];
        IEnumerable<string> players = outcome.Files
            .Where(file => file.EndsWith(".wav", StringComparison.Ordinal))
            .Select(file => Player(job, Path.GetFileName(file)));
        string name = result is null ? ResponseFolder.RecordName : RunRecord.Finished;
        string record = outcome.Status == JobStatus.Done ? $""" · <a href="{Link(job, name)}">{name}</a>""" : "";
        string message = outcome.Message.Length == 0 ? "" : $"<p>{HtmlEncode(outcome.Message)}</p>";
        return $"""
            <section>
            <h2>{HtmlEncode(job.Name)} <span class="{outcome.StatusText}">{outcome.StatusText}</span></h2>
            <p class="facts">{HtmlEncode(string.Join(" · ", facts.OfType<string>()))}{record}</p>{message}
            <div class="players">{string.Concat(players)}</div>
            </section>
            """;
    }

    // A thousand jobs must not load a thousand files.
    private static string Player(BatchJob job, string file) =>
        $"""<figure><figcaption><a href="{Link(job, file)}">{HtmlEncode(file)}</a></figcaption>"""
        + $"""<audio controls preload="none" src="{Link(job, file)}"></audio></figure>""";

    private static string Link(BatchJob job, string file) =>
        $"{Uri.EscapeDataString(job.Name)}/{Uri.EscapeDataString(file)}";
}
