using Fdtd.Core;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Checkpoints;

/// <summary>A run's two newest checkpoints. A crash at any point leaves one of them whole.</summary>
internal sealed class CheckpointStore(Disk disk, string folder, Guid run)
{
    public const string Newest = "checkpoint.bin";
    public const string Previous = "checkpoint.previous.bin";

    public static IReadOnlyList<string> Files { get; } = [Newest, Previous, Newest + Disk.Temporary];

    /// <summary>The names of those that exist, newest first.</summary>
    public string[] Saved => [.. new[] { Newest, Previous }.Where(name => File.Exists(PathOf(name)))];

    /// <summary><paramref name="persist"/> must make durable whatever the state refers to, such as the audio.</summary>
    public void Save(Action<StateArchive> persist) => AtomicFile.Write(
        disk,
        PathOf(Newest),
        PathOf(Newest + Disk.Temporary),
        stream => CheckpointFile.Write(stream, run, persist),
        backup: PathOf(Previous));

    /// <exception cref="InvalidDataException">The checkpoint cannot be used.</exception>
    public void Restore(string name, Action<StateArchive> persist)
    {
        using FileStream stream = File.OpenRead(PathOf(name));
        CheckpointFile.Read(stream, PathOf(name), run, persist);
    }

    /// <summary>Removes an unusable checkpoint, so that the next save does not rotate out a good one instead.</summary>
    public void Discard(string name) => disk.Delete(PathOf(name));

    private string PathOf(string name) => Path.Combine(folder, name);
}
