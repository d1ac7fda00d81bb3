using System.Text;
using Fdtd.Scenes.Reading.Checking;

namespace Fdtd.Scenes.Reading.Tables;

/// <summary>The rules for names that become part of file names, so that a scene runs on every system.</summary>
internal static class FileNames
{
    public const string Cure = "Use letters, digits, - and _.";

    /// <summary>Why a name is unfit, or null.</summary>
    public static string? Fault(string name)
    {
        if (name.Length == 0)
        {
            return "it is empty";
        }

        if (name.Length > SceneLimits.NameLength)
        {
            return $"it is longer than the limit of {SceneLimits.NameLength} characters";
        }

        foreach (Rune rune in name.EnumerateRunes())
        {
            if (Rune.IsControl(rune) || rune.Value is 0xFFFD or 0xFFFE or 0xFFFF)
            {
                return "it holds a control character";
            }

            // macOS would take such a name for the one with the combined letter.
            if (rune.Value is (>= 0x300 and <= 0x36F) or (>= 0x1100 and <= 0x11FF) or 0x3099 or 0x309A)
            {
                return "it holds an accent that is stored apart from its letter";
            }

            if (rune.IsAscii && "<>:\"/\\|?*".Contains((char)rune.Value))
            {
                return $"a file's name cannot hold {rune}";
            }
        }

        if (name[0] is '.' or ' ' || name[^1] is '.' or ' ')
        {
            return "it starts or ends with a dot or a space";
        }

        string stem = name.Split('.')[0].TrimEnd().ToUpperInvariant();
        bool isDevice = stem is "CON" or "PRN" or "AUX" or "NUL" or "CONIN$" or "CONOUT$"
            || (stem.Length == 4 && stem[..3] is "COM" or "LPT" && char.IsNumber(stem[3]));
        return isDevice ? "Windows keeps that name for a device" : null;
    }
}
