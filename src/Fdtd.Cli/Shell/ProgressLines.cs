namespace Fdtd.Cli.Shell;

/// <summary>
/// Progress for a log file. Lines grow rarer as a stage goes on, so that an overnight run logs few.
/// </summary>
internal sealed class ProgressLines(Action<string> writeLine) : ProgressDisplay
{
    private const double FirstGapSeconds = 2;
    private const double MaxGapSeconds = 600;

    private TimeEstimate? current;
    private double nextSeconds;

    internal override void Show(string name, TimeEstimate estimate)
    {
        if (estimate != current)
        {
            (current, nextSeconds) = (estimate, FirstGapSeconds);
        }

        double seconds = estimate.ElapsedSeconds;
        bool finishesShownStage = estimate.Fraction >= 1 && nextSeconds is > FirstGapSeconds and < double.MaxValue;
        if (seconds >= nextSeconds || finishesShownStage)
        {
            writeLine($"{name}: {estimate}");
            nextSeconds = estimate.Fraction >= 1
                ? double.MaxValue
                : seconds + Math.Clamp(seconds / 4, FirstGapSeconds, MaxGapSeconds);
        }
    }
}
