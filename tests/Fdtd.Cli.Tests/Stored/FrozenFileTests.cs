using System.Security.Cryptography;
using System.Text;
using Fdtd.Tests;

namespace Fdtd.Cli.Tests.Stored;

/// <summary>
/// What a release left behind must stay as it was. The checksums are recorded here, so no history is needed. If one of
/// these tests fails, restore the files; never record a new checksum.
/// </summary>
public sealed class FrozenFileTests
{
    [Theory]
    [InlineData("tests/Fdtd.Cli.Tests/Stored/format-1", "5923d3bb4bb5a15a8c4e653cd11fc330")]
    [InlineData("tests/Fdtd.Scenes.Tests/Fields/Stored/format-1", "a506f8306c231627c856e8ec01588e66")]
    [InlineData("tests/Fdtd.Cli.Tests/Plugin/Stored/format-1", "66c27807d09f0eab6059a3d3161ed04b")]
    [InlineData("src/Fdtd.Scenes/Reading/Released", "830d0b0fcf04e2fdf399080bca49a003")]
    public void A_released_folder_holds_the_same_files_with_the_same_bytes(string path, string checksum)
    {
        string folder = Checkout.PathOf(path);
        IEnumerable<string> listing = SmallScene.Names(folder)
            .Select(name => (Name: name.Replace('\\', '/'), Bytes: File.ReadAllBytes(Path.Combine(folder, name))))
            .OrderBy(file => file.Name, StringComparer.Ordinal)
            .Select(file => $"{Checksum(file.Bytes)} {file.Name}");

        Assert.True(checksum == Checksum(listing), $"A file in {path} was changed, added or removed. Restore it.");
    }

    /// <summary>A later release adds its lines at the end of the file, and a row here.</summary>
    [Theory]
    [InlineData("Fdtd.Core", 86, "19f53353f13619c7cc94cfe1f84e11d8")]
    [InlineData("Fdtd.Gpu", 3, "1aca5f5fb54734ab7f12d5a9e6a615dd")]
    [InlineData("Fdtd.Scenes", 79, "9d2958a4eb636d8946267933436627d6")]
    public void The_shipped_API_keeps_every_released_line(string project, int lines, string checksum)
    {
        string[] shipped = File.ReadAllLines(Checkout.PathOf($"src/{project}/PublicAPI.Shipped.txt"));

        Assert.True(checksum == Checksum(shipped.Take(lines)), $"The shipped API of {project} was edited. Restore it.");
        Assert.DoesNotContain("*REMOVED*", File.ReadAllText(Checkout.PathOf($"src/{project}/PublicAPI.Unshipped.txt")));
        Assert.DoesNotContain(shipped, line => line.StartsWith("*REMOVED*", StringComparison.Ordinal));
    }

    private static string Checksum(IEnumerable<string> lines) =>
        Checksum(Encoding.UTF8.GetBytes(string.Join('\n', lines)));

    private static string Checksum(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes))[..32];
}
