using System.CommandLine;
using Fdtd.Cli.Shell;
using Fdtd.Core;
using Fdtd.Core.Registry;
using Fdtd.Core.Solver;
using Fdtd.Plots.Comparison;
using Fdtd.Scenes;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Running;

namespace Fdtd.Cli.Commands;

/// <summary><c>fdtd compare</c>: one input through several models, beside any recordings, into a report.</summary>
internal sealed class CompareCommand
{
    private readonly Command command =
        new("compare", "Put one input through several models, and write a report to hear and see them side by side.");

    private readonly Option<string?> folder = RunningOptions.Folder("out/SCENE-compare");

    private readonly Option<string?> models = new("--models")
    {
        HelpName = "a,b,...",
        Description = $"The models to compare. Default: all, which are {string.Join(',', Models.Names)}.",
    };

    private readonly Option<string[]> recordings = new("--recording")
    {
        HelpName = "[NAME=]FILE",
        Description = "The same input as it came out of something else, such as a pedal or a cabinet. Repeatable.",
    };

    private readonly Option<string?> mic = new("--mic")
    {
        HelpName = "NAME",
        Description = "The mic or mix to compare. Default: the mix named stereo, or else the first mic.",
    };

    private readonly Option<bool> resume = new("--resume") { Description = "Keep finished runs, and finish the rest." };
    private readonly Option<bool> force = new("--force") { Description = "Replace an earlier comparison." };
    private readonly SceneOptions scene;
    private readonly BackendOptions backends;

    private CompareCommand()
    {
        Array.ForEach<Option>([folder, models, recordings, mic], command.Add);
        scene = new SceneOptions(command, SceneFlags.All & ~SceneFlags.Model);
        backends = new BackendOptions(command);
        command.Add(resume);
        command.Add(force);
        command.SetAction(Run);
    }

    public static Command Create() => new CompareCommand().command;

    private static string[] ModelNames(string list)
    {
        string[] names = [.. list.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries).Distinct()];
        return names.Except(Models.Names).FirstOrDefault() is { } unknown
            ? throw new InputException($"There is no model '{unknown}'. Choose from {string.Join(',', Models.Names)}.")
            : names;
    }

    private int Run(ParseResult parsed)
    {
        string? chosen = parsed.GetValue(models);
        IReadOnlyList<string> names = chosen is null ? Models.Names : ModelNames(chosen);
        (SceneSource source, SceneOverrides changes) = scene.Find(parsed);
        string path = parsed.GetValue(folder) ?? Path.Combine("out", source.Name + "-compare");

        // Every model must get the same scene, so one run that began with an earlier built-in scene decides for all.
        LoadedScene? EarlierScene(string model) => Resumption.EarlierScene(
            source,
            changes with { Model = model },
            Path.Combine(path, ComparisonFolder.RunsFolder, model),
            parsed.GetValue(force));
        if (parsed.GetValue(resume)
            && Models.Names.Select(EarlierScene).OfType<LoadedScene>().FirstOrDefault() is { } run)
        {
            source = run.Source;
            Messages.Warn(Resumption.Rewritten(source.Name, path));
        }

        LoadedScene first = SceneFile.Load(source, changes with { Model = names[0] });
        string[] unfit =
            [.. names.Where(name => chosen is null && ModelKind.Of(name).Refusal(first.Scene) is not null)];
        if (unfit is not [])
        {
            Messages.Warn(
                $"these models cannot play this scene's sources, and are left out: {string.Join(", ", unfit)}.");
        }

        LoadedScene[] scenes =
        [
            first,
            .. names.Skip(1).Except(unfit).Select(name => SceneFile.Load(source, changes with { Model = name })),
        ];
        SceneOptions.NoteSpeedSchedule(scenes[0]);
        var request = new ComparisonRequest(
            scenes,
            path,
            ComparedOutput.Of(scenes[0].Scene, parsed.GetValue(mic)),
            OutsideRecording.Parse(parsed.GetValue(recordings) ?? []),
            MayLeaveOutModels: chosen is null);

        using Backend? backend = backends.OpenIf(names.Any(name => ModelKind.Of(name).UsesBackend), parsed);
        IReadOnlyList<string> files = ProgressDisplay.While(display =>
        {
            RunOptions options = RunningOptions.Showing(display) with
            {
                Backend = backend,
                Threads = backends.Threads(parsed),
                Overwrite = parsed.GetValue(force),
                Resume = parsed.GetValue(resume),
            };
            return new Comparer(request, options, Interruption.Token).Run();
        });
        files.ToList().ForEach(Console.WriteLine);
        return ExitStatus.Done;
    }
}
