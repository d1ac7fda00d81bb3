using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Keys;
using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Reading;

/// <summary>Applies settings such as <c>rotors.0.rpm=400</c> to the tree of a scene file.</summary>
internal static class TreeEditor
{
    /// <summary>The value that takes a key out of the scene.</summary>
    private const string Removal = "default";

    public static void Apply(Node root, string setting, Diagnostics diagnostics)
    {
        var origin = new Origin(0, "given setting " + setting);
        string[] sides = setting.Split('=', 2, StringSplitOptions.TrimEntries);
        string[] path = sides[0].Replace("]", "", StringComparison.Ordinal).Split('.', '[');
        if (sides is not [_, { Length: > 0 } value] || path.Contains("") || path.Length > SceneLimits.Nesting)
        {
            diagnostics.Error(origin, "a setting is KEY=VALUE, such as rotors.0.rpm=400 or domain.boundary=pml.");
            return;
        }

        Put(root, path, value == Removal ? null : TomlTree.ParseValue(value, origin), origin, diagnostics);
    }

    /// <summary>Sets the value at a path, creating any missing tables. A null value removes the key.</summary>
    public static void Put(Node root, string[] path, Node? value, Origin origin, Diagnostics diagnostics)
    {
        Node parent = root;
        ValueSchema? schema = SceneKeys.Root;
        for (int i = 0; i < path.Length; i++)
        {
            string name = path[i];
            string above = MessageFormatting.Excerpt(string.Join('.', path, 0, i));
            bool isLast = i == path.Length - 1;
            ValueSchema? inner = schema?.SchemaOf(name);
            if (value is null && inner is null && parent.Child(name) is null && schema is TableSchema known)
            {
                diagnostics.Error(origin, known.UnknownKey(above, name));
                return;
            }

            Node? Replacement(Node? old) => isLast ? value : old ?? Container(inner, origin);

            Node? next;
            if (parent.List is List<Node> list)
            {
                int index = IndexIn(list, name);
                if (index < 0 || index > list.Count || (index == list.Count && value is null))
                {
                    string range = list.Count == 0 ? "It is empty" : $"Its entries are 0 to {list.Count - 1}";
                    diagnostics.Error(
                        origin,
                        $"{above} has no entry {MessageFormatting.Quote(name)}. {range}; write {above}.0 and so on.");
                    return;
                }

                next = Replacement(index < list.Count ? list[index] : null);
                list.RemoveRange(index, index < list.Count ? 1 : 0);
                list.InsertRange(index, next is null ? [] : [next]);
            }
            else if (parent.Table is null)
            {
                diagnostics.Error(
                    origin, $"{above} is {parent.Describe()}, which has no part {MessageFormatting.Quote(name)}.");
                return;
            }
            else if (value is null && (isLast || parent.Child(name) is null))
            {
                parent.Table.Remove(name);
                return;
            }
            else
            {
                parent.Table[name] = (next = Replacement(parent.Child(name)))!;
            }

            (parent, schema) = (next!, inner);
        }
    }

    private static Node Container(ValueSchema? schema, Origin origin) =>
        schema is ListSchema ? new Node(new List<Node>(), origin) : Node.NewTable(origin);

    /// <summary>An entry goes by its index or by its name. The index after the last one adds an entry.</summary>
    private static int IndexIn(List<Node> list, string name) => Node.IsIndex(name, out int index)
        ? index
        : list.FindIndex(n => name.Equals(n.Child("name")?.Value as string, StringComparison.OrdinalIgnoreCase));
}
