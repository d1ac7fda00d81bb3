using System.Text.Json.Nodes;
using Fdtd.Tests;

namespace Fdtd.Cli.Tests.Commands;

public sealed class ResponseCommandTests : IDisposable
{
    private static readonly string[] Small =
        ["quick", "--set", "grid.max_frequency=750", "--set", "input.tone=440", "--backend", "cpu", "-o", "out"];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void It_writes_audio_tables_and_plots_and_does_not_replace_them_unasked()
    {
        ToolResult result = Run(["response", .. Small, "--format", "svg"]).Expect(0);

        Assert.Contains("2D figures", result.Output);
        JsonNode json = JsonNode.Parse(File.ReadAllText(folder["out/response.json"]))!;
        JsonObject octave = json["mics"]![0]!["octaves"]![0]!.AsObject();
        Assert.All(["hz", "level_db", "edt", "t20", "t30", "c80_db"], key => Assert.True(octave.ContainsKey(key)));
        Assert.All(["left.wav", "right.wav", "transfer.csv", "decay.svg"], name =>
            Assert.True(File.Exists(folder[$"out/{name}"])));
        Assert.Contains("dB re an omni source", File.ReadAllText(folder["out/bands.svg"]));
        Assert.Contains("Add --force", Run(["response", .. Small]).Expect(2).Error);
    }

    [Fact]
    [Trait("Suite", "Slow")]
    public void A_batch_of_responses_has_its_figures_in_the_table_and_a_plot_on_its_page()
    {
        Run(["batch", .. Small, "--response", "--free-field", "--sweep", "rotors.0.start_angle=0,90"]).Expect(0);

        string[] rows = File.ReadAllLines(folder["out/summary.csv"]);
        Assert.Contains("left.insertion_loss_db@500,left.t30@63", rows[0]);
        Assert.NotEqual(rows[1].Split(',')[5], rows[2].Split(',')[5]);
        Assert.Contains("summary.png", File.ReadAllText(folder["out/index.html"]));
        Assert.True(new FileInfo(folder["out/summary.png"]).Length > 10_000);
    }

    [Theory]
    [InlineData("--figure t30", "no use for --figure without --response")]
    [InlineData("--response --duration 1", "no use for --duration with --response")]
    [InlineData("--response --figure insertion_loss", "Add --free-field")]
    public void A_batch_refuses_what_would_have_no_effect(string flags, string message) =>
        Assert.Contains(message, Run(["batch", .. Small, .. flags.Split(' ')]).Expect(2).Error);

    private ToolResult Run(string[] arguments) => Tool.Run(folder.Path, arguments);
}
