using System.Text.Json.Nodes;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Reading.Keys;

/// <summary>Any text. A setting needs no quotes, so there whatever was typed is text.</summary>
internal sealed class TextSchema(string expected = "text", int longest = 4096) : ValueSchema
{
    public override string Expected => expected;

    public override bool Fits(Node node) =>
        node.Value is string || node is { Origin.IsCommandLine: true, Spelling: { } };

    public override JsonObject Schema() => new() { ["type"] = "string", ["maxLength"] = longest };

    protected override void CheckContent(Node node, string path, Diagnostics diagnostics)
    {
        string text = node.Value as string ?? node.Spelling!;
        node.Value = text;
        if (text.Length > longest)
        {
            diagnostics.Error(node.Origin, $"{path} is longer than the limit of {longest} characters. Shorten it.");
            node.State = NodeState.Refused;
        }
    }

    protected override string Cure(Node node, string path) => node.Value is double or bool ? "Put it in quotes." : "";
}
