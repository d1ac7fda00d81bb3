using System.Text.Json.Nodes;
using Fdtd.Scenes.Audio;
using Fdtd.Tests;

namespace Fdtd.Cli.Tests.Commands;

public sealed class BakeCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public BakeCommandTests() => folder.Write("small.toml", SmallScene.Text);

    [Fact]
    public void A_kept_response_serves_a_run_after_the_cache_was_cleared()
    {
        string kept = Run("bake", "small.toml", "--backend", "cpu").Expect(0).Output.Trim();
        Assert.Equal(Path.Combine("out", "small-baked", "baked.fdtdresponse"), kept);
        Assert.Contains("Removed 2 responses", Run("cache", "clear").Expect(0).Error);
        Assert.Empty(Directory.GetFiles(folder[".cache"]));

        Run("cache", "import", kept).Expect(0);

        // Baking would be refused with this setting, so only the imported response can have been played.
        Run("run", "small.toml", "--model", "baked", "--backend", "cpu", "--set", "bake.max_length=0.001").Expect(0);
        JsonArray listed = JsonNode.Parse(Run("cache", "list", "--json").Expect(0).Output)!["responses"]!.AsArray();
        Assert.Equal(["left", "right"], listed.Select(entry => (string)entry!["label"]!).Order());
    }

    [Fact]
    public void Impulse_responses_are_written_for_each_angle_and_never_over_old_ones()
    {
        string[] arguments = ["bake", "small.toml", "-o", "kept", "--angles", "0:360:180,-22.5", "--backend", "cpu"];
        Run(arguments).Expect(0);

        string[] wavs = [.. from name in SmallScene.AudioFiles
                            from angle in new[] { "000", "180", "337.5" }
                            select name.Replace(".wav", $"_{angle}.wav", StringComparison.Ordinal)];
        Assert.Equal(["baked.fdtdresponse", "impulses.json", .. wavs], SmallScene.Names(folder["kept"]));

        // The source is at [0.45, 0.35] or [0.25, 0.35], and the mic at [0.7, 0.2].
        int lead = (int)JsonNode.Parse(File.ReadAllText(folder["kept/impulses.json"]))!["lead_frames"]!;
        foreach ((string file, double across) in new[] { ("left_000.wav", 0.25), ("left_180.wav", 0.45) })
        {
            float[] samples = AudioClip.Load(folder[$"kept/{file}"]).Channels[0];
            double travel = double.Hypot(across, 0.15) / 343.2 * SmallScene.SampleRateHz;
            Assert.Equal(lead + travel, Array.IndexOf(samples, samples.Max()), tolerance: 1.5);
        }

        Assert.Contains("--force", Run(arguments).Expect(2).Error);
    }

    [Fact]
    public void Two_processes_share_one_cache()
    {
        using Tool first = Tool.Start(folder.Path, "bake", "small.toml", "-o", "a", "--backend", "cpu");
        using Tool second = Tool.Start(folder.Path, "bake", "small.toml", "-o", "b", "--backend", "cpu");

        Assert.DoesNotContain("warning", first.Finish().Expect(0).Error + second.Finish().Expect(0).Error);
        Assert.Equal(
            File.ReadAllBytes(folder["a/baked.fdtdresponse"]), File.ReadAllBytes(folder["b/baked.fdtdresponse"]));
        Assert.Equal(2, Directory.GetFiles(folder[".cache"], "*.fdtdresponse").Length);
    }

    [Theory]
    [InlineData("FROM:TO:STEP", "bake", "small.toml", "--angles", "0:90")]
    [InlineData("at most 3600", "bake", "small.toml", "--angles", "0:360:1e-300")]
    [InlineData("cannot be baked", "bake", "small.toml", "--set", "grid.injection=nearest")]
    [InlineData("does not end in .fdtdcabinet", "bake", "small.toml", "--cabinet", "small.toml", "--force")]
    [InlineData("no file 'nothing'", "cache", "import", "nothing")]
    [InlineData("small.toml is not a response file", "cache", "import", "small.toml")]
    public void A_mistake_exits_with_two_and_writes_nothing(string message, params string[] arguments)
    {
        Assert.Contains(message, Run(arguments).Expect(2).Error);
        Assert.Equal([folder["small.toml"]], Directory.GetFileSystemEntries(folder.Path));
    }

    public void Dispose() => folder.Dispose();

    private ToolResult Run(params string[] arguments) => Tool.Run(folder.Path, arguments);
}
