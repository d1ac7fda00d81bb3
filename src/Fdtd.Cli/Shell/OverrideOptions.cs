using System.CommandLine;
using Fdtd.Core.Description;
using Fdtd.Scenes;
using Fdtd.Scenes.Reading;

namespace Fdtd.Cli.Shell;

/// <summary>The options, beside <c>--set</c>, by which a command lets the user change a scene.</summary>
[Flags]
internal enum SceneFlags
{
    None = 0,
    Input = 1,
    Duration = 2,
    Speed = 4,
    Model = 8,
    Midi = 16,
    All = Input | Duration | Speed | Model | Midi,
}

/// <summary>Adds <c>--set</c> and the chosen other options to a command, and reads them.</summary>
internal sealed class OverrideOptions
{
    private readonly Option<string[]> settings = new("--set")
    {
        HelpName = "KEY=VALUE",
        Description = "Change a scene key, as in --set rotors.0.rpm=400. Repeatable.",
    };

    private readonly Option<string?> input = new("--input")
    {
        HelpName = "FILE",
        Description = "A recording to play in place of the scene's input.",
    };

    private readonly Option<double?> duration =
        Usage.Number("--duration", "SECONDS", "The exact length of the output.", 1e-6, 1e9);

    private readonly Option<string?> speed =
        Usage.Choice("--speed", "Hold the speed switch in one position.", "stop", "slow", "fast");

    private readonly Option<string?> midi = new("--midi")
    {
        HelpName = "FILE",
        Description = "A MIDI file whose sustain pedal moves the speed switch, in place of the scene's schedule.",
    };

    private readonly Option<string?> model =
        Usage.Choice("--model", "The model to use. Default: the scene's own.", Models.Names);

    public OverrideOptions(Command command, SceneFlags flags)
    {
        (SceneFlags Flag, Option Option)[] options =
        [
            (SceneFlags.Input, input), (SceneFlags.Duration, duration), (SceneFlags.Speed, speed),
            (SceneFlags.Midi, midi), (SceneFlags.Model, model), (SceneFlags.None, settings),
        ];
        foreach ((_, Option option) in options.Where(option => flags.HasFlag(option.Flag)))
        {
            command.Add(option);
        }
    }

    public SceneOverrides Read(ParseResult parsed) => new()
    {
        Settings = parsed.GetValue(settings) ?? [],
        InputFile = parsed.GetValue(input),
        DurationSeconds = parsed.GetValue(duration),
        Speed = parsed.GetValue(speed) is { } name ? Enum.Parse<RotorSpeed>(name, ignoreCase: true) : null,
        MidiFile = parsed.GetValue(midi),
        Model = parsed.GetValue(model),
    };
}
