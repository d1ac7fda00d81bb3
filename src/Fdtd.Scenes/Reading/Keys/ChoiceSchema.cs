using System.Text.Json.Nodes;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Reading.Keys;

/// <summary>One of a few words. Case does not matter, and a hyphen or a space serves as an underscore.</summary>
internal sealed class ChoiceSchema(params string[] choices) : ValueSchema
{
    public override string Expected => MessageFormatting.List(choices.Select(MessageFormatting.Quote));

    public override bool Fits(Node node) => node.Value is string;

    public override JsonObject Schema() =>
        new() { ["type"] = "string", ["enum"] = new JsonArray([.. choices.Select(c => JsonValue.Create(c))]) };

    protected override void CheckContent(Node node, string path, Diagnostics diagnostics)
    {
        string typed = (string)node.Value;
        foreach (string choice in choices)
        {
            if (Plain(choice).Equals(Plain(typed), StringComparison.OrdinalIgnoreCase))
            {
                node.Value = choice;
                return;
            }
        }

        Refuse(node, path, diagnostics, MessageFormatting.Nearest(
            typed, choices) is string near ? $"Did you mean \"{near}\"?" : "");
    }

    private static string Plain(string word) => word.Trim().Replace('-', '_').Replace(' ', '_');
}
