using System.Text.Json.Nodes;
using Fdtd.Tests;

namespace Fdtd.Cli.Tests.Commands;

public sealed class ConvergeCommandTests : IDisposable
{
    private static readonly string[] Small =
        ["converge", "quick", "--speed", "stop", "--set", "grid.max_frequency=1000", "--backend", "cpu"];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_JSON_has_an_error_for_each_mic_and_octave_and_stays_whole_beside_a_plot()
    {
        JsonNode json = JsonNode.Parse(
            Tool.Run(folder.Path, [.. Small, "--json", "-o", "error.svg"]).Expect(0).Output)!;

        Assert.Equal(1, (int)json["format"]!);
        Assert.Equal(["left", "right"], json["mics"]!.AsArray().Select(mic => (string?)mic!["name"]));
        JsonArray bands = json["mics"]![0]!["bands"]!.AsArray();
        Assert.Equal([63, 125, 250, 500, 1000], bands.Select(band => (double)band!["hz"]!));
        Assert.All(bands, band => Assert.InRange((double)band!["error_db"]!, -80, -10));
        Assert.Equal("fitted", (string?)json["levels"]![0]!["needs"]![0]!["scheme"]);
        Assert.Contains("Wanted, −40 dB", File.ReadAllText(folder["error.svg"]));
    }

    [Fact]
    [Trait("Suite", "Slow")]
    public void The_table_advises_a_staircase_on_both_schemes()
    {
        string table = Tool.Run(
            folder.Path, [.. Small, "--target", "-30", "--set", "grid.scheme=staircase"]).Expect(0).Output;

        Assert.Matches(@"For -30 dB, staircase( +[\d.]+ mm){5}\n", table);
        Assert.Matches(@"For -30 dB, fitted( +[\d.]+ mm){5}\n", table);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }
}
