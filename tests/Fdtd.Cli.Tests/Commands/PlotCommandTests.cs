using System.Xml.Linq;
using Fdtd.Cli.Commands;
using Fdtd.Core;
using Fdtd.Plots.Paper;
using Fdtd.Scenes.Audio;
using Fdtd.Tests;
using SkiaSharp;

namespace Fdtd.Cli.Tests.Commands;

public sealed class PlotCommandTests(PlotCommandTests.FinishedRun run) : IClassFixture<PlotCommandTests.FinishedRun>
{
    private const string Scene = """
        format = 1
        title = "Tom & <b>Jerry</b>"
        duration = 0.05
        domain = { size = [1.2, 0.8], boundary = "pml" }
        grid = { max_frequency = 1000, points_per_wavelength = 10 }
        input = { tone = 500 }
        snapshots = { times = [0.01, 0.02, 0.03] }
        rotors = [{ center = [0.4, 0.4], radius = 0.1, rpm = 400 }]
        mics = [{ name = "near", position = [0.7, 0.4] }, { name = "far", position = [1.1, 0.4] }]
        mixes.both.channels = [{ near = 1, far = 1 }]
        """;

    [Fact]
    public void A_run_draws_its_snapshots_and_plot_redraws_the_same_from_the_file_alone()
    {
        using var elsewhere = new ScratchFolder();
        File.Copy(run.Folder["run/fields.h5"], elsewhere["kept.h5"]);
        Tool.Run(elsewhere.Path, "plot", "snapshots", "kept.h5").Expect(0);
        Assert.All(["main-1.png", "main-2.png", "main-3.png"], name => Assert.Equal(
            File.ReadAllBytes(run.Folder[$"run/snapshots/{name}"]),
            File.ReadAllBytes(elsewhere[$"kept-snapshots/{name}"])));
    }

    [Theory]
    [InlineData("scene scene.toml", "Tom & <b>Jerry</b>|Absorbing layer|near|x (m)", "Wall")]
    [InlineData("sheet run --from 0.02 --to 0.03 --db", "t = 20.0 ms|t = 30.0 ms|Level (dB re p = 1)", "t = 10.0 ms")]
    [InlineData("rms run --zoom 0.2,0.2,0.9,0.6 --title Close", "Close|near|RMS pressure (dB re p = 1)|Source", "far")]
    [InlineData("rms scene.toml --to 0.02", "From 0 to 0.02 s|Source|Sources at t = 20.0 ms", "Wall")]
    [InlineData("polar scene.toml --angle 90 --radius 0.3", "500 Hz|Rotor, standing at 90°", "1 kHz")]
    [InlineData("waveform run", "near|far|Time (s)", "both")]
    [InlineData("waveform run --mic FAR --mic both", "far|both", "near")]
    [InlineData("spectrum fifty.wav --channel 2,48-50", "fifty, channel 2|fifty, channel 49", "fifty, channel 1")]
    [InlineData("spectrum run/both.wav run/far.wav --overlay --log", "both|far|Level (dBFS)", "near")]
    [InlineData("spectrogram run/near.wav --max-frequency 1000", "near|1000|Frequency (Hz)", "2000")]
    public void Each_picture_shows_what_was_asked_for(string arguments, string shown, string notShown)
    {
        using var output = new ScratchFolder();
        ToolResult result = Plot([.. arguments.Split(' '), "-o", output["new folder/a.svg"]]).Expect(0);
        Assert.Equal(output["new folder/a.svg"], result.Output.Trim());
        string[] texts = TextsOf(output["new folder/a.svg"]);
        Assert.All(shown.Split('|'), text => Assert.Contains(text, texts));
        Assert.DoesNotContain(notShown, texts);
    }

    [Fact]
    public void A_mic_is_drawn_alike_from_its_own_file_and_from_a_multichannel_one()
    {
        using var output = new ScratchFolder();
        string[] settings = ["--backend", "cpu", "--set", "output.multichannel=true", "--set", "snapshots.draw=false"];
        Tool.Run(run.Folder.Path, ["run", "scene.toml", "-o", output["joint"], .. settings]).Expect(0);
        Plot("waveform", output["joint"], "--mic", "far", "-o", output["joint.png"]).Expect(0);
        Plot("waveform", "run/far.wav", "-o", output["own.png"]).Expect(0);
        Assert.Equal(File.ReadAllBytes(output["own.png"]), File.ReadAllBytes(output["joint.png"]));
    }

    [Fact]
    public void An_animation_has_a_frame_for_each_snapshot()
    {
        using var output = new ScratchFolder();
        Plot("animation", "run", "-o", output["a.gif"], "--width", "400", "--fps", "10", "--colors", "238").Expect(0);
        using var codec = SKCodec.Create(output["a.gif"]);
        Assert.Equal(400, codec.Info.Width);
        Assert.Equal([100, 100, 100], codec.FrameInfo.Select(frame => frame.Duration));
    }

