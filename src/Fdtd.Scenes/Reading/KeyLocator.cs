using Fdtd.Core.Description;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Reading;

/// <summary>Finds where the key of a finding was written, or failing that, the table that would hold it.</summary>
internal sealed class KeyLocator(Node root, string firstCompartment)
{
    public Origin OriginOf(string key)
    {
        // The first compartment's keys stand in [domain] and [grid].
        string prefix = $"levels.{firstCompartment}";
        if (key == prefix || key.StartsWith(prefix + ".", StringComparison.Ordinal))
        {
            string rest = key[prefix.Length..];
            key = (root.Child("grid")?.Child(rest.TrimStart('.')) is null ? "domain" : "grid") + rest;
        }

        Node node = root;
        foreach (string part in key.Split('.'))
        {
            if (node.Child(part) is not Node child)
            {
                break;
            }

            node = child;
        }

        return node.Origin;
    }

    public void Add(IEnumerable<Finding> findings, Diagnostics diagnostics)
    {
        foreach (Finding finding in findings)
        {
            if (finding.IsError)
            {
                diagnostics.Error(OriginOf(finding.Key), finding.Message);
            }
            else
            {
                diagnostics.Warn(OriginOf(finding.Key), finding.Message);
            }
        }
    }
}
