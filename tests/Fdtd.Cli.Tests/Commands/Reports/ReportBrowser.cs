using System.Collections.Concurrent;
using Fdtd.Tests;
using PuppeteerSharp;

namespace Fdtd.Cli.Tests.Commands.Reports;

/// <summary>Headless Chromium, and a report for it to open. Neither is made before a test asks.</summary>
public sealed class ReportBrowser : IAsyncDisposable
{
    private static readonly int PatienceMilliseconds = (int)Tool.Patience.TotalMilliseconds;

    private readonly ScratchFolder profile = new();
    private SampleComparison? sample;
    private IBrowser? browser;

    public SampleComparison Sample => sample ??= new SampleComparison();

    public async Task<OpenReport> Open(int width = 1280)
    {
        string? program = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists);
        Assert.SkipWhen(program is null, "There is no chromium on the PATH.");
        browser ??= await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = program,
            UserDataDir = profile.Path,
            Timeout = PatienceMilliseconds,
            ProtocolTimeout = PatienceMilliseconds,

            // Chromium's sandbox does not start as root. With no name resolved, it reaches nothing on its own either.
            Args = ["--no-sandbox", "--disable-gpu", "--host-resolver-rules=\"MAP * ~NOTFOUND\""],
        });

        var report = new OpenReport(await browser.NewPageAsync());
        report.Page.DefaultTimeout = report.Page.DefaultNavigationTimeout = PatienceMilliseconds;
        await report.Page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 1000 });
        await report.Page.GoToAsync(new Uri(Sample.PathOf("report.html")).AbsoluteUri);
        return report;
    }

    public async ValueTask DisposeAsync()
    {
        if (browser is not null)
        {
            await browser.DisposeAsync();
        }

        sample?.Dispose();
        try
        {
            profile.Dispose();
        }
        catch (IOException)
        {
            // A helper process of the browser may still be writing there. That is no fault of the report.
        }
    }
}

/// <summary>The report in a tab. Closing it asserts that the page logged no error and asked for nothing.</summary>
public sealed class OpenReport : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> faults = new();

    public OpenReport(IPage page)
    {
        Page = page;
        page.PageError += (_, error) => faults.Enqueue(error.Message);
        page.Console += (_, line) => Note(line.Message.Type == ConsoleType.Error, line.Message.Text);
        page.Request += (_, sent) => Note(
            !sent.Request.IsNavigationRequest && !sent.Request.Url.StartsWith("data:", StringComparison.Ordinal),
            $"Request for {sent.Request.Url}");
    }

    public IPage Page { get; }

    public Task<T> Get<T>(string expression) => Page.EvaluateExpressionAsync<T>(expression);

    public Task<string> TextOf(string selector) => Get<string>($"document.querySelector('{selector}').textContent");

    public async ValueTask DisposeAsync()
    {
        await Page.DisposeAsync();
        Assert.Empty(faults);
    }

    private void Note(bool isFault, string text)
    {
        if (isFault)
        {
            faults.Enqueue(text);
        }
    }
}
