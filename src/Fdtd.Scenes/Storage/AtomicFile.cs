namespace Fdtd.Scenes.Storage;

/// <summary>
/// Writes a file that appears whole or not at all, even if the process is killed or another writes it too. In a folder
/// that is locked, <see cref="Disk"/> does so under a fixed name, which a later run can clear away.
/// </summary>
internal static class AtomicFile
{
    public const string TemporaryExtension = ".part";

    /// <summary>A name beside the path that no other writer has.</summary>
    public static string TemporaryPath(string path) => $"{path}.{Guid.NewGuid():N}{TemporaryExtension}";

    public static void Write(string path, Action<Stream> write) => Replace(path, temporary =>
    {
        using var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write);
        write(file);
        file.Flush(flushToDisk: true);
    });

    /// <summary>For a writer that opens and flushes the file itself, under the temporary path that it gets.</summary>
    public static void Replace(string path, Action<string> write)
    {
        string temporary = TemporaryPath(path);
        try
        {
            write(temporary);
            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }
}
