using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Signals;

namespace Fdtd.Core.Baking;

/// <summary>The frequencies that a compartment's response holds, and the rate at which it is kept.</summary>
internal readonly record struct BakeBand(double MaxFrequencyHz, double StepRateHz)
{
    /// <summary>The tolerance applies from this frequency up. Below it, the 2D wake lasts for seconds.</summary>
    public const double LowestHz = 30;

    /// <summary>The multiple of the compartment's highest frequency up to which errors count in full.</summary>
    public const double FullWeightRatio = 1.1;

    /// <summary>
    /// The pulse's stopband edge, as a multiple of the highest frequency. A wider transition band would pre-ring less,
    /// but would need a higher sample rate.
    /// </summary>
    private const double StopRatio = 1.9;

    /// <summary>The pulse's passband edge, which covers the band of the rotors' feeds.</summary>
    public double PassHz => Math.Min(BandLimit.StopRatio * MaxFrequencyHz, 0.9 * StopHz);

    /// <summary>The pulse's stopband edge. Readings can be decimated to twice this with no further filter.</summary>
    public double StopHz => Math.Min(StopRatio * MaxFrequencyHz, StepRateHz / 2);

    public int StepsPerSample => (int)Math.Clamp(StepRateHz / (2 * StopHz), 1, 1 << 20);

    public double RateHz => StepRateHz / StepsPerSample;

    public static BakeBand Of(Compartment compartment, Grid grid) =>
        new(compartment.MaxFrequencyHz, 1 / grid.TimeStepSeconds);
}
