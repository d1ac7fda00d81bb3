using System.CommandLine;
using Fdtd.Cli.Checking;
using Fdtd.Cli.Shell;
using Fdtd.Core.Solver;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Storage;

namespace Fdtd.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create()
    {
        var command =
            new Command("check", "Validate a scene, and show its grid, error, memory, disk and expected time.");
        var scene = new SceneOptions(command);
        var backend = new BackendOptions(command);
        var json = new Option<bool>("--json") { Description = "Print the figures as JSON." };
        command.Add(json);
        command.SetAction(parsed =>
        {
            Thread warmUp = WarmUp.Start();
            LoadedScene loaded = scene.Load(parsed);
            var report = CheckReport.Of(loaded, () =>
            {
                Backend opened = backend.Open(parsed);
                warmUp.Join();
                return opened;
            });
            Console.Write(parsed.GetValue(json)
                ? VersionedJson.Text(report, CheckJsonContext.Default)
                : CheckText.Of(report, loaded.Scene));
        });
        return command;
    }
}
