using System.Globalization;
using Fdtd.Scenes.Reading.Checking;

namespace Fdtd.Scenes.Reading.Toml;

internal enum NodeState
{
    /// <summary>Written by the user, and not yet part of the scene.</summary>
    Unread,

    /// <summary>Written by the user, and part of the scene.</summary>
    Read,

    /// <summary>Filled in by a reader.</summary>
    Default,

    /// <summary>Already reported as an error.</summary>
    Refused,
}

/// <summary>A value of a scene file, with where it was written.</summary>
internal sealed class Node(object value, Origin origin)
{
    /// <summary>A double, a bool, a string, a list of nodes or a table of them.</summary>
    public object Value { get; set; } = value;

    public Origin Origin { get; } = origin;

    public NodeState State { get; set; }

    /// <summary>A number or string as it was typed, or the whole value of a setting.</summary>
    public string? Spelling { get; set; }

    /// <summary>Whether a list holds two whole numbers written like one with a decimal comma: 0,8.</summary>
    public bool HasDecimalComma { get; init; }

    /// <summary>The entries in the order written. Their names ignore case.</summary>
    public OrderedDictionary<string, Node>? Table => Value as OrderedDictionary<string, Node>;

    public List<Node>? List => Value as List<Node>;

    public static Node NewTable(Origin origin) =>
        new(new OrderedDictionary<string, Node>(StringComparer.OrdinalIgnoreCase), origin);

    /// <summary>A table's entry by name, or a list's by its index from 0.</summary>
    public Node? Child(string name)
    {
        if (List is List<Node> list)
        {
            return IsIndex(name, out int index) && index < list.Count ? list[index] : null;
        }

        return Table is not null && Table.TryGetValue(name, out Node? child) ? child : null;
    }

    public static bool IsIndex(string name, out int index) =>
        int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out index);

    /// <summary>The value as a message names it.</summary>
    public string Describe() => Value switch
    {
        double number => Spelling is null ? number.Show() : MessageFormatting.Excerpt(Spelling),
        bool flag => flag ? "true" : "false",
        string text => "the text " + MessageFormatting.Quote(text),
        List<Node> list => $"a list of {list.Count}",
        _ => "a table",
    };
}
