using System.CommandLine;
using Fdtd.Cli.Shell;
using Fdtd.Core.Baking;
using Fdtd.Core.Description;
using Fdtd.Core.Registry;
using Fdtd.Core.Solver;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Responses;

namespace Fdtd.Cli.Commands;

/// <summary><c>fdtd bake</c>: a scene's responses into one folder. The paths go to standard output.</summary>
internal sealed class BakeCommand
{
    private readonly Command command =
        new("bake", "Bake a scene's response to keep or share, and export impulse responses as WAV.");

    private readonly Option<string?> folder = RunningOptions.Folder("out/SCENE-baked");

    private readonly Option<double[]?> angles = AngleList.Option(
        "--angles", "Also write impulse responses with the rotors at these angles, such as 0,90,180 or 0:360:15.");

    private readonly Option<bool> force = new("--force") { Description = "Replace files of the same names." };
    private readonly SceneOptions scene;
    private readonly BackendOptions backends;

    private BakeCommand()
    {
        command.Add(folder);
        command.Add(angles);
        scene = new SceneOptions(command, SceneFlags.None);
        backends = new BackendOptions(command);
        command.Add(force);
        command.SetAction(Bake);
    }

    public static Command Create() => new BakeCommand().command;

    private static void Describe(Scene scene, StoredResponse[] stored, List<int> baked)
    {
        foreach ((int mic, MicResponse response) in stored.Select(entry => entry.Response).Index())
        {
            string size = response.Orders == 0
                ? "hears no rotor"
                : $"{response.LengthSeconds:0.###} s, {response.Orders} orders";
            Messages.Note($"{scene.Mics[mic].Name}: {size}{(baked.Contains(mic) ? "" : " (from the cache)")}");
        }
    }

    private int Bake(ParseResult parsed)
    {
        LoadedScene loaded = scene.Load(parsed, ModelKind.Baked.Name);
        double[] degrees = parsed.GetValue(angles) ?? [];
        var results = new BakedFolder(
            parsed.GetValue(folder) ?? Path.Combine("out", $"{loaded.Name}-baked"), loaded.Scene, degrees);
        using Backend backend = backends.Open(parsed);
        results.Prepare(parsed.GetValue(force));

        CancellationToken token = Interruption.Token;
        int status = ProgressDisplay.While(display =>
        {
            var options = new BakeOptions
            {
                Progress = display.Stage("Baking"),
                Warn = Messages.Warn,
                Note = Messages.Note,
            };
            var provider = new CachedResponseProvider(loaded.Scene, backend, options);
            StoredResponse[] stored = provider.Responses(token);
            ResponseFile.Save(results.ResponsePath, stored);
            Describe(loaded.Scene, stored, provider.Baked);
            if (degrees.Length > 0)
            {
                var impulses = new ImpulseResponses(loaded.Scene, [.. stored.Select(entry => entry.Response)]);
                results.WriteImpulses(impulses, display.Stage("Exporting"), token);
                Messages.Note($"In each WAV file, the impulse is given at frame {impulses.LeadFrames}.");
            }

            return ExitStatus.Done;
        });

        foreach (string path in results.Paths)
        {
            Console.WriteLine(path);
        }

        return status;
    }
}
