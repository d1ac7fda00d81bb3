using Fdtd.Core.Description;
using Fdtd.Core.Registry;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Running;

/// <summary>Scans and checksums input files. The result is reused across a batch until a file changes.</summary>
internal sealed class InputChecks
{
    private readonly Dictionary<(FileSignal, double?, long, DateTime), (string, IReadOnlyList<string>)> known = [];

    /// <summary>The checksum is that of the scene's input, unless that is generated.</summary>
    public (string? Checksum, IReadOnlyList<string> Warnings) Of(Scene scene, CancellationToken cancellation)
    {
        (string Checksum, IReadOnlyList<string> Warnings)[] found =
            [.. SceneInput.FilesOf(scene).Select(file => Of(scene, file, cancellation))];
        string? checksum = scene.Input.Signal is FileSignal ? found[0].Checksum : null;
        return (checksum, [.. found.SelectMany(file => file.Warnings)]);
    }

    private (string, IReadOnlyList<string>) Of(Scene scene, FileSignal signal, CancellationToken cancellation)
    {
        bool bandLimited = ModelKind.Of(scene).UsesBackend;
        double? bandHz = bandLimited ? scene.Compartments.Max(compartment => compartment.MaxFrequencyHz) : null;
        var file = new FileInfo(signal.Path);
        var key = (signal, bandHz, file.Exists ? file.Length : -1, file.LastWriteTimeUtc);
        lock (known)
        {
            if (!known.TryGetValue(key, out (string, IReadOnlyList<string>) found))
            {
                IReadOnlyList<string> warnings = InputScan.Check(signal, bandHz, cancellation);
                known[key] = found = (FileChecksum.Of(signal.Path), warnings);
            }

            return found;
        }
    }
}
