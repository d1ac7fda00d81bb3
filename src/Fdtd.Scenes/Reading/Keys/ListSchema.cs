using System.Text.Json.Nodes;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Reading.Keys;

/// <summary>A list whose items have one schema. A point is a list of exactly two numbers.</summary>
internal sealed class ListSchema(ValueSchema item, int min, int max, string expected) : ValueSchema
{
    public ValueSchema Item => item;

    public override string Expected => expected;

    public override bool Fits(Node node) => node.List is not null;

    public override ValueSchema? SchemaOf(string part) => item;

    public override JsonObject Schema() =>
        new() { ["type"] = "array", ["items"] = item.Schema(), ["minItems"] = min, ["maxItems"] = max };

    protected override void CheckContent(Node node, string path, Diagnostics diagnostics)
    {
        List<Node> items = node.List!;
        if (item is NumberSchema && node.HasDecimalComma && !(min == max && items.Count == max))
        {
            diagnostics.Error(
                node.Origin,
                $"{path} seems to hold decimal commas. {SyntaxHints.DecimalComma} Between whole numbers, put a space "
                + "after the comma.");
            node.State = NodeState.Refused;
        }
        else if (min < max && items.Count > max)
        {
            diagnostics.Error(node.Origin, $"{path} has {items.Count} entries, and the limit is {max}. Use fewer.");
            node.State = NodeState.Refused;
        }
        else if (items.Count < min || items.Count > max)
        {
            bool isDoubled = item is NumberSchema && items.Count > max && items.Count <= 2 * max
                && items.TrueForAll(n => n.Value is double number && double.IsInteger(number));
            Refuse(node, path, diagnostics, isDoubled ? SyntaxHints.DecimalComma : "");
        }
        else
        {
            for (int i = 0; i < items.Count; i++)
            {
                item.Check(items[i], $"{path}.{i}", diagnostics);

                // The other tables of a list are still read, for their own errors; a list of values is all or nothing.
                if (items[i].State == NodeState.Refused && item is not TableSchema)
                {
                    node.State = NodeState.Refused;
                }
            }
        }
    }

    protected override string Cure(Node node, string path) =>
        item is TableSchema && node.Table is not null ? "Write its header with double brackets: [[...]]." : "";
}
