using Fdtd.Plots.Drawing;
using Fdtd.Scenes.Storage;

namespace Fdtd.Cli.Commands.Plots;

/// <summary>A file that a picture is to go to, and its width if the user gave one.</summary>
internal sealed record PictureTarget(string Path, int? WidthPixels)
{
    /// <summary>Whether the path goes unprinted, since standard output holds JSON.</summary>
    public bool IsQuiet { get; init; }

    /// <summary>Writes PNG or SVG, as the extension says.</summary>
    public void Save(Figure figure) =>
        Write(stream => stream.Write(figure.Encode(Path, WidthPixels ?? Figure.DefaultWidthPixels)));

    /// <summary>
    /// A failure or an interruption leaves no half picture, and spoils none that was there. Prints the path.
    /// </summary>
    public void Write(Action<Stream> write)
    {
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(Path))!);
        AtomicFile.Write(Path, write);
        if (!IsQuiet)
        {
            Console.WriteLine(Path);
        }
    }
}
