using System.Text;
using System.Text.Unicode;
using Fdtd.Core;

namespace Fdtd.Scenes.Reading.Toml;

/// <summary>Turns the bytes of a scene file into text, however an editor saved it.</summary>
internal static class SceneText
{
    /// <summary>Decodes a file, and gives the first line that was not Unicode; 0 if there is none.</summary>
    public static string Decode(byte[] bytes, string path, out int codePageLine)
    {
        Encoding? encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),

            // Without a mark, UTF-16 shows by the zero half of the ASCII character that a TOML file starts with.
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        codePageLine = 0;
        string text = encoding?.GetString(bytes) ?? DecodeLines(bytes, ref codePageLine);
        if (text.StartsWith(@"{\rtf", StringComparison.Ordinal))
        {
            throw new InputException($"{path}: the file is rich text (RTF). Save it as plain text.");
        }

        if (text.Contains('\0'))
        {
            throw new InputException(
                $"{path}: the file is not text, so it is no scene. "
                + "A scene is a TOML file; audio is given as its input.");
        }

        return text;
    }

    /// <summary>Takes off byte-order marks and an end-of-file mark, and makes every line end in a line feed.</summary>
    public static string Tidy(string text) =>
        text.TrimStart('\uFEFF').TrimEnd('\u001A').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');

    /// <summary>Decodes line by line, so that one line in an old code page does not garble the others.</summary>
    private static string DecodeLines(ReadOnlySpan<byte> bytes, ref int codePageLine)
    {
        bytes = bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[3..] : bytes;
        List<string> lines = [];
        foreach (Range range in bytes.Split((byte)'\n'))
        {
            bool isUtf8 = Utf8.IsValid(bytes[range]);
            lines.Add((isUtf8 ? Encoding.UTF8 : Windows1252()).GetString(bytes[range]));
            codePageLine = isUtf8 || codePageLine > 0 ? codePageLine : lines.Count;
        }

        return string.Join('\n', lines);
    }

    private static Encoding Windows1252() => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
}
