using System.Text.Json.Nodes;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Reading.Keys;

/// <summary>A table with known keys, which are set up only once a scene uses the table.</summary>
internal sealed class TableSchema(Func<Key[]> define) : ValueSchema
{
    public IReadOnlyList<Key> Keys => field ??= define();

    public override string Expected => "a table";

    public Key? Find(string name)
    {
        foreach (Key key in Keys)
        {
            if (key.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return key;
            }
        }

        return null;
    }

    public override bool Fits(Node node) => node.Table is not null;

    public override ValueSchema? SchemaOf(string part) => Find(part)?.Schema;

    public override JsonObject Schema()
    {
        var properties = new JsonObject();
        foreach (Key key in Keys)
        {
            JsonObject property = key.Schema.Schema();
            string only = key.Only is null ? "" : $" Only {key.Only}.";
            string defaults = key.DefaultsByFormat is { } both ? $" The default is {both}." : "";
            property.Insert(0, "description", key.Description + only + defaults);
            if (key is { Default: not null, Format2Default: null })
            {
                property["default"] = ResolvedJson.Scalar(key.Default);
            }

            properties[key.Name] = property;
        }

        var schema = new JsonObject { ["type"] = "object", ["additionalProperties"] = false };
        if (Keys.Any(key => key.Required))
        {
            schema["required"] = new JsonArray([.. Keys.Where(k => k.Required).Select(k => JsonValue.Create(k.Name))]);
        }

        schema["properties"] = properties;
        return schema;
    }

    public string UnknownKey(string path, string name)
    {
        string problem = $"unknown key {MessageFormatting.Quote(name)}{(path.Length == 0 ? "" : " in " + path)}.";
        string[] names = [.. Keys.Select(key => key.Name)];
        if (MessageFormatting.Nearest(name, names) is string nearest)
        {
            return $"{problem} Did you mean \"{nearest}\"?";
        }

        if (path.Length > 0 && SceneKeys.Root.Find(name) is { Schema: not (TableSchema or ListSchema or MapSchema) })
        {
            return $"{problem} It belongs at the top of the file, before the first [table].";
        }

        // A short word such as "from" or "file" is more likely a guess than another table's key in the wrong place.
        const int MaxGuessLength = 4;
        string[] homes = [.. SceneKeys.Root.Keys.Select(key => HeaderIfHolding(key, name)).OfType<string>()];
        string known = $"The keys here are {MessageFormatting.List(names, "and")}.";
        return homes.Length > 0 && name.Length > MaxGuessLength
            ? $"{problem} {known} A key of that name belongs in {MessageFormatting.List(homes)}."
            : $"{problem} {known}";
    }

    protected override void CheckContent(Node node, string path, Diagnostics diagnostics)
    {
        HashSet<string> misspelt = [];
        foreach ((string name, Node child) in node.Table!)
        {
            if (Find(name) is Key key)
            {
                key.Schema.Check(child, Join(path, key.Name), diagnostics);
                continue;
            }

            diagnostics.Error(child.Origin, UnknownKey(path, name));
            child.State = NodeState.Refused;
            misspelt.Add(MessageFormatting.Nearest(name, Keys.Select(k => k.Name)) ?? "");
        }

        // A placeholder, marked as refused, keeps a misspelt or missing key from causing a second error.
        foreach (Key key in Keys)
        {
            if (node.Child(key.Name) is null && (key.Required || misspelt.Contains(key.Name)))
            {
                node.Table[key.Name] = new Node("", node.Origin) { State = NodeState.Refused };
                if (!misspelt.Contains(key.Name))
                {
                    diagnostics.Error(node.Origin, $"{Join(path, key.Name)} is missing. Add {Example(key)}.");
                }
            }
        }
    }

    protected override string Cure(Node node, string path) =>
        node.List is null ? "" : "Write its header with single brackets: [...].";

    private static string Example(Key key) => key.Schema switch
    {
        TableSchema => $"the table [{key.Name}]",
        ListSchema { Item: TableSchema } => $"at least one [[{key.Name}]]",
        _ => $"it as {key.Schema.Expected}",
    };

    private static string? HeaderIfHolding(Key table, string name) => table.Schema switch
    {
        TableSchema schema when schema.Find(name) is not null => $"[{table.Name}]",
        ListSchema { Item: TableSchema schema } when schema.Find(name) is not null => $"[[{table.Name}]]",
        MapSchema { Entry: TableSchema schema } when schema.Find(name) is not null => $"[{table.Name}.NAME]",
        _ => null,
    };
}
