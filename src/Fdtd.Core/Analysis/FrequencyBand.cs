using System.Globalization;

namespace Fdtd.Core.Analysis;

/// <summary>An octave or third octave of the base-ten series of IEC 61260.</summary>
/// <param name="Index">Its middle is this many third octaves above 1 kHz.</param>
/// <param name="Thirds">Its width: 3 for an octave, and 1 for a third.</param>
internal readonly record struct FrequencyBand(int Index, int Thirds)
{
    private static readonly double[] NominalMantissas = [1000, 1250, 1600, 2000, 2500, 3150, 4000, 5000, 6300, 8000];

    /// <summary>The round number by which it is known, such as 63.</summary>
    public double NominalHz => Math.Round(
        NominalMantissas[((Index % 10) + 10) % 10] * Math.Pow(10, Math.Floor(Index / 10.0)), 6);

    public double MiddleHz => 1000 * Math.Pow(10, Index / 10.0);

    public double LowerHz => MiddleHz * Math.Pow(10, -Thirds / 20.0);

    public double UpperHz => MiddleHz * Math.Pow(10, Thirds / 20.0);

    /// <summary>All the bands of one width from 1 Hz to 1 GHz, from the lowest up.</summary>
    public static IEnumerable<FrequencyBand> All(int thirds) =>
        Enumerable.Range(-30 / thirds, (90 / thirds) + 1).Select(step => new FrequencyBand(step * thirds, thirds));

    /// <summary>Those that lie below a frequency, or pass it by no more than 1 %.</summary>
    public static IEnumerable<FrequencyBand> Below(double hz, int thirds) =>
        All(thirds).Where(band => band.UpperHz <= 1.01 * hz);

    /// <summary>The band whose middle is within 3 % of a frequency, if there is one.</summary>
    public static FrequencyBand? Named(double hz, int thirds) => All(thirds).Cast<FrequencyBand?>()
        .FirstOrDefault(band => Math.Abs((hz / band!.Value.MiddleHz) - 1) < 0.03);

    /// <summary>Of the octaves up to some limit, those from 63 Hz on, but at least four and at most nine.</summary>
    public static FrequencyBand[] Usual(IEnumerable<FrequencyBand> octaves) =>
        [.. octaves.TakeLast(Math.Clamp(octaves.Count(band => band.NominalHz >= 63), 4, 9))];

    /// <summary>A nominal frequency with its unit: 500 Hz, 3.15 kHz.</summary>
    public static string Text(double hz) =>
        Label(hz).Replace("k", " k", StringComparison.Ordinal) + (hz < 1000 ? " Hz" : "Hz");

    /// <summary>A nominal frequency as a table's heading writes it: 500, 1k, 3.15k.</summary>
    public static string Label(double hz) => hz < 1000
        ? hz.ToString("0.##", CultureInfo.InvariantCulture)
        : (hz / 1000).ToString("0.##k", CultureInfo.InvariantCulture);
}
