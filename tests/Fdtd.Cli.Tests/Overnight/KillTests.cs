using CsCheck;
using Fdtd.Core.Registry;
using Fdtd.Scenes;
using Fdtd.Scenes.Audio;
using Fdtd.Tests;

namespace Fdtd.Cli.Tests.Overnight;

/// <summary>
/// Real kills of the real tool. A moment is chosen by how far the files have come, never by the clock. Should a run
/// finish before its kill lands, it must still be right, and the kill does not count.
/// </summary>
public sealed class KillTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public static TheoryData<string> ModelNames => [.. Models.Names];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_few_kills_lose_nothing() => KillAndResume(ModelKind.Direct.Name, kills: 2, seed: 1);

    [Theory]
    [Trait("Suite", "Slow")]
    [MemberData(nameof(ModelNames))]
    public void Nine_kills_of_each_model_lose_nothing(string model) =>
        KillAndResume(model, kills: 9, seed: (ulong)model.Sum(letter => letter));

    private void KillAndResume(string model, int kills, ulong seed)
    {
        int seconds = model == ModelKind.Direct.Name ? 4 : 40;
        folder.Write(
            "small.toml", $"{SmallScene.Text}format = 'pcm24'\n[snapshots]\ntimes = [0.1, 1, 2, 3]\ndraw = false");
        string[] Run(string name, int threads) =>
        [
            "run", "small.toml", "-o", name, "--model", model, "--duration", $"{seconds}", "--backend", "cpu",
            "--threads", $"{threads}", "--checkpoint-every", "0.03", "--resume",
        ];
        Tool.Run(folder.Path, Run("whole", 1)).Expect(0);

        // Each run is killed up to three times, at rising shares of its audio. Above 1 is the finishing pass.
        foreach ((int run, double[] shares) in Seeded.Cases(Gen.Int[-5, 125].Array[3], 50, seed)
            .Select(percents => percents.Order().Select(percent => percent / 100.0).ToArray()).Index())
        {
            string name = $"killed-{run}";
            foreach (double share in shares.Take(kills))
            {
                using Tool tool = Tool.Start(folder.Path, Run(name, 1 + (kills % 3)));
                tool.WaitUntil(() => tool.HasExited || HasReached(name, share, seconds));
                tool.Kill();
                ToolResult result = tool.Finish();
                Assert.DoesNotContain("cannot be used", result.Error);
                Assert.DoesNotContain("error", result.Error);
                kills -= File.Exists(folder[$"{name}/run.json"]) ? 0 : 1;
                AssertPlayable(folder[$"{name}/stereo.partial.wav"]);
            }

            Assert.DoesNotContain("cannot be used", Tool.Run(folder.Path, Run(name, 2)).Expect(0).Error);
            SmallScene.AssertSameRun(folder["whole"], folder[name]);
            if (ModelKind.Of(model).UsesBackend)
            {
                Assert.Equal(
                    File.ReadAllBytes(folder["whole/fields.h5"]), File.ReadAllBytes(folder[$"{name}/fields.h5"]));
            }

            if (kills == 0)
            {
                return;
            }
        }

        Assert.Fail("The runs kept finishing before they could be killed.");
    }

    private bool HasReached(string name, double share, int seconds) => share switch
    {
        <= 0 => Directory.Exists(folder[name]),
        < 1 => new FileInfo(folder[$"{name}/left.partial.wav"]) is { Exists: true } file
            && file.Length >= share * seconds * SmallScene.SampleRateHz * sizeof(float),
        _ => File.Exists(folder[$"{name}/{(share < 1.15 ? "left" : "stereo")}.wav.tmp"]),
    };

    /// <summary>Once it holds more than one block, its header tells of audio that is there.</summary>
    private static void AssertPlayable(string path)
    {
        if (new FileInfo(path) is { Exists: true, Length: > 600_000 })
        {
            Assert.InRange(AudioClip.Load(path).Channels[0].Max(), 1e-6, 1e3);
        }
    }
}