    [Theory]
    [InlineData("sheet ./missing", "no such folder")]
    [InlineData("sheet ./run/snapshots", "holds no fields.h5")]
    [InlineData("sheet ./run/near.wav", "not a file of fields")]
    [InlineData("sheet ./run -o ./a.jpg", "must end in .png or .svg")]
    [InlineData("sheet ./run -o ./run/snapshots/main-1.png", "--force")]
    [InlineData("sheet ./run -o ./a.png --level drum", "Choose from main")]
    [InlineData("sheet ./run -o ./a.png --zoom 0,5,0,5,1,0,1,0", "decimal points")]
    [InlineData("sheet ./run -o ./a.png --zoom 5,5,6,6", "lies outside")]
    [InlineData("sheet ./run -o ./a.png --from 0.04", "from 0.01 to 0.03 s")]
    [InlineData("snapshots ./run -o ./scene.toml", "is a file")]
    [InlineData("waveform ./run -o ./a.png --from 1", "lasts 0.05 s")]
    [InlineData("spectrum ./fifty.wav -o ./a.png", "these are 50. Choose some with --channel, as in --channel 1-32")]
    [InlineData("spectrum ./fifty.wav -o ./a.png --channel 51", "no channel 51")]
    [InlineData("spectrum ./fifty.wav -o ./a.png --channel 3-1", "as in 1,3,5-8")]
    [InlineData("spectrum ./fifty.wav -o ./a.png --mic near", "use --channel")]
    [InlineData("spectrum ./run -o ./a.png --mic left", "Choose from near, far, both")]
    [InlineData("polar ./scene.toml -o ./a.png --rotor 1", "no such rotor")]
    public void A_mistake_is_refused_with_its_cure(string arguments, string message)
    {
        string[] words = [.. arguments.Split(' ').Select(word => word is ['.', '/', ..] ? run.Folder[word] : word)];
        InputException refusal = Assert.Throws<InputException>(
            () => PlotCommand.Create().Parse(words).Invoke(new() { EnableDefaultExceptionHandler = false }));
        Assert.Contains(message, refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void With_the_system_s_fonts_hidden_the_picture_is_the_same()
    {
        const string Hide = "{ [ ! -d /usr/share/fonts ] || mount -t tmpfs none /usr/share/fonts; } && exec \"$@\"";
        ToolResult Hidden(params string[] command) => Tool.Run(Tool.StartInfoOf(
            run.Folder.Path, ["sh", "-c", "exec unshare -rm \"$@\"", "sh", "sh", "-c", Hide, "sh", .. command]));
        Assert.SkipUnless(OperatingSystem.IsLinux() && Hidden("true").Status == 0, "This needs a mount namespace.");
        using var output = new ScratchFolder();
        Hidden([.. Tool.CommandLine, "plot", "snapshots", "run", "-o", output.Path]).Expect(0);
        Assert.Equal(
            File.ReadAllBytes(run.Folder["run/snapshots/main-1.png"]), File.ReadAllBytes(output["main-1.png"]));
    }

    [Fact]
    [Trait("Suite", "Slow")]
    public void One_command_draws_all_the_paper_s_figures()
    {
        using var output = new ScratchFolder();
        string[] rough = ["--duration", "0.2", "--set", "grid.points_per_wavelength=9"];
        Plot(["paper", "-o", output.Path, "--format", "svg", .. rough]).Expect(0);
        Assert.Equal(
            PaperFigures.Names.Order(),
            Directory.GetFiles(output.Path).Select(Path.GetFileNameWithoutExtension).Order());
        Assert.Subset(
            TextsOf(output["2b-2f-boundaries.svg"]).ToHashSet(), new HashSet<string> { "p = 0", "Cerjan", "Cummings" });
        Assert.Contains("Empirical model penniman, mic farthest", TextsOf(output["4c-tone-spectra.svg"]));
    }

    [Fact]
    [Trait("Suite", "Slow")]
    public void Snapshots_survive_a_kill()
    {
        using var folder = new ScratchFolder();
        folder.Write("scene.toml", Scene);
        string[] Command(string name) =>
        [
            "run", "scene.toml", "-o", name, "--backend", "cpu", "--duration", "20", "--checkpoint-every", "0.01",
            "--set", "snapshots={ every = 0.05, draw = false }", "--resume",
        ];
        Tool.Run(folder.Path, Command("whole")).Expect(0);
        long quarter = new FileInfo(folder["whole/fields.h5"]).Length / 4;
        foreach (long bytes in (long[])[quarter, 3 * quarter])
        {
            // Where the run gets ahead of the kill and finishes, the files must still be the same.
            using var tool = Tool.Start(folder.Path, Command("killed"));
            tool.WaitUntil(() =>
                new FileInfo(folder["killed/fields-0.part"]) is { Exists: true } log && log.Length > bytes
                || File.Exists(folder["killed/run.json"]));
            tool.Kill();
            tool.Finish();
        }

        Tool.Run(folder.Path, Command("killed")).Expect(0);
        Assert.Equal(File.ReadAllBytes(folder["whole/fields.h5"]), File.ReadAllBytes(folder["killed/fields.h5"]));
    }

    private static string[] TextsOf(string svg) =>
        [.. XElement.Load(svg).Descendants().Where(element => element.Name.LocalName == "text")
            .Select(text => text.Value)];

    private ToolResult Plot(params string[] arguments) => Tool.Run(run.Folder.Path, ["plot", .. arguments]);

    /// <summary>A folder with scene.toml, its run and a file of 50 channels, which the tests only read.</summary>
    public sealed class FinishedRun : IDisposable
    {
        public FinishedRun()
        {
            Tool.Run(Folder.Path, "run", Folder.Write("scene.toml", Scene), "-o", "run", "--backend", "cpu").Expect(0);
            new AudioClip(8000, [.. Enumerable.Repeat(new float[80], 50)]).Save(Folder["fifty.wav"]);
        }

        internal ScratchFolder Folder { get; } = new();

        public void Dispose() => Folder.Dispose();
    }
}
