using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Reading.Tables;

/// <summary>Finds the files that a scene names.</summary>
internal static class ScenePaths
{
    /// <summary>The full path of the table's <c>file</c>; null, with an error, if there is no such file.</summary>
    public static string? Find(Section table, string folder)
    {
        if (table.Take("file") is not { Value: string written } node)
        {
            return null;
        }

        string key = table.PathOf("file");
        if (written.Length == 0 || written.Contains('\0'))
        {
            table.Error("file", $"{key} must be the path of a file, not {MessageFormatting.Quote(written)}.");
            return null;
        }

        // A path that is typed in a shell starts where the shell is.
        string[] folders = node.Origin.IsCommandLine ? [Directory.GetCurrentDirectory(), folder] : [folder];
        foreach (string start in folders)
        {
            if (FullPath(written, start) is var path && File.Exists(path))
            {
                node.Value = path;
                return path;
            }
        }

        string tried = FullPath(written, folders[0]);
        table.Error("file", written switch
        {
            _ when written.Any(char.IsControl) =>
                $"{key}: there is no file {MessageFormatting.Quote(written)}. {SyntaxHints.Backslash}",
            _ when Directory.Exists(tried) => $"{key}: {tried} is a folder. Name a file.",
            [_, ':', '\\' or '/', ..] when !OperatingSystem.IsWindows() =>
                $"{key}: {written} is on a Windows drive, which this system lacks. Use a relative path.",
            _ when node.Origin.IsCommandLine || Path.IsPathRooted(written) =>
                $"{key}: there is no file {tried}. Check the path.",
            _ => $"{key}: there is no file {tried}. A relative path starts at the scene file.",
        });
        return null;
    }

    /// <summary>A backslash separates folders, as on Windows, unless a file has one in its name.</summary>
    public static string FullPath(string written, string folder) =>
        Path.GetFullPath(written, folder) is var path && File.Exists(path)
            ? path
            : Path.GetFullPath(written.Replace('\\', '/'), folder);
}
