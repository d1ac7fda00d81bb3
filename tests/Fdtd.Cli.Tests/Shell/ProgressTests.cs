using Fdtd.Cli.Shell;
using Fdtd.Scenes.Storage;
using Fdtd.Tests;
using Spectre.Console;

namespace Fdtd.Cli.Tests.Shell;

public sealed class ProgressTests
{
    [Fact]
    public void The_estimate_forgets_resumed_work_and_a_quick_start()
    {
        var clock = new ManualClock();
        var estimate = new TimeEstimate(clock);
        estimate.Update(0.5);
        Assert.Equal("50%", estimate.ToString());

        for (clock.Seconds = 1; clock.Seconds <= 100; clock.Seconds++)
        {
            estimate.Update(0.6 + (clock.Seconds / 1000));
        }

        Assert.Equal(300, estimate.RemainingSeconds!.Value, tolerance: 1e-6);
    }

    [Theory]
    [InlineData(1, 0, 0)]
    [InlineData(10, 4, 6)]
    [InlineData(8 * 3600, 48, 100)]
    public void A_log_gets_nothing_of_a_short_stage_and_a_page_or_two_of_a_night(int seconds, int fewest, int max)
    {
        var clock = new ManualClock();
        var estimate = new TimeEstimate(clock);
        List<string> lines = [];
        var display = new ProgressLines(lines.Add);
        for (; clock.Seconds <= seconds + 0.5; clock.Seconds += 0.25)
        {
            estimate.Update(Math.Min(clock.Seconds / seconds, 1));
            display.Show("Simulating", estimate);
        }

        Assert.InRange(lines.Count, fewest, max);
        Assert.All(lines.SkipLast(1), line => Assert.Matches(@"^Simulating: \d+%, about .+ left$", line));
        Assert.All(lines.TakeLast(1), line => Assert.StartsWith("Simulating: 100%, took", line));
    }

    [Fact]
    public void Drawing_on_a_terminal_that_has_gone_does_not_fail()
    {
        using var gone = new GoneTerminal();
        using var terminal = new ErrorTerminal(gone);

        AnsiConsole.Create(new AnsiConsoleSettings { Out = terminal }).WriteLine("Simulating");

        Assert.NotEqual(0, gone.Tries);
    }

    [Theory]
    [InlineData(0.254, "0.25 s")]
    [InlineData(59.6, "1 min 0 s")]
    [InlineData(1000, "17 min")]
    [InlineData(7190, "2 h 0 min")]
    [InlineData(216000, "2.5 days")]
    public void Times_are_rounded_as_a_whole(double seconds, string text) =>
        Assert.Equal(text, HumanReadable.Time(seconds));

    [Theory]
    [InlineData(12, "12 bytes")]
    [InlineData(999_600, "1 MB")]
    [InlineData(4.26e9, "4.3 GB")]
    public void Sizes_are_in_powers_of_a_thousand(double bytes, string text) =>
        Assert.Equal(text, HumanReadable.Bytes(bytes));

    private sealed class GoneTerminal : StringWriter
    {
        public int Tries { get; private set; }

        public override void Write(string? value)
        {
            Tries++;
            throw new IOException("Input/output error");
        }
    }
}
