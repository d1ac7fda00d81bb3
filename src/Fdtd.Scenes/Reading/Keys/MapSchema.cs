using System.Text.Json.Nodes;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Reading.Keys;

/// <summary>A table whose names the user chooses, such as [materials.NAME].</summary>
internal sealed class MapSchema(ValueSchema entry, int max, string expected) : ValueSchema
{
    public ValueSchema Entry => entry;

    public override string Expected => expected;

    public override bool Fits(Node node) => node.Table is not null;

    public override ValueSchema? SchemaOf(string part) => entry;

    public override JsonObject Schema() =>
        new() { ["type"] = "object", ["additionalProperties"] = entry.Schema(), ["maxProperties"] = max };

    protected override void CheckContent(Node node, string path, Diagnostics diagnostics)
    {
        if (node.Table!.Count > max)
        {
            diagnostics.Error(
                node.Origin, $"{path} has {node.Table.Count} entries, and the limit is {max}. Use fewer.");
            node.State = NodeState.Refused;
            return;
        }

        foreach ((string name, Node child) in node.Table)
        {
            if (entry is TableSchema && child.Table is null)
            {
                diagnostics.Error(
                    child.Origin, $"{Join(path, name)} must be a table. Start each entry with [{path}.NAME].");
                child.State = NodeState.Refused;
            }
            else
            {
                entry.Check(child, Join(path, name), diagnostics);
            }
        }
    }
}
