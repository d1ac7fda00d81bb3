using System.CommandLine;
using System.Globalization;

namespace Fdtd.Cli.Shell;

/// <summary>Angles in degrees as <c>0,90,180</c> or <c>FROM:TO:STEP</c>, or both mixed.</summary>
internal static class AngleList
{
    public const int MaxAngles = 3600;

    private const double MaxDegrees = 1e6;

    /// <summary>Gives each direction once, from 0 up to 360 and to a thousandth of a degree.</summary>
    public static Option<double[]?> Option(string name, string description) => new(name)
    {
        HelpName = "DEGREES",
        Description = description,
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            double[]?[] parts = [.. text.Split(',').Select(Expand)];
            if (parts.Contains(null))
            {
                result.AddError(
                    $"{name} takes degrees such as 0,90,22.5, or FROM:TO:STEP such as 0:360:15, not '{text}'.");
                return null;
            }

            if (parts.Sum(part => part!.Length) > MaxAngles + 1)
            {
                result.AddError($"{name} takes at most {MaxAngles} angles. Use a larger step.");
                return null;
            }

            return [.. parts.SelectMany(part => part!).Select(WithinOneTurn).Distinct()];
        },
    };

    private static double[]? Expand(string part) => part.Split(':').Select(Number).ToArray() switch
    {
        [double angle] => [angle],
        [double from, double to, double step] when step != 0 && (to - from) / step >= 0 =>
        [
            .. Enumerable.Range(0, 1 + (int)Math.Min(((to - from) / step) + 1e-9, MaxAngles + 1))
                .Select(index => from + (index * step)),
        ],
        _ => null,
    };

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && Math.Abs(value) <= MaxDegrees ? value : null;

    private static double WithinOneTurn(double degrees) =>
        (((long)Math.Round(1000 * degrees) % 360_000) + 360_000) % 360_000 / 1000.0;
}
