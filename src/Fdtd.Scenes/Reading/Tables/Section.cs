using Fdtd.Core.Description;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Keys;
using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Reading.Tables;

/// <summary>One checked table, as its reader sees it.</summary>
/// <remarks>
/// Reading a key marks it, and reading a missing one writes its default into the tree. So the marked tree is the
/// resolved scene, and what is left unmarked had no effect. A refused value reads as a placeholder (NaN for a number),
/// so that reading can go on and find the other errors.
/// </remarks>
internal sealed class Section(TableSchema schema, Node node, string path, Diagnostics diagnostics, int format)
{
    private readonly List<Section> children = [];
    private bool commandLineChose;

    public string Path => path;

    /// <summary>The scene's format, which chooses the defaults.</summary>
    public int Format => format;

    /// <summary>Whether the table and all that has been read from it is free of errors.</summary>
    public bool IsSound =>
        node.State != NodeState.Refused
        && node.Table!.Values.All(child => child.State != NodeState.Refused)
        && children.TrueForAll(child => child.IsSound);

    public bool Has(string key) => node.Child(key) is { State: not NodeState.Default };

    public bool IsRefused(string key) => node.Child(key) is { State: NodeState.Refused };

    public bool IsFromCommandLine(string key) => Has(key) && node.Child(key)!.Origin.IsCommandLine;

    /// <summary>The given value, or the fallback, or the default. Null if there is none or it was refused.</summary>
    public Node? Take(string key, object? fallback = null)
    {
        Node? child = node.Child(key);
        if (child is null && (fallback ?? schema.Find(key)!.DefaultIn(format)) is object value)
        {
            node.Table![key] = child = new Node(value, node.Origin) { State = NodeState.Default };
        }

        if (child?.State == NodeState.Unread)
        {
            child.State = NodeState.Read;
        }

        return child?.State == NodeState.Refused ? null : child;
    }

    public double Number(string key, double? fallback = null) => Take(key, fallback)?.Value as double? ?? double.NaN;

    public double? OptionalNumber(string key) => Has(key) ? Number(key) : null;

    public int Whole(string key, int? fallback = null) => (int)(Take(key, (double?)fallback)?.Value as double? ?? 0);

    public double Radians(string key, double? fallbackDegrees = null) =>
        double.DegreesToRadians(Number(key, fallbackDegrees));

    /// <summary>A level in dB, as a factor on the amplitude.</summary>
    public double Factor(string key) => Math.Pow(10, Number(key) / 20);

    public bool Flag(string key, bool? fallback = null) => Take(key, fallback)?.Value is true;

    public string Text(string key, string? fallback = null) => Take(key, fallback)?.Value as string ?? "";

    /// <summary>The member of an enum whose name is the key's word without its underscores.</summary>
    public T Choice<T>(string key, string? fallback = null)
        where T : struct, Enum =>
        Take(key, fallback)?.Value is string word
            ? Enum.Parse<T>(word.Replace("_", "", StringComparison.Ordinal), ignoreCase: true)
            : default;

    public Point Point(string key, Node? fallback = null) => ToPoint(Take(key, fallback?.Value));

    public List<Node> List(string key) => Take(key)?.List ?? [];

    public static Point ToPoint(Node? pair) =>
        pair?.List is [{ Value: double x }, { Value: double y }] ? new(x, y) : new(double.NaN, double.NaN);

    /// <summary>A table inside this one; an empty one if it was left out.</summary>
    public Section Table(string key) =>
        Open(schema.SchemaOf(key)!, Take(key, Node.NewTable(default).Value), PathOf(key));

    public List<Section> Tables(string key)
    {
        List<Section> sections = [];
        foreach (Node item in List(key))
        {
            sections.Add(Open(schema.SchemaOf(key)!.SchemaOf("0")!, item, $"{PathOf(key)}.{sections.Count}"));
        }

        return sections;
    }

    public List<NamedSection> NamedTables(string key)
    {
        List<NamedSection> sections = [];
        foreach ((string name, Node item) in Take(key)?.Table ?? [])
        {
            string itemPath = $"{PathOf(key)}.{MessageFormatting.Excerpt(name)}";
            sections.Add(new NamedSection(name, Open(schema.SchemaOf(key)!.SchemaOf(name)!, item, itemPath)));
        }

        return sections;
    }

    /// <summary>Finds which of several exclusive keys is given. An override beats the file's key.</summary>
    public string? OneOf(params string[] keys)
    {
        string[] given = Array.FindAll(keys, IsFromCommandLine);
        commandLineChose |= given.Length > 0;
        given = given.Length > 0 ? given : Array.FindAll(keys, Has);
        if (given.Length > 1)
        {
            Error(given[1], $"{path} has {MessageFormatting.List(given, "and")}, which exclude each other. Keep one.");
        }

        return given.Length > 0 ? given[0] : null;
    }

    /// <summary>Takes keys out of the scene without a warning, because the command line has replaced them.</summary>
    public void Drop(params string[] keys)
    {
        foreach (string key in keys)
        {
            node.Table!.Remove(key);
        }
    }

    /// <summary>Reports an error at a key, or at the table if the key is null, unless one was reported there.</summary>
    public void Error(string? key, string message)
    {
        Node? blamed = key is null ? node : node.Child(key);
        if (node.State != NodeState.Refused && blamed?.State != NodeState.Refused)
        {
            diagnostics.Error((blamed ?? node).Origin, message);
            if (key is not null)
            {
                (blamed ?? (node.Table![key] = new Node("", node.Origin))).State = NodeState.Refused;
            }
        }
    }

    public void Warn(string? key, string message) =>
        diagnostics.Warn(((key is null ? null : node.Child(key)) ?? node).Origin, message);

    public string PathOf(string key) => path.Length == 0 ? key : $"{path}.{key}";

    /// <summary>Warns of every key here and below that was written but that no reader had a use for.</summary>
    public void WarnOfUnreadKeys()
    {
        foreach ((string name, Node child) in node.Table!)
        {
            if (child.State == NodeState.Unread && (!commandLineChose || child.Origin.IsCommandLine))
            {
                Key key = schema.Find(name)!;
                string cure = key.Only is null ? "Remove it." : $"It applies only {key.Only}.";
                diagnostics.Warn(child.Origin, $"{PathOf(key.Name)} has no effect here. {cure}");
            }
        }

        children.ForEach(child => child.WarnOfUnreadKeys());
    }

    private Section Open(ValueSchema inner, Node? table, string innerPath)
    {
        if (node.State == NodeState.Refused || table is null or { State: NodeState.Refused })
        {
            table = Node.NewTable(node.Origin);
            table.State = NodeState.Refused;
        }

        var section = new Section((TableSchema)inner, table, innerPath, diagnostics, format);
        children.Add(section);
        return section;
    }
}

internal sealed record NamedSection(string Name, Section Section);
