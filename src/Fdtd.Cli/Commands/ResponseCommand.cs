using System.CommandLine;
using Fdtd.Cli.Commands.Measuring;
using Fdtd.Cli.Shell;
using Fdtd.Core.Registry;
using Fdtd.Core.Solver;
using Fdtd.Plots.Charts;
using Fdtd.Plots.Drawing;
using Fdtd.Scenes.Measuring;
using Fdtd.Scenes.Reading;

namespace Fdtd.Cli.Commands;

internal sealed class ResponseCommand
{
    private readonly Command command =
        new("response", "Measure each mic's impulse response, transfer function, levels and reverberation.");

    private readonly Option<string?> folder = RunningOptions.Folder("out/SCENE-response");
    private readonly Option<string?> format = Usage.Choice(
        "--format", "The kind of plots. Default: png.", "png", "svg", "none");
    private readonly Option<bool> json = new("--json") { Description = "Print the figures as JSON." };
    private readonly Option<bool> force = new("--force") { Description = "Replace an earlier response in the folder." };
    private readonly ResponseFlags flags = new();
    private readonly SceneOptions scene;
    private readonly BackendOptions backends;

    private ResponseCommand()
    {
        command.Add(folder);
        scene = new SceneOptions(command, SceneFlags.None);
        Array.ForEach<Option>([.. flags.All, format, json, force], command.Add);
        backends = new BackendOptions(command);
        command.SetAction(Run);
    }

    public static Command Create() => new ResponseCommand().command;

    private void Run(ParseResult parsed)
    {
        LoadedScene loaded = scene.Load(parsed, ModelKind.Direct.Name);
        string path = parsed.GetValue(folder) ?? Path.Combine("out", $"{loaded.Name}-response");
        string extension = parsed.GetValue(format) ?? "png";
        var charts = ResponseCharts.All.Where(_ => extension != "none")
            .ToDictionary(chart => $"{chart.Name}.{extension}", chart => chart.Draw);
        var target = new ResponseFolder(path);
        target.Check(loaded.Scene, parsed.GetValue(force), charts.Keys);

        using Backend backend = backends.Open(parsed);
        SceneResponse response = ProgressDisplay.While(display =>
            SceneResponse.Measure(loaded, flags.Read(parsed) with { Backend = backend, Progress = display.Report }));
        foreach (string warning in response.Report.Warnings)
        {
            Messages.Warn(warning);
        }

        // The figures come first, so that a full disk does not lose them.
        Console.Write(parsed.GetValue(json) ? response.Report.ToJson() : ResponseText.Of(response.Report));
        byte[] Drawn(string name) => charts[name](loaded.Scene.Title, response).Encode(name, Figure.DefaultWidthPixels);
        target.Save(
            response, parsed.GetValue(force),
            [.. charts.Keys.Select(name => new ExtraFile(name, file => file.Write(Drawn(name))))]);
        Messages.Note($"The responses, tables and plots are in {path}.");
    }
}
