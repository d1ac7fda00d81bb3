using System.Text.Json.Nodes;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Reading.Keys;

/// <summary>True or false; as text too, in any case.</summary>
internal sealed class FlagSchema : ValueSchema
{
    public override string Expected => "true or false";

    public override bool Fits(Node node) => node.Value is bool || bool.TryParse(node.Value as string, out _);

    public override JsonObject Schema() => new() { ["type"] = "boolean" };

    protected override void CheckContent(Node node, string path, Diagnostics diagnostics) =>
        node.Value = node.Value is string text ? bool.Parse(text) : node.Value;
}
