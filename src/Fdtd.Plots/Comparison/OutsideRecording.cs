using Fdtd.Core;

namespace Fdtd.Plots.Comparison;

/// <summary>
/// A recording that stands beside the models. Its name is any text, so its file in the results is numbered.
/// </summary>
internal sealed record OutsideRecording(string Name, string Path, string FileName)
{
    public const int Max = 12;

    /// <summary>
    /// Each argument is FILE or NAME=FILE. A file that exists wins, for its path may hold an equals sign.
    /// </summary>
    public static IReadOnlyList<OutsideRecording> Parse(string[] arguments) => arguments.Length > Max
        ? throw new InputException($"A comparison takes at most {Max} recordings, not {arguments.Length}.")
        :
        [
            .. arguments.Select((text, index) =>
            {
                (string name, string path) = !File.Exists(text) && text.Split('=', 2) is [[_, ..] given, var rest]
                    ? (given, rest)
                    : (System.IO.Path.GetFileNameWithoutExtension(text), text);
                return new OutsideRecording(name, path, FileNameOf(index));
            }),
        ];

    public static string FileNameOf(int index) => $"recording-{index + 1}.wav";
}
