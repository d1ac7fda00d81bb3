using System.CommandLine;
using Fdtd.Cli.Shell;
using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Core.Motion;
using Fdtd.Core.Registry;
using Fdtd.Core.Solver;
using Fdtd.Plots.Maps;
using Fdtd.Scenes.Experiments;
using Fdtd.Scenes.Fields;
using Fdtd.Scenes.Reading;

namespace Fdtd.Cli.Commands.Plots;

/// <summary><c>fdtd plot rms</c>: from a run's snapshots, or by simulating a scene.</summary>
internal sealed class RmsPlot
{
    /// <summary>Two turns at tremolo.</summary>
    private const double DefaultSeconds = 0.3;
    private const double MaxSeconds = 60;

    /// <summary>With fewer, the mean of a tone's square is off by more than half a decibel.</summary>
    private const int EnoughSnapshots = 40;

    private readonly Command command = new("rms", "A map of the RMS pressure over a span of time.");
    private readonly Argument<string> source = new("SCENE-OR-RUN")
    {
        Description = $"A scene, which is simulated for {DefaultSeconds} s from --from unless --to is given; "
            + "or a finished run's folder or fields.h5, whose snapshots are averaged.",
    };

    private readonly PictureOptions picture;
    private readonly ViewOptions view;
    private readonly SpanOptions span;
    private readonly OverrideOptions overrides;
    private readonly BackendOptions backends;

    private RmsPlot()
    {
        command.Add(source);
        picture = PictureOptions.ForFile(command);
        view = ViewOptions.ForRms(command);
        span = new SpanOptions(command);
        overrides = new OverrideOptions(command, SceneFlags.Input | SceneFlags.Speed);
        backends = new BackendOptions(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(source);
            bool isRun = File.Exists(Path.Combine(path, FieldFile.Name))
                || path.EndsWith(".h5", StringComparison.OrdinalIgnoreCase)
                || (Directory.Exists(path) && !BuiltInScenes.Names.Contains(path));
            return isRun ? FromRun(parsed, path) : FromScene(parsed, path);
        });
    }

    public static Command Create() => new RmsPlot().command;

    private int FromRun(ParseResult parsed, string path)
    {
        if (overrides.Read(parsed) is not { Settings: [], InputFile: null, Speed: null })
        {
            throw new InputException(
                $"{path} is a finished run, which --set, --input and --speed cannot change. Name a scene.");
        }

        using FieldFile file = RunFiles.OpenFields(path);
        PictureTarget target = picture.File(parsed, RunFiles.NameOf(path));
        FieldSeries series = span.Within(parsed, view.Series(parsed, file));
        FieldStyle style = view.Style(parsed, [series.Map]);
        if (series.Count < EnoughSnapshots)
        {
            Messages.Warn(
                $"With only {series.Count} of its snapshots to average, the map is rough. Name the scene instead.");
        }

        string title = picture.Title(parsed, RunPictures.TitleOf(file.Title, series.Map));
        string over = $"Over {series.Count} snapshots {Captions.Span(series.TimesSeconds)}";
        Snapshot mean = series.Read(series.Count - 1) with { Pressure = MeanSquare.Of(series) };
        target.Save(FieldPictures.Rms(title, over, series.Map, mean, style));
        return ExitStatus.Done;
    }

    private int FromScene(ParseResult parsed, string path)
    {
        (double from, double to) = span.Read(parsed, DefaultSeconds);
        if (to - from > MaxSeconds)
        {
            throw new InputException($"An RMS map spans at most {MaxSeconds} s. Bring --from and --to closer.");
        }

        LoadedScene loaded =
            SceneFile.Load(path, overrides.Read(parsed) with { Model = ModelKind.Direct.Name, DurationSeconds = to });
        loaded.Warnings.ToList().ForEach(Messages.Warn);
        PictureTarget target = picture.File(parsed, loaded.Name);
        int compartment = view.Compartment(parsed, loaded.Scene.Compartments.Select(one => one.Name));
        var map = CompartmentMap.Of(loaded.Scene, compartment);
        FieldStyle style = view.Style(parsed, [map]);
        using Backend backend = backends.Open(parsed);
        float[] meanSquare = ProgressDisplay.While(display =>
            MeanSquare.Of(
                loaded.Scene, compartment, from, to, new InMemoryRunner(backend, display.Stage("Simulating"))));
        string title = picture.Title(parsed, RunPictures.TitleOf(loaded.Scene.Title, map));
        double AngleOf(Rotor rotor) => new RotorMotion(loaded.Scene, loaded.Scene.Rotors.IndexOf(rotor)).AngleAt(to);
        var mean = new Snapshot(to, [.. map.Rotors.Select(AngleOf)], meanSquare);
        target.Save(FieldPictures.Rms(title, $"From {from:0.####} to {to:0.####} s", map, mean, style));
        return ExitStatus.Done;
    }
}
