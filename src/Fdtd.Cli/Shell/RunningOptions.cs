using System.CommandLine;
using Fdtd.Plots.Maps;
using Fdtd.Scenes.Running;

namespace Fdtd.Cli.Shell;

/// <summary>What the commands that run scenes into a folder have in common.</summary>
internal static class RunningOptions
{
    public static Option<string?> Folder(string defaultFolder)
    {
        var option = new Option<string?>("--output", "-o")
        {
            HelpName = "DIR",
            Description = $"The folder for the results. Default: {defaultFolder}.",
        };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: var text }] && string.IsNullOrWhiteSpace(text))
            {
                result.AddError("-o takes the name of a folder, and was given an empty one.");
            }
        });
        return option;
    }

    public static Option<double?> CheckpointEvery() => Usage.Number(
        "--checkpoint-every",
        "SECONDS",
        "Wall-clock time between checkpoints; 0 saves one only when interrupted. Default: about a minute.",
        0,
        1e7);

    public static TimeSpan? Interval(double? seconds) =>
        seconds is { } value ? TimeSpan.FromTicks((long)Math.Ceiling(value * TimeSpan.TicksPerSecond)) : null;

    /// <summary>Options under which a run talks to the user.</summary>
    public static RunOptions Showing(ProgressDisplay display) => new()
    {
        Progress = display.Report,
        Warn = Messages.Warn,
        Note = Messages.Note,
        Observer = (scene, sampleRateHz, frames) => RunPictures.For(scene, sampleRateHz, frames, Messages.Note),
    };
}
