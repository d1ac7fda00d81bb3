using System.CommandLine;
using Fdtd.Cli.Commands.Plots;

namespace Fdtd.Cli.Commands;

/// <summary><c>fdtd plot</c>. The paths of the pictures go to standard output.</summary>
/// <remarks>These commands are built at every start of the tool, so only their actions may load ScottPlot.</remarks>
internal static class PlotCommand
{
    public static Command Create() => new("plot", "Draw a scene, a run's pressure fields, or audio, as PNG or SVG.")
    {
        ScenePlot.Create(),
        SnapshotPlots.Snapshots(),
        SnapshotPlots.Sheet(),
        SnapshotPlots.Animation(),
        RmsPlot.Create(),
        PolarPlot.Create(),
        AudioPlots.Waveform(),
        AudioPlots.Spectrum(),
        AudioPlots.Spectrogram(),
        PaperPlot.Create(),
    };
}
