using System.IO.Hashing;

namespace Fdtd.Scenes.Storage;

internal static class FileChecksum
{
    public static string Of(string path)
    {
        var hash = new XxHash128();
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        hash.Append(stream);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
