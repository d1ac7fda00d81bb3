using Fdtd.Core.Analysis.Modulation;

namespace Fdtd.Plots.Analysis;

/// <summary>The words that go with the figures of an analysis.</summary>
internal static class Remarks
{
    private const int MaxSections = 6;

    /// <summary>Turns that differ by more than this leave the rate in doubt.</summary>
    private const double MaxSureMismatch = 0.15;

    public static string BandName(double lowHz, double? highHz) =>
        lowHz == 0 ? $"below {highHz} Hz" : highHz is null ? $"above {lowHz} Hz" : $"{lowHz} to {highHz} Hz";

    /// <summary>What a reader must know before trusting the rate. Times count from an offset.</summary>
    public static IEnumerable<string> On(ModulationAnalysis analysis, double offsetSeconds)
    {
        if (analysis.RotationHz is null)
        {
            yield return "No rotation was found: nothing in the level or the frequency repeats.";
        }
        else if (analysis.Changes.Count > 0)
        {
            IEnumerable<string> sections = analysis.Changes.Take(MaxSections).Select(section =>
                $"{section.RateHz:0.00} Hz from {offsetSeconds + section.FromSeconds:0.0} "
                + $"to {offsetSeconds + section.ToSeconds:0.0} s");
            yield return $"The rate is not steady: {string.Join(", ", sections)}"
                + (analysis.Changes.Count > MaxSections ? " and more" : "")
                + ". The rate given is the one held longest, while AM and FM cover all speeds.";
        }
        else if (analysis.SecondRotationHz is null && analysis.Mismatch > MaxSureMismatch)
        {
            yield return "One turn differs much from the next, as with noise, a changing note or a second rotor, "
                + "so the rate is uncertain.";
        }
    }
}
