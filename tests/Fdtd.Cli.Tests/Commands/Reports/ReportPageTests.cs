using Fdtd.Scenes.Audio;

namespace Fdtd.Cli.Tests.Commands.Reports;

/// <summary>
/// The report in a browser. Nothing here reads the live audio clock, which stalls with the machine: what is heard is
/// rendered offline, and the live page is asked only for its state.
/// </summary>
[Trait("Suite", "Browser")]
public sealed class ReportPageTests(ReportBrowser browser) : IClassFixture<ReportBrowser>
{
    private const int RateHz = 48000;

    /// <summary>Renders the left channel of what a player of some buffers does under a script.</summary>
    private const string Render = """
        (async (buffers, frames, script) => {
          const context = new OfflineAudioContext(2, frames, 48000);
          script(new Player(context, buffers));
          return [...(await context.startRendering()).getChannelData(0)];
        })
        """;

    [Fact]
    public async Task The_audio_of_every_entry_loads_as_its_wav_file_has_it()
    {
        await using OpenReport report = await browser.Open();

        foreach ((int index, string name) in new[] { "fdtd", "penniman", "wyld", "recording-1", "dry" }.Index())
        {
            float[] file = AudioClip.Load(browser.Sample.PathOf(name + ".wav")).Channels[1];
            float[] page =
                await report.Get<float[]>($"[...buffers[{index}].getChannelData(1)].filter((_, i) => i % 3 == 0)");
            Assert.Equal(file.Length, page.Length);
            Assert.InRange(file.Zip(page, (a, b) => Math.Abs(a - b)).Take(200..^200).Max(), 0, 1e-3);
        }
    }

    [Fact]
    public async Task After_a_switch_the_other_entry_plays_from_the_same_position_also_past_the_loop()
    {
        await using OpenReport report = await browser.Open();
        float[] first = await report.Get<float[]>("[...buffers[0].getChannelData(0)]");
        float[] second = await report.Get<float[]>("[...buffers[1].getChannelData(0)]");

        float[] heard = await report.Get<float[]>(
            $"{Render}(buffers, 48000, player => {{ player.seek(0.5); player.play(0); player.select(1, 0.25); }})");

        const int Start = RateHz / 2, Switch = RateHz / 4, Faded = Switch + (RateHz / 40);
        Assert.InRange(Enumerable.Range(0, Switch).Max(i => Math.Abs(heard[i] - first[Start + i])), 0, 1e-4);
        Assert.InRange(
            Enumerable.Range(Faded, RateHz - Faded).Max(i => Math.Abs(heard[i] - second[(Start + i) % second.Length])),
            0,
            1e-4);
        Assert.InRange(Enumerable.Range(Faded, 2000).Max(i => Math.Abs(heard[i] - first[Start + i])), 0.02, 2);
    }

    [Fact]
    public async Task Switches_between_like_entries_leave_no_gap_however_fast_they_come()
    {
        await using OpenReport report = await browser.Open();
        float[] entry = await report.Get<float[]>("[...buffers[4].getChannelData(0)]");

        float[] heard = await report.Get<float[]>(Render + """
            ([buffers[4], buffers[4], buffers[4]], 24000, player => {
              player.play(0);
              [0.1, 0.2, 0.2011, 0.2013, 0.3].forEach((when, n) => player.select((n + 1) % 3, when));
            })
            """);

        Assert.InRange(heard.Zip(entry, (a, b) => Math.Abs(a - b)).Max(), 0, 1e-3);
    }

    [Fact]
    public async Task A_blind_switch_goes_through_silence_even_to_the_same_entry()
    {
        await using OpenReport report = await browser.Open();

        float[] heard = await report.Get<float[]>(
            $"{Render}([buffers[4]], 12000, player => {{ player.play(0); player.selectBlind(0, 0.1); }})");

        Assert.InRange(heard[5900..6000].Max(Math.Abs), 0, 1e-4);
        Assert.InRange(heard[7200..].Max(Math.Abs), 0.05, 1);
    }

    [Fact]
    public async Task Clicks_and_keys_switch_without_restarting_a_source_or_moving_the_start()
    {
        await using OpenReport report = await browser.Open();
        await report.Page.Keyboard.PressAsync("ArrowRight");
        await report.Page.ClickAsync("#play");
        await report.Get<bool>("!!(window.before = { sources: [...player.sources], startedAt: player.startedAt })");
        async Task Expect(int entry)
        {
            Assert.Equal(entry, await report.Get<int>("player.selected"));
            Assert.Equal(SampleComparison.Names[entry], await report.TextOf("#entries [aria-pressed=true] span"));
            Assert.Equal(SampleComparison.Seconds / 10, await report.Get<double>("player.offset"), 1e-9);
            Assert.True(await report.Get<bool>(
                "player.startedAt === before.startedAt && player.sources.length === 5"
                + " && player.sources.every((source, i) => source === before.sources[i])"));
        }

        await report.Page.ClickAsync("#entries button:nth-of-type(3)");
        await Expect(2);
        await report.Page.Keyboard.PressAsync("4");
        await Expect(3);
        await report.Page.Keyboard.PressAsync("9");
        await Expect(3);

        // The space bar pauses, and does not also press the button that has the focus.
        await report.Page.Keyboard.PressAsync("Space");
        Assert.Equal(("Play", 3), (await report.TextOf("#play"), await report.Get<int>("player.selected")));
    }

    [Theory]
    [InlineData(5, "5 of 5 right. Guessing does as well only 3.1 %")]
    [InlineData(3, "3 of 5 right. Guessing does as well 50 %")]
    public async Task The_blind_test_hides_x_and_scores_the_answers(int right, string verdict)
    {
        await using OpenReport report = await browser.Open();
        await report.Page.SelectAsync("#trials", "5");
        await report.Page.ClickAsync("#abx");

        for (int trial = 0; trial < 5; trial++)
        {
            await report.Page.Keyboard.PressAsync("x");
            await report.Page.Keyboard.PressAsync("3");
            int heard = await report.Get<int>("player.selected");
            Assert.InRange(heard, 0, 1);
            Assert.Equal("X", await report.Get<string>(
                "all('.heard, [aria-pressed=true], #score').map(e => e.textContent).join('')"));
            await report.Page.ClickAsync(heard == 0 == trial < right ? "#answer-a" : "#answer-b");
        }

        Assert.StartsWith($"fdtd against penniman: {verdict}", await report.TextOf("#score"));

        // Fair coins stay within these bounds in all but one run in 10^100.
        int[] draws = await report.Get<int[]>("Array.from({ length: 4000 }, () => new AbxTest(0, 1, 1).x)");
        Assert.InRange(draws.Sum(), 1300, 2700);
    }

    [Theory]
    [InlineData(1440)]
    [InlineData(360)]
    public async Task Names_stay_text_pictures_show_and_the_page_fits_its_width(int width)
    {
        await using OpenReport report = await browser.Open(width);

        Assert.Equal(SampleComparison.Title, await report.TextOf("h1"));
        Assert.Equal(SampleComparison.Title, await report.Page.GetTitleAsync());
        Assert.Equal(SampleComparison.Names, await report.Get<string[]>("all('figcaption b').map(b => b.textContent)"));
        Assert.Equal(0, await report.Get<int>("all('h1 *, img:not(figure > img)').length"));
        Assert.Equal(19, await report.Get<int>("all('img').filter(image => image.naturalWidth > 0).length"));
        Assert.InRange(await report.Get<int>("document.documentElement.scrollWidth"), 0, width);
    }
}
