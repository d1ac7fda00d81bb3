using System.Globalization;
using System.Text.Json.Nodes;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Reading.Keys;

/// <summary>A finite number in a closed range. Integers serve as reals, and whole reals as integers.</summary>
internal sealed class NumberSchema(double min, double max, string unit = "", bool whole = false) : ValueSchema
{
    public override string Expected =>
        $"a {(whole ? "whole " : "")}number from {min.Show()} to {max.Show()} {unit}".TrimEnd();

    public override bool Fits(Node node) => node.Value is double;

    public override JsonObject Schema() =>
        new() { ["type"] = whole ? "integer" : "number", ["minimum"] = min, ["maximum"] = max };

    protected override void CheckContent(Node node, string path, Diagnostics diagnostics)
    {
        // Adding 0 turns -0 into 0, so that equal scenes are written alike.
        double number = (double)node.Value + 0.0;
        node.Value = number;
        if (!(number >= min && number <= max) || (whole && !double.IsInteger(number)))
        {
            Refuse(node, path, diagnostics);
        }
    }

    protected override string Cure(Node node, string path)
    {
        if (node.Value is not string text
            || !double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out _))
        {
            return node.HasDecimalComma ? SyntaxHints.DecimalComma : "";
        }

        return text.Contains(',') ? SyntaxHints.DecimalComma
            : node.Spelling == text ? "Write it like 0.5 or 2."
            : "Take the quotes away.";
    }
}
