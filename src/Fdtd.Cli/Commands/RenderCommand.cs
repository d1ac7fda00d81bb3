using System.CommandLine;
using Fdtd.Cli.Shell;
using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Core.Registry;
using Fdtd.Core.Solver;
using Fdtd.Scenes;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Rendering;
using Fdtd.Scenes.Responses;

namespace Fdtd.Cli.Commands;

/// <summary><c>fdtd render</c>: one recording into one stereo file, whose path goes to standard output.</summary>
internal sealed class RenderCommand
{
    private readonly Command command =
        new("render", "Play one recording through a cabinet into one stereo file of the same rate and loudness.");

    private readonly Argument<string> input = new("IN") { Description = "A WAV, AIFF, FLAC, Ogg or MP3 file." };
    private readonly Argument<string> output = new("OUT") { Description = "The WAV file to write." };

    private readonly Option<string?> scene = new("--scene")
    {
        HelpName = "SCENE",
        Description = $"A scene file, or a built-in scene. Default: {BuiltInScenes.BestCabinet}, at the slow speed.",
    };

    private readonly Option<double?> mix =
        Usage.Number("--mix", "0..1", "From the dry input at 0 to the cabinet alone at 1, the default.", 0, 1);

    private readonly Option<bool> force = new("--force") { Description = "Replace OUT if it exists." };
    private readonly OverrideOptions overrides;
    private readonly BackendOptions backends;

    private RenderCommand()
    {
        command.Add(input);
        command.Add(output);
        command.Add(scene);
        command.Add(mix);
        overrides = new OverrideOptions(command, SceneFlags.Speed | SceneFlags.Midi | SceneFlags.Model);
        backends = new BackendOptions(command);
        command.Add(force);
        command.SetAction(Render);
    }

    public static Command Create() => new RenderCommand().command;

    private static void Describe(RenderResult result)
    {
        string depth = result.Format.Samples switch
        {
            SampleFormat.Pcm16 => "16-bit",
            SampleFormat.Pcm24 => "24-bit",
            _ => "32-bit float",
        };
        string level = !double.IsFinite(result.Lufs) ? "It is silent."
            : result.LoweredDb < 0.05 ? $"It is as loud as the input, {result.Lufs:0.0} LUFS."
            : $"At {result.Lufs:0.0} LUFS it is {result.LoweredDb:0.0} dB quieter than the input, so as not to clip.";
        int rateHz = result.Format.SampleRateHz;
        Messages.Note($"Wrote {(double)result.Frames / rateHz:0.##} s of stereo, {depth} at {rateHz} Hz. {level}");
    }

    private int Render(ParseResult parsed)
    {
        (string from, string to) = (parsed.GetRequiredValue(input), parsed.GetRequiredValue(output));
        AudioReader.Open(from).Dispose();
        Scene chosen = LoadScene(parsed, from);
        FileRender.CheckTarget(from, to, parsed.GetValue(force));

        CancellationToken token = Interruption.Token;
        var recording = new RenderInput(chosen, token);
        var kind = ModelKind.Of(chosen);
        foreach (string warning in InputScan.Check(recording.Scene, kind.UsesBackend, token))
        {
            Messages.Warn(warning);
        }

        using Backend? backend = backends.OpenIf(kind.UsesBackend, parsed);
        Describe(ProgressDisplay.While(display =>
        {
            BakeOptions baking =
                RunningOptions.Showing(display).ForBaking() with { Threads = backends.Threads(parsed) };
            using RotaryModel model = Models.Create(recording.Scene, backend, recording.SampleRateHz, baking, token);
            if (recording.DescribeChannels(model) is { } channels)
            {
                Messages.Note(channels);
            }

            return new FileRender(recording, to, parsed.GetValue(mix) ?? 1).Run(model, display.Stage("Playing"), token);
        }));
        Console.WriteLine(to);
        return ExitStatus.Done;
    }

    private Scene LoadScene(ParseResult parsed, string inputFile)
    {
        string? named = parsed.GetValue(scene);
        LoadedScene loaded = SceneFile.Load(
            named is null ? SceneSource.BuiltIn(BuiltInScenes.BestCabinet) : SceneSource.Find(named),
            overrides.Read(parsed) with { InputFile = inputFile });
        foreach (string warning in loaded.Warnings)
        {
            Messages.Warn(warning);
        }

        // The default cabinet's schedule was written for its own organ phrase, and nobody asked for it.
        if (named is null && loaded.OwnFirstSpeedChange is not null)
        {
            return loaded.Scene with { SpeedChanges = [] };
        }

        SceneOptions.NoteSpeedSchedule(loaded);
        return loaded.Scene;
    }
}
