using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Signals;

namespace Fdtd.Core.Baking;

/// <summary>The frequencies that a compartment's response holds, and the rate at which it is kept.</summary>
internal readonly record struct BakeBand(double MaxFrequencyHz, double StepRateHz)
{
    /// <summary>The tolerance holds from here up. Below, a line source's wake goes on for seconds.</summary>
    public const double LowestHz = 30;

    /// <summary>The multiple of the compartment's highest frequency up to which errors count in full.</summary>
    public const double FullWeightRatio = 1.1;

    /// <summary>A wider slope would ring less before time zero, but would need a higher rate.</summary>
    private const double StopRatio = 1.9;

    /// <summary>The pulse is flat up to here, where the rotors' feeds have ended.</summary>
    public double PassHz => Math.Min(BandLimit.StopRatio * MaxFrequencyHz, 0.9 * StopHz);

    /// <summary>The pulse holds nothing above, so readings can be thinned out with no further filter.</summary>
    public double StopHz => Math.Min(StopRatio * MaxFrequencyHz, StepRateHz / 2);

    public int StepsPerSample => (int)Math.Clamp(StepRateHz / (2 * StopHz), 1, 1 << 20);

    public double RateHz => StepRateHz / StepsPerSample;

    public static BakeBand Of(Compartment compartment, Grid grid) =>
        new(compartment.MaxFrequencyHz, 1 / grid.TimeStepSeconds);
}
