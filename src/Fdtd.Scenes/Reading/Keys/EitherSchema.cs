using System.Text.Json.Nodes;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Reading.Keys;

/// <summary>One of two schemas of different types, such as a number or a list of numbers.</summary>
internal sealed class EitherSchema(ValueSchema first, ValueSchema second) : ValueSchema
{
    public override string Expected => $"{first.Expected}, or {second.Expected}";

    public override bool Fits(Node node) => first.Fits(node) || second.Fits(node);

    public override ValueSchema? SchemaOf(string part) => first.SchemaOf(part) ?? second.SchemaOf(part);

    public override JsonObject Schema() => new() { ["anyOf"] = new JsonArray(first.Schema(), second.Schema()) };

    protected override void CheckContent(Node node, string path, Diagnostics diagnostics) =>
        (first.Fits(node) ? first : second).Check(node, path, diagnostics);

    protected override string Cure(Node node, string path) =>
        node.Value is string text && text.Contains(',') ? SyntaxHints.DecimalComma : "";
}
