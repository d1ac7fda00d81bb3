using Fdtd.Cli.Shell;
using Fdtd.Core.Signals;

namespace Fdtd.Cli.Playing;

/// <summary>Shows speeds, level and dropouts: one line redrawn on a terminal, and else a line a second.</summary>
internal sealed class StatusLine : IDisposable
{
    private readonly bool isTerminal = !Console.IsErrorRedirected;
    private readonly Performance performance;
    private readonly int rateHz;
    private string shown = "";
    private long nextFrame;

    public StatusLine(Performance performance, int rateHz)
    {
        (this.performance, this.rateHz) = (performance, rateHz);
        Messages.Redirect = isTerminal ? line => Console.Error.WriteLine($"\r{line.PadRight(shown.Length)}") : null;
    }

    public void Update()
    {
        long frames = performance.Frames;
        if (frames <= nextFrame)
        {
            return;
        }

        nextFrame = frames + (isTerminal ? rateHz / 10 : rateHz);
        double peakDb = Math.Max(-99, Decibels.FromAmplitude(performance.TakePeak()));
        string speeds = string.Join(' ', performance.Rpms.Select(rpm => $"{Math.Abs(rpm),3:0}"));
        string line = $"{(double)frames / rateHz,7:0.0} s   rotors {speeds} rpm   peak {peakDb,3:0} dB"
            + $"{(peakDb > 0 ? " CLIPS" : "")}   dropouts {performance.Dropouts}";
        Console.Error.Write(isTerminal ? $"\r{line.PadRight(shown.Length)}" : line + Environment.NewLine);
        shown = line;
    }

    public void Dispose()
    {
        Messages.Note($"Played {(double)performance.Frames / rateHz:0.0} s, with {performance.Dropouts} dropout(s)."
            + (performance.Dropouts > 0 ? " A larger --block gives the processor more time." : ""));
        if (performance.LoudestPeak > 1)
        {
            double overDb = Math.Ceiling(Decibels.FromAmplitude(performance.LoudestPeak));
            Messages.Warn($"The output was clipped. Lower it by {overDb} dB with --knob gain=DB.");
        }

        Messages.Redirect = null;
    }
}
