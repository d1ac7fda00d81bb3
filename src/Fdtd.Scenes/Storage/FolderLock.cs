using Fdtd.Core;

namespace Fdtd.Scenes.Storage;

/// <summary>
/// Keeps a second writer out of a folder. The operating system releases the lock when its process ends, even in a
/// crash.
/// </summary>
internal static class FolderLock
{
    public const string Name = ".lock";

    /// <summary>Creates the folder if need be.</summary>
    /// <exception cref="InputException">It is taken, or the folder cannot be written to.</exception>
    public static IDisposable Take(string folder) => TryTake(folder) ?? throw new InputException(
        $"Another run is writing to {folder}. Wait for it to end, or choose another output folder.");

    /// <summary>Takes the lock, or returns null if another run holds it.</summary>
    public static IDisposable? TryTake(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
            return new FileStream(
                Path.Combine(folder, Name),
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None,
                bufferSize: 0,
                FileOptions.DeleteOnClose);
        }
        catch (IOException failure) when (failure.IsHeldByAnother())
        {
            return null;
        }
        catch (Exception failure) when (failure.IsFileError())
        {
            throw new InputException($"Cannot write to {folder}: {failure.Message} Choose another output folder.");
        }
    }
}
