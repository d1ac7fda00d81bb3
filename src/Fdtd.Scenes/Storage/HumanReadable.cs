using static System.FormattableString;

namespace Fdtd.Scenes.Storage;

/// <summary>Times and sizes as people read them.</summary>
internal static class HumanReadable
{
    public static string Time(double seconds)
    {
        double whole = Math.Round(seconds);
        double minutes = Math.Round(seconds / 60);
        return seconds switch
        {
            < 0.995 => Invariant($"{seconds:0.##} s"),
            < 9.95 => Invariant($"{seconds:0.#} s"),
            < 59.5 => Invariant($"{whole} s"),
            < 599.5 => Invariant($"{Math.Floor(whole / 60)} min {whole % 60} s"),
            < 3570 => Invariant($"{minutes} min"),
            < 48 * 3600 => Invariant($"{Math.Floor(minutes / 60)} h {minutes % 60} min"),
            _ => Invariant($"{seconds / 86400:0.#} days"),
        };
    }

    /// <summary>In powers of 1000.</summary>
    public static string Bytes(double bytes)
    {
        string[] units = ["bytes", "kB", "MB", "GB", "TB"];
        int unit = 0;
        for (; bytes >= 999.5 && unit < units.Length - 1; unit++)
        {
            bytes /= 1000;
        }

        return bytes < 9.95 ? Invariant($"{bytes:0.#} {units[unit]}") : Invariant($"{bytes:0} {units[unit]}");
    }
}
