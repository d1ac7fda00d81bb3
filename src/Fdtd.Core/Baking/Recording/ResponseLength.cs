using Fdtd.Core.Description;

namespace Fdtd.Core.Baking.Recording;

/// <summary>Estimates how long a compartment's responses last, without baking.</summary>
internal static class ResponseLength
{
    /// <summary>The recording time per dB of tolerance that separates the lowest frequencies from the wake.</summary>
    private const double MinSecondsPerDb = 0.002;

    /// <summary>The length of the recording.</summary>
    public static double Seconds(BakePlan plan, double ringingSeconds)
    {
        // A sponge is too thin for the longest waves, which bounce about behind it.
        bool isSponge =
            plan.Scene.Compartments[plan.Mic.Compartment].Boundary is Boundary.Cerjan or Boundary.CerjanCircular;
        double min = -plan.Scene.Bake.ToleranceDb * MinSecondsPerDb * (isSponge ? 3 : 1);
        return Math.Max(Math.Max(min, ringingSeconds), Baker.MinSeconds(plan));
    }
}
