using Fdtd.Scenes.Storage;

namespace Fdtd.Cli.Shell;

/// <summary>
/// The time that a stage still needs, from its recent speed. Work done before a resume does not count.
/// </summary>
internal sealed class TimeEstimate(TimeProvider clock)
{
    private readonly long start = clock.GetTimestamp();

    // The speed is measured over the last half to three quarters of the time, so an unusual start does not count.
    private (double Seconds, double Fraction)? older;
    private (double Seconds, double Fraction) newer;

    public double Fraction { get; private set; }

    public double ElapsedSeconds { get; private set; }

    /// <summary>Null until there has been enough progress to measure a speed.</summary>
    public double? RemainingSeconds =>
        older is { } from && ElapsedSeconds >= 1 && Fraction > from.Fraction
            ? (1 - Fraction) * (ElapsedSeconds - from.Seconds) / (Fraction - from.Fraction)
            : null;

    public void Update(double fraction)
    {
        (ElapsedSeconds, Fraction) = (clock.GetElapsedTime(start).TotalSeconds, fraction);
        if (older is null || ElapsedSeconds > 2 * newer.Seconds)
        {
            older = older is null ? (ElapsedSeconds, fraction) : newer;
            newer = (ElapsedSeconds, fraction);
        }
    }

    public override string ToString() => $"{Math.Floor(100 * Fraction)}%" + (
        Fraction >= 1 ? $", took {HumanReadable.Time(ElapsedSeconds)}"
        : RemainingSeconds is { } seconds ? $", about {HumanReadable.Time(Math.Ceiling(seconds))} left"
        : "");
}
