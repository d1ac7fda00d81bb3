namespace Fdtd.Core.Signals;

/// <summary>The factors on the two sides of a crossover. A balance lowers one of them, and raises neither.</summary>
internal readonly record struct BandGains(double Low, double High)
{
    /// <summary>The high band stands this many decibels above the low one.</summary>
    public static BandGains Of(double balanceDb) =>
        new(Decibels.ToAmplitude(Math.Min(0, -balanceDb)), Decibels.ToAmplitude(Math.Min(0, balanceDb)));
}
