namespace Fdtd.Core.Description;

internal sealed record BakeSettings
{
    /// <summary>The relative error that truncating a response's length and orders may add.</summary>
    public double ToleranceDb { get; init; } = -60;

    /// <summary>A response that has not decayed by then is refused.</summary>
    public double MaxLengthSeconds { get; init; } = 4;
}
