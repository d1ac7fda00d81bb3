using System.Text.Json.Nodes;
using Fdtd.Core.Description;
using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Reading.Keys;

/// <summary>The keys that the readers took or filled in, as JSON in the order of the table of keys.</summary>
internal static class ResolvedJson
{
    public static JsonNode Of(Node node, ValueSchema? schema)
    {
        if (node.List is List<Node> list)
        {
            return new JsonArray([.. list.Select(item => Of(item, schema?.SchemaOf("0")))]);
        }

        if (node.Table is null)
        {
            return Scalar(node.Value);
        }

        var json = new JsonObject();
        foreach (string name in schema is TableSchema table ? table.Keys.Select(key => key.Name) : node.Table.Keys)
        {
            if (node.Child(name) is Node child && (schema is not TableSchema || child.State != NodeState.Unread))
            {
                json[name] = Of(child, schema?.SchemaOf(name));
            }
        }

        return json;
    }

    public static JsonNode Of(SpeedChange change)
    {
        var json = new JsonObject
        {
            ["at"] = change.AtSeconds,
            ["to"] = Scalar(change.Rpm ?? (object)change.To.ToString().ToLowerInvariant()),
        };
        if (change.Rotor is int rotor)
        {
            json["rotor"] = (double)rotor;
        }

        return json;
    }

    public static JsonNode Scalar(object value) => value switch
    {
        double number => JsonValue.Create(number),
        bool flag => JsonValue.Create(flag),
        _ => JsonValue.Create((string)value),
    };
}
