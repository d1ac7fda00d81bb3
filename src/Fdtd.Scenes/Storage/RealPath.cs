namespace Fdtd.Scenes.Storage;

/// <summary>Tells whether two paths lead to one file, through any symbolic links.</summary>
internal static class RealPath
{
    public static bool Same(string a, string b) =>
        File.Exists(a) && File.Exists(b) && string.Equals(
            Of(a), Of(b), OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    private static string Of(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        var entry = new FileInfo(Path.Combine(Of(parent), Path.GetFileName(path)));
        return entry.LinkTarget is { } target ? Of(Path.Combine(entry.DirectoryName!, target)) : entry.FullName;
    }
}
