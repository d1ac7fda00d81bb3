using Fdtd.Core;

namespace Fdtd.Cli.Playing;

/// <summary>Devices have long names, so any part that only one of them has will do.</summary>
internal static class DeviceNames
{
    public static T Pick<T>(T[] devices, Func<T, string> nameOf, string wanted, string kind)
    {
        T[] exact = Array.FindAll(devices, device => nameOf(device).Equals(wanted, StringComparison.OrdinalIgnoreCase));
        T[] partly =
            Array.FindAll(devices, device => nameOf(device).Contains(wanted, StringComparison.OrdinalIgnoreCase));
        string known = devices is []
            ? "This machine has none."
            : $"Choose from: {string.Join(", ", devices.Select(device => $"'{nameOf(device)}'"))}.";
        return exact is [var first, ..] ? first
            : partly is [var only] ? only
            : throw new InputException(
                $"{(partly is [] ? "No" : "More than one")} {kind} is called '{wanted}'. {known}");
    }
}
