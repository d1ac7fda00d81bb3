using Fdtd.Core.Solver;

namespace Fdtd.Scenes.Measuring;

/// <summary>What every measurement from an impulse response can be told.</summary>
public abstract record MeasurementOptions
{
    internal const double LongestSeconds = 600;

    private protected MeasurementOptions()
    {
    }

    /// <summary>The back end to use, which the caller disposes of; null for all the processor's cores.</summary>
    public Backend? Backend { get; init; }

    /// <summary>The longest that a response is followed if it does not decay; null for the default.</summary>
    public double? MaxSeconds
    {
        get;
        init => field = value is null or (> 0 and <= LongestSeconds)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(MaxSeconds), "It must be over 0 and at most 600 seconds.");
    }

    /// <summary>Gets the name of the current stage, and the share of it that is done, from 0 to 1.</summary>
    public Action<string, double>? Progress { get; init; }

    /// <summary>Reports a stage's progress, and throws once the work is cancelled.</summary>
    internal Action<double> Stage(string name, CancellationToken cancellation) => share =>
    {
        cancellation.ThrowIfCancellationRequested();
        Progress?.Invoke(name, share);
    };
}
