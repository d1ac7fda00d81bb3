using System.CommandLine;
using Fdtd.Cli.Shell;
using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Core.Registry;
using Fdtd.Core.Solver;
using Fdtd.Plots.Charts;
using Fdtd.Scenes.Experiments;
using Fdtd.Scenes.Reading;

namespace Fdtd.Cli.Commands.Plots;

/// <summary><c>fdtd plot polar</c>.</summary>
internal sealed class PolarPlot
{
    private const double MaxUnsettledDb = 0.5;

    private readonly Command command = new("polar", "What the cabinet radiates in each direction, by octave band.");
    private readonly Option<string?> rotor = new("--rotor")
    {
        HelpName = "NAME",
        Description = "The rotor, by its name or its number from 0. Default: the first.",
    };

    private readonly Option<double?> angle =
        Usage.Number("--angle", "DEGREES", "Where the rotor stands. Default: its start angle.", -360, 360);

    private readonly Option<double?> radius =
        Usage.Number("--radius", "METRES", "How far from the rotor's centre to listen. Default: 1.", 0.001, 1000);

    private readonly Option<double?> length =
        Usage.Number("--length", "SECONDS", "How long to let the cabinet ring. Default: 0.1.", 0.001, 10);

    private readonly Option<double?> range =
        Usage.Number("--range", "DB", "From the rim to the centre. Default: 30.", 1, 300);
    private readonly PictureOptions picture;
    private readonly SceneOptions scene;
    private readonly BackendOptions backends;

    private PolarPlot()
    {
        picture = PictureOptions.ForFile(command);
        Array.ForEach<Option>([rotor, angle, radius, length, range], command.Add);
        scene = new SceneOptions(command, SceneFlags.None);
        backends = new BackendOptions(command);
        command.SetAction(Run);
    }

    public static Command Create() => new PolarPlot().command;

    private static int RotorIndex(Scene scene, string name)
    {
        string[] names = [.. scene.Rotors.Select((rotor, index) => rotor.Name is "" ? $"{index}" : rotor.Name)];
        int found = Array.FindIndex(names, one => one.Equals(name, StringComparison.OrdinalIgnoreCase));
        return found >= 0 ? found
            : int.TryParse(name, out int number) && number >= 0 && number < names.Length ? number
            : throw new InputException(
                $"--rotor {name}: there is no such rotor. Choose from {string.Join(", ", names)}.");
    }

    private int Run(ParseResult parsed)
    {
        LoadedScene loaded = scene.Load(parsed, ModelKind.Direct.Name);
        PictureTarget target = picture.File(parsed, loaded.Name);
        int index = RotorIndex(loaded.Scene, parsed.GetValue(rotor) ?? "0");
        Rotor chosen = loaded.Scene.Rotors[index];
        using Backend backend = backends.Open(parsed);
        PolarPattern pattern = ProgressDisplay.While(display => PolarPattern.Measure(
            loaded.Scene,
            index,
            parsed.GetValue(angle) is double degrees ? double.DegreesToRadians(degrees) : chosen.StartAngleRadians,
            parsed.GetValue(radius) ?? 1,
            parsed.GetValue(length) ?? 0.1,
            new InMemoryRunner(backend, display.Stage("Simulating"))));
        if (pattern.UnsettledDb > MaxUnsettledDb)
        {
            Messages.Warn(
                "The scene still rang when the recording ended, so the levels had not settled. Raise --length.");
        }

        string title = string.Join(": ", new[] { loaded.Scene.Title, chosen.Name }.Where(part => part.Length > 0));
        target.Save(PolarChart.Of(picture.Title(parsed, title), pattern, parsed.GetValue(range) ?? 30));
        return ExitStatus.Done;
    }
}
