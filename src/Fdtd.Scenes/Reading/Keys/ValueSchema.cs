using System.Text.Json.Nodes;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Reading.Keys;

/// <summary>What a key may hold. A schema checks a value, and describes itself to people and to editors.</summary>
internal abstract class ValueSchema
{
    /// <summary>Completes "must be ...".</summary>
    public abstract string Expected { get; }

    /// <summary>Whether the value is of the right type, whatever its range.</summary>
    public abstract bool Fits(Node node);

    public abstract JsonObject Schema();

    /// <summary>The schema of a part of a table or list; null if it has no such part.</summary>
    public virtual ValueSchema? SchemaOf(string part) => null;

    /// <summary>Reports an invalid value and marks it as refused, or normalises the spelling of a valid one.</summary>
    public void Check(Node node, string path, Diagnostics diagnostics)
    {
        if (Fits(node))
        {
            CheckContent(node, path, diagnostics);
        }
        else
        {
            Refuse(node, path, diagnostics, Cure(node, path));
        }
    }

    protected abstract void CheckContent(Node node, string path, Diagnostics diagnostics);

    /// <summary>What to do about a value of the wrong type, where its likely cause is known.</summary>
    protected virtual string Cure(Node node, string path) => "";

    protected void Refuse(Node node, string path, Diagnostics diagnostics, string cure = "")
    {
        diagnostics.Error(node.Origin, $"{path} must be {Expected}, not {node.Describe()}. {cure}".TrimEnd());
        node.State = NodeState.Refused;
    }

    protected static string Join(string path, string name) =>
        path.Length == 0 ? MessageFormatting.Excerpt(name) : $"{path}.{MessageFormatting.Excerpt(name)}";
}
