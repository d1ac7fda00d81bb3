namespace Fdtd.Scenes.Checkpoints;

/// <summary>When the next checkpoint is due, by the wall clock.</summary>
/// <param name="interval">Zero for never; null for each minute, or as much rarer as keeps the cost under 1 %.</param>
internal sealed class CheckpointSchedule(TimeSpan? interval, TimeProvider clock)
{
    public static readonly TimeSpan DefaultInterval = TimeSpan.FromMinutes(1);

    private const double WorkPerSave = 100;

    private long last = clock.GetTimestamp();
    private TimeSpan gap = interval ?? DefaultInterval;

    public bool IsDue => gap > TimeSpan.Zero && clock.GetElapsedTime(last) >= gap;

    public void Time(Action save)
    {
        long start = clock.GetTimestamp();
        save();
        last = clock.GetTimestamp();
        TimeSpan affordable = WorkPerSave * clock.GetElapsedTime(start, last);
        gap = interval ?? (affordable > DefaultInterval ? affordable : DefaultInterval);
    }
}
