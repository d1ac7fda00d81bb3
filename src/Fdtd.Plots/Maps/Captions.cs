using Fdtd.Core.Description;

namespace Fdtd.Plots.Maps;

/// <summary>The wording that pictures of fields share.</summary>
internal static class Captions
{
    public static string Of(Boundary boundary) => boundary switch
    {
        Boundary.Clayton => "Clayton-Engquist",
        Boundary.Pml => "PML",
        Boundary.Cerjan => "Cerjan",
        Boundary.CerjanCircular => "circular Cerjan",
        Boundary.Cummings => "Cummings",
        Boundary.Dirichlet => "p = 0",
        _ => "rigid",
    };

    /// <summary>The span of a series, as in "from 0 to 0.03 s".</summary>
    public static string Span(IReadOnlyList<double> timesSeconds) =>
        $"from {Math.Max(0, timesSeconds[0]):0.####} to {Math.Max(0, timesSeconds[^1]):0.####} s";

    /// <summary>Time stamps for a series: in one unit, and with the decimals that tell any two of them apart.</summary>
    public static Func<double, string> Clock(IReadOnlyList<double> timesSeconds)
    {
        (double perSecond, string unit) = timesSeconds.Max() < 1 ? (1000, "ms") : (1, "s");
        double gap = timesSeconds.Zip(timesSeconds.Skip(1), (a, b) => b - a).Where(d => d > 0).Append(1).Min();
        int decimals = Math.Max(unit == "s" ? 3 : 1, (int)Math.Ceiling(-Math.Log10(0.6 * gap * perSecond)));

        // A frame lies on the nearest time step, which for time 0 can be just before it.
        return seconds => $"t = {Math.Max(0, seconds * perSecond).ToString($"F{decimals}", null)} {unit}";
    }
}
