using System.Runtime.CompilerServices;

namespace Fdtd.Plots.Drawing;

/// <summary>Checks the numbers that a program gives for a picture.</summary>
internal static class Arguments
{
    /// <summary>Gives the value back if it is null or within the limits.</summary>
    public static double? Within(
        double? value, double min, double max, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is null || (value >= min && value <= max)
            ? value
            : throw new ArgumentOutOfRangeException(name, value, $"It must lie from {min} to {max}.");
}
