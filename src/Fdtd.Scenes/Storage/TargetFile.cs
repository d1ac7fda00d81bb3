using Fdtd.Core;

namespace Fdtd.Scenes.Storage;

/// <summary>A single file that the user has named for a result.</summary>
internal static class TargetFile
{
    /// <summary>Call it before any long work, so that none is lost to a path that cannot take the result.</summary>
    public static void Prepare(string path, string extension, bool overwrite)
    {
        string? refusal = Directory.Exists(path) ? $"is a folder. Name a {extension} file in it."
            : !Path.GetExtension(path).Equals(extension, StringComparison.OrdinalIgnoreCase)
                ? $"does not end in {extension}, and no other kind of file can be written. Give a name that does."
            : File.Exists(path) && !overwrite ? "already exists. Turn on overwriting to replace it."
            : null;
        if (refusal is not null)
        {
            throw new InputException($"{path} {refusal}");
        }

        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            ScratchBeside(path).Dispose();
        }
        catch (Exception error) when (error.IsFileError())
        {
            throw new InputException($"Cannot write to {path}: {error.Message} Choose another place.", error);
        }
    }

    /// <summary>A temporary file that is gone once it is closed.</summary>
    public static FileStream ScratchBeside(string path) =>
        File.Create(AtomicFile.TemporaryPath(path), bufferSize: 1, FileOptions.DeleteOnClose);
}
