using Fdtd.Scenes.Reading.Checking;
using Tomlyn.Syntax;
using static Fdtd.Scenes.Reading.Checking.MessageFormatting;

namespace Fdtd.Scenes.Reading.Toml;

/// <summary>Builds a tree of <see cref="Node"/> from Tomlyn's syntax tree, with the line of every value.</summary>
internal sealed class TomlTree
{
    private readonly Diagnostics diagnostics;
    private readonly string? option;
    private readonly HashSet<Node> headed = [];

    private TomlTree(Diagnostics diagnostics, string? option) =>
        (this.diagnostics, this.option) = (diagnostics, option);

    /// <summary>The tree of a file. It is incomplete if errors were reported.</summary>
    public static Node Parse(string text, Diagnostics diagnostics) => new TomlTree(diagnostics, null).Document(text);

    /// <summary>Parses a setting's value. Anything that is not TOML is text, so it needs no extra quotes.</summary>
    public static Node ParseValue(string text, Origin origin)
    {
        var diagnostics = new Diagnostics("");
        Node document = new TomlTree(diagnostics, origin.Option).Document("value = " + text);
        bool isValue = diagnostics.ErrorCount == 0 && document.Table!.Count == 1;
        Node node = isValue ? document.Table!["value"] : new Node(text, origin);
        node.Spelling = text;
        return node;
    }

    private Node Document(string text)
    {
        Node root = Node.NewTable(default);
        if (TomlSyntax.Parse(SceneText.Tidy(text), diagnostics) is not DocumentSyntax document)
        {
            return root;
        }

        Fill(root, document.KeyValues);
        foreach (TableSyntaxBase table in document.Tables)
        {
            if (Open(root, table) is Node opened)
            {
                Fill(opened, table.Items);
            }
        }

        return root;
    }

    private Node? Open(Node root, TableSyntaxBase header)
    {
        Origin origin = OriginOf(header.Name!);
        List<string> path = Parts(header.Name!);
        if (Descend(root, path, origin) is not Node parent)
        {
            return null;
        }

        Node? existing = parent.Child(path[^1]);
        Node table = Node.NewTable(origin);
        if (header is TableArraySyntax)
        {
            if (existing is null)
            {
                parent.Table![path[^1]] = existing = new Node(new List<Node>(), origin);
                headed.Add(existing);
            }

            if (existing.List is not null && headed.Contains(existing))
            {
                existing.List.Add(table);
                return table;
            }
        }
        else
        {
            if (existing is null)
            {
                parent.Table![path[^1]] = existing = table;
            }

            if (existing.Table is not null && headed.Add(existing))
            {
                return existing;
            }
        }

        string name = Excerpt(string.Join('.', path));
        diagnostics.Error(
            origin,
            $"{name} is already given on line {existing.Origin.Line}. Keep one; or, if it is a list, "
            + $"start every entry with [[{name}]].");
        return null;
    }

    /// <summary>The table that holds the last part of a path, made on the way if need be.</summary>
    private Node? Descend(Node table, List<string> path, Origin origin)
    {
        if (path.Count > SceneLimits.Nesting)
        {
            diagnostics.Error(origin, $"the key is nested deeper than the limit of {SceneLimits.Nesting}.");
            return null;
        }

        for (int i = 0; i < path.Count - 1; i++)
        {
            Node next = table.Child(path[i]) ?? (table.Table![path[i]] = Node.NewTable(origin));
            table = next.List is not null && headed.Contains(next) ? next.List[^1] : next;
            if (table.Table is null)
            {
                diagnostics.Error(origin, $"{Excerpt(path[i])} is a value on line {next.Origin.Line}, not a table.");
                return null;
            }
        }

        return table;
    }

    private void Fill(Node table, IEnumerable<KeyValueSyntax> entries)
    {
        foreach (KeyValueSyntax entry in entries)
        {
            Add(table, entry);
        }
    }

    private void Add(Node table, KeyValueSyntax entry)
    {
        Origin origin = OriginOf(entry.Key!);
        List<string> path = Parts(entry.Key!);
        if (Descend(table, path, origin) is Node parent && !parent.Table!.TryAdd(path[^1], Value(entry.Value, origin)))
        {
            diagnostics.Error(
                origin,
                $"{Excerpt(path[^1])} is already set on line {parent.Table[path[^1]].Origin.Line}. Keep one of "
                + "the two, or add the [[header]] that is missing between them.");
        }
    }

    private Node Value(ValueSyntax? syntax, Origin origin)
    {
        switch (syntax)
        {
            case IntegerValueSyntax integer:
                return new Node((double)integer.Value, origin) { Spelling = integer.Token?.Text };
            case FloatValueSyntax real:
                return new Node(real.Value, origin) { Spelling = real.Token?.Text };
            case BooleanValueSyntax flag:
                return new Node(flag.Value, origin);
            case StringValueSyntax text:
                return new Node(text.Value ?? "", origin) { Spelling = text.Token?.Text };
            case DateTimeValueSyntax date:
                return new Node(date.Token?.Text ?? "", origin);
            case ArraySyntax array:
                List<Node> items = [];
                foreach (ArrayItemSyntax item in array.Items)
                {
                    items.Add(Value(item.Value, item.Value is null ? origin : OriginOf(item.Value)));
                }

                return new Node(items, origin) { HasDecimalComma = HasDecimalComma(array) };
            case InlineTableSyntax inline:
                Node table = Node.NewTable(origin);
                foreach (InlineTableItemSyntax item in inline.Items)
                {
                    Add(table, item.KeyValue!);
                }

                return table;
            default:
                diagnostics.Error(origin, "a value is missing.");
                return new Node("", origin);
        }
    }

    /// <summary>Looks for an even number of integers with only commas between them, as in 0,5 or 0,5,1,5.</summary>
    private static bool HasDecimalComma(ArraySyntax array)
    {
        (int run, bool allWhole) = (0, true);
        ValueSyntax? previous = null;
        foreach (ArrayItemSyntax item in array.Items)
        {
            if (previous is not null && item.Value?.Span.Start.Offset != previous.Span.End.Offset + 2)
            {
                if (allWhole && run % 2 == 0)
                {
                    return true;
                }

                (run, allWhole) = (0, true);
            }

            (run, allWhole, previous) = (run + 1, allWhole && item.Value is IntegerValueSyntax, item.Value);
        }

        return allWhole && run > 0 && run % 2 == 0;
    }

    private static List<string> Parts(KeySyntax key)
    {
        static string Name(BareKeyOrStringValueSyntax? part) =>
            (part is BareKeySyntax bare ? bare.Key?.Text : (part as StringValueSyntax)?.Value) ?? "";

        List<string> parts = [Name(key.Key)];
        foreach (DottedKeyItemSyntax item in key.DotKeys)
        {
            parts.Add(Name(item.Key));
        }

        return parts;
    }

    private Origin OriginOf(SyntaxNode syntax) => option is null ? new(syntax.Span.Start.Line + 1) : new(0, option);
}
