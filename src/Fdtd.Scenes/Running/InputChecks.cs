using System.IO.Hashing;
using Fdtd.Core.Description;
using Fdtd.Core.Registry;
using Fdtd.Scenes.Audio;

namespace Fdtd.Scenes.Running;

/// <summary>Scans and checksums input files. The result is reused across a batch until a file changes.</summary>
internal sealed class InputChecks
{
    private readonly Dictionary<(FileSignal, double?, long, DateTime), (string, IReadOnlyList<string>)> known = [];

    /// <summary>A generated input has neither a checksum nor warnings.</summary>
    public (string? Checksum, IReadOnlyList<string> Warnings) Of(Scene scene, CancellationToken cancellation)
    {
        if (scene.Input.Signal is not FileSignal signal)
        {
            return (null, []);
        }

        bool bandLimited = ModelKind.Of(scene).UsesBackend;
        double? bandHz = bandLimited ? scene.Compartments.Max(compartment => compartment.MaxFrequencyHz) : null;
        var file = new FileInfo(signal.Path);
        var key = (signal, bandHz, file.Exists ? file.Length : -1, file.LastWriteTimeUtc);
        lock (known)
        {
            if (!known.TryGetValue(key, out (string, IReadOnlyList<string>) found))
            {
                IReadOnlyList<string> warnings = InputScan.Check(scene, bandLimited, cancellation);
                known[key] = found = (Checksum(file), warnings);
            }

            return found;
        }
    }

    private static string Checksum(FileInfo file)
    {
        var hash = new XxHash128();
        using FileStream stream = file.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        hash.Append(stream);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
