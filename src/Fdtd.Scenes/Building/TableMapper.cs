using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Fdtd.Core;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Keys;
using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Building;

/// <summary>
/// Converts between a builder's objects and the tree of a scene file. Properties and enum members are matched to keys
/// and words by name, so a new key needs only its property.
/// </summary>
internal static class TableMapper
{
    /// <summary>Null if the table has no property for the key.</summary>
    public static PropertyInfo? PropertyOf(SceneTable table, string key) => table.GetType().GetProperty(
        WithoutUnderscores(key), BindingFlags.Public | BindingFlags.Instance | BindingFlags.IgnoreCase);

    /// <summary>The tree that a file with the same values gives, before it is checked.</summary>
    public static Node ToNode(object? value, ValueSchema? schema, string path) => value switch
    {
        null => throw new InputException($"{path} is null. Give it a value, or remove it."),
        SceneTable table => TableOf(table, (TableSchema)schema!, path),
        IDictionary named => TableOf(named, schema, path),
        List<double> and [double only] when schema is EitherSchema => new Node(only, default),
        List<int> and [int only] when schema is EitherSchema => new Node((double)only, default),
        IList list => ListOf([.. list.Cast<object?>()], schema, path),
        ITuple row => ListOf([.. Enumerable.Range(0, row.Length).Select(i => row[i])], schema, path),
        Enum choice => new Node(JsonNamingPolicy.SnakeCaseLower.ConvertName(choice.ToString()), default),
        int whole => new Node((double)whole, default),
        SceneValue any => new Node(any.Value, default),
        _ => new Node(value, default),
    };

    /// <summary>Sets a table's properties from a tree that has been checked.</summary>
    public static SceneTable Fill(SceneTable table, Node node)
    {
        foreach ((string key, Node child) in node.Table!)
        {
            PropertyInfo property = PropertyOf(table, key)!;
            property.SetValue(table, FromNode(child, property.PropertyType));
        }

        return table;
    }

    private static Node TableOf(SceneTable table, TableSchema schema, string path)
    {
        Node node = Node.NewTable(default);
        foreach (Key key in schema.Keys)
        {
            if (PropertyOf(table, key.Name)?.GetValue(table) is not { } value || value is ICollection { Count: 0 }
                && key.Schema is MapSchema or TableSchema or ListSchema { Item: TableSchema })
            {
                continue;
            }

            // An empty table says nothing, unless the checks must tell which of its keys are missing.
            Node child = ToNode(value, key.Schema, path.Length == 0 ? key.Name : $"{path}.{key.Name}");
            if (child.Table is not { Count: 0 } || ((TableSchema)key.Schema).Keys.Any(inner => inner.Required))
            {
                node.Table![key.Name] = child;
            }
        }

        return node;
    }

    private static Node TableOf(IDictionary named, ValueSchema? schema, string path)
    {
        Node node = Node.NewTable(default);
        foreach (string name in named.Keys)
        {
            string inner = $"{path}.{MessageFormatting.Excerpt(name)}";
            if (!node.Table!.TryAdd(name, ToNode(named[name], schema?.SchemaOf(name), inner)))
            {
                throw new InputException($"{inner} is given twice, since names ignore case. Keep one.");
            }
        }

        return node;
    }

    private static Node ListOf(object?[] items, ValueSchema? schema, string path) =>
        new(items.Select((item, i) => ToNode(item, schema?.SchemaOf("0"), $"{path}.{i}")).ToList(), default);

    private static object FromNode(Node node, Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type.IsAssignableTo(typeof(ITuple)))
        {
            return Activator.CreateInstance(type, [.. node.List!.Zip(type.GenericTypeArguments, FromNode)])!;
        }

        if (type.IsEnum)
        {
            return Enum.Parse(type, WithoutUnderscores((string)node.Value), ignoreCase: true);
        }

        if (type.IsPrimitive || type == typeof(string))
        {
            return type == typeof(int) ? (int)(double)node.Value : node.Value;
        }

        object made = type == typeof(SceneValue) ? new SceneValue(node.Value) : Activator.CreateInstance(type)!;
        switch (made)
        {
            case SceneTable table:
                return Fill(table, node);
            case IDictionary named:
                foreach ((string name, Node child) in node.Table!)
                {
                    named[name] = FromNode(child, type.GenericTypeArguments[1]);
                }

                break;
            case IList list:
                (node.List ?? [node]).ForEach(item => list.Add(FromNode(item, type.GenericTypeArguments[0])));
                break;
        }

        return made;
    }

    private static string WithoutUnderscores(string word) => word.Replace("_", "", StringComparison.Ordinal);
}
