using System.Globalization;
using System.Text;

namespace Fdtd.Scenes.Reading.Toml;

/// <summary>Writes a tree as a scene file.</summary>
/// <remarks>Tomlyn writes only its own models, and converting to one is no shorter than writing the text.</remarks>
internal static class TomlWriter
{
    private const int MaxLineLength = 100;

    public static string Text(Node root)
    {
        var text = new StringBuilder();
        Write(root, "", text);
        return text.ToString();
    }

    private static void Write(Node table, string prefix, StringBuilder text)
    {
        foreach ((string key, Node child) in table.Table!.Where(entry => !HasHeader(entry.Value)))
        {
            string value = Value(child);
            if (value.Length > MaxLineLength && child.List is { } items)
            {
                value = $"[\n{string.Concat(items.Select(item => $"  {Value(item)},\n"))}]";
            }

            text.Append(Name(key)).Append(" = ").Append(value).Append('\n');
        }

        foreach ((string key, Node child) in table.Table!.Where(entry => HasHeader(entry.Value)))
        {
            string path = prefix + Name(key);
            foreach (Node inner in child.List ?? [child])
            {
                // A table that holds only tables, as [materials] does, needs no header of its own.
                bool isImplied = child.Table is { Count: > 0 } && child.Table.Values.All(HasHeader);
                text.Append(child.List is not null ? $"\n[[{path}]]\n" : isImplied ? "" : $"\n[{path}]\n");
                Write(inner, path + ".", text);
            }
        }
    }

    private static bool HasHeader(Node node) => node.Table is not null || node.List is [{ Table: not null }, ..];

    private static string Value(Node node) => node.Value switch
    {
        double.NaN => "nan",
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        double number => number.ToString("R", CultureInfo.InvariantCulture),
        bool flag => flag ? "true" : "false",
        List<Node> list => $"[{string.Join(", ", list.Select(Value))}]",
        _ => Quote((string)node.Value),
    };

    private static string Name(string key) =>
        key.Length > 0 && key.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-') ? key : Quote(key);

    private static string Quote(string text) => '"' + string.Concat(text.Select(c => c switch
    {
        '"' or '\\' => $"\\{c}",
        _ => char.IsControl(c) ? $"\\u{(int)c:X4}" : $"{c}",
    })) + '"';
}
