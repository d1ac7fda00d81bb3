using System.CommandLine;
using Fdtd.Cli.Shell;
using Fdtd.Core.Registry;
using Fdtd.Plots.Maps;
using Fdtd.Scenes.Fields;
using Fdtd.Scenes.Reading;

namespace Fdtd.Cli.Commands.Plots;

/// <summary><c>fdtd plot scene</c>.</summary>
internal static class ScenePlot
{
    public static Command Create()
    {
        var command = new Command("scene", "The walls, rotors, mics and absorbing layer.");
        var picture = PictureOptions.ForFile(command);
        var view = ViewOptions.ForScene(command);
        var cells = new Option<bool>("--cells") { Description = "Draw the walls as the cells that they close." };
        command.Add(cells);
        var scene = new SceneOptions(command, SceneFlags.None);
        command.SetAction(parsed =>
        {
            LoadedScene loaded = scene.Load(parsed, ModelKind.Direct.Name);
            PictureTarget target = picture.File(parsed, loaded.Name);
            CompartmentMap[] maps =
            [
                .. view.Compartments(parsed, loaded.Scene.Compartments.Select(one => one.Name))
                    .Select(index => CompartmentMap.Of(loaded.Scene, index))
                    .Select(map => parsed.GetValue(cells) ? map with { Outlines = null } : map),
            ];
            target.Save(SceneFigure.Of(picture.Title(parsed, loaded.Scene.Title), maps, view.Zoom(parsed, maps)));
            return ExitStatus.Done;
        });
        return command;
    }
}
