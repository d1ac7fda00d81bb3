using System.Text.Json.Nodes;
using Fdtd.Scenes.Audio;
using Fdtd.Tests;

namespace Fdtd.Cli.Tests.Commands.Reports;

public sealed class AnalyzeTests : IDisposable
{
    private const int RateHz = 16000;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Json_gives_the_modulation_of_the_first_channel_with_sound()
    {
        Save("wet.wav", RateHz, 2, _ => 0, t => Rotary(t, 880));

        JsonNode json = JsonNode.Parse(Analyze("wet.wav", "--tone", "880", "--json").Expect(0).Output)!;

        // A sine covers sin(0.45 π) of its swing between the 5th and 95th percentiles.
        Assert.Equal(6.5, (double)json["rotation_hz"]!, 0.005);
        Assert.Equal(10 * 0.9877, (double)json["am_depth_db"]!, 0.05);
        Assert.Equal(2 * 0.9877, (double)json["fm_percent"]!, 0.02);
        Assert.Equal((1, 2, true), ((int)json["format"]!, (int)json["channel"]!, (bool)json["steady"]!));
        Assert.Contains(json["sidebands"]!.AsArray(), line => (int)line!["order"]! == -3);
        JsonNode motion = Assert.Single(json["motion"]!.AsArray())!;
        Assert.Equal((600, 1000, 1), ((int)motion["low_hz"]!, (int)motion["high_hz"]!, (int)motion["lobes_per_turn"]!));
        Assert.Equal(10 * 0.9877, (double)motion["am_depth_db"]!, 0.05);
        Assert.Empty(json["tone"]!.AsArray());
    }

    [Fact]
    public void A_dry_file_at_another_rate_and_time_gives_each_partial_and_the_files_hold_the_track()
    {
        static double Note(double t, Func<double, double> partial) =>
            t < 0 ? 0 : Math.Exp(-2 * t) * (partial(300) + partial(600) + partial(900)) / 3;
        Save("wet.wav", RateHz, 2, t => Note(t - 0.3, hz => Rotary(t, hz)));
        Save("dry.wav", 22050, 2, t => Note(t, hz => double.SinPi(2 * hz * t)));

        string text = Analyze("wet.wav", "--dry", "dry.wav", "--csv", "a.csv", "--plot", "a.svg").Expect(0).Output;

        Assert.All([300, 600, 900], hz => Assert.Matches($@"\n +{hz}\.0 +\S+ +6\.500 +9\.9 +1\.98", text));
        Assert.Matches(@"\n200 to 400 Hz +1 +9\.9 +1\.0 ", text);
        Assert.Matches(@"Tone \(dB\)\s+315 +1 ", text);
        double[] gains =
            [.. File.ReadLines(folder["a.csv"]).Skip(1).Select(row => (double)JsonNode.Parse(row.Split(',')[1])!)];
        Assert.Equal(10, gains.Max() - gains.Min(), 0.3);
        Assert.Contains("Sidebands", File.ReadAllText(folder["a.svg"]));
        Assert.Contains("--force", Analyze("wet.wav", "--csv", "a.csv").Expect(2).Error);
    }

    [Theory]
    [InlineData(1, 0, "is silent")]
    [InlineData(0.1, 1, "too short")]
    public void A_silent_or_short_file_gets_a_message_and_no_number(double seconds, double gain, string cause)
    {
        Save("wet.wav", RateHz, seconds, t => gain * Rotary(t, 880));

        ToolResult result = Analyze("wet.wav", "--tone", "880", "--json").Expect(2);

        Assert.Matches($"wet.wav: it .*{cause}", result.Error);
        Assert.Empty(result.Output);
    }

    [Fact]
    public void A_simulated_cabinet_with_deep_nulls_gives_its_rotors_rate()
    {
        Tool.Run(
            folder.Path,
            "run", "quick", "-o", ".", "--duration", "0.55", "--backend", "cpu",
            "--set", "grid.max_frequency=1500", "--set", "snapshots.times=default").Expect(0);

        JsonNode json = JsonNode.Parse(Analyze("left.wav", "--json").Expect(0).Output)!;

        Assert.Equal(400, 60 * (double)json["rotation_hz"]!, 1.0);
        Assert.InRange((double)json["am_depth_db"]!, 12, 40);
    }

    /// <summary>6.5 turns a second, with a swing of 10 dB and ±2 %.</summary>
    private static double Rotary(double t, double hz) => 0.3 * Math.Pow(10, 0.25 * double.CosPi(13 * t))
        * Math.Sin((Math.Tau * hz * t) + (0.02 * hz / 6.5 * double.CosPi(13 * t)));

    private ToolResult Analyze(params string[] arguments) => Tool.Run(folder.Path, ["analyze", .. arguments]);

    private void Save(string name, int rateHz, double seconds, params Func<double, double>[] channels)
    {
        double[] times = [.. Enumerable.Range(0, (int)(seconds * rateHz)).Select(i => (double)i / rateHz)];
        new AudioClip(rateHz, [.. channels.Select(at => times.Select(t => (float)at(t)).ToArray())]).Save(folder[name]);
    }
}
