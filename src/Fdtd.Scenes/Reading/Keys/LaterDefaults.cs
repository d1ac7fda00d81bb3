using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Reading.Keys;

/// <summary>Finds the keys of a resolved scene that came after the first release and stand at their defaults.</summary>
/// <remarks>
/// A new key's default keeps what scenes of that format meant before it. So such a key is no part of a run's identity,
/// and the identity of a scene is the same in every version.
/// </remarks>
internal static class LaterDefaults
{
    /// <summary>Their dotted paths, such as <c>walls.3.rotor</c>.</summary>
    public static List<string> Of(Node root, TableSchema keys, int format)
    {
        List<string> found = [];
        Search(root, keys, "", "");
        return found;

        void Search(Node node, ValueSchema? form, string path, string keyPath)
        {
            if (form is ListSchema { Item: TableSchema item })
            {
                foreach ((int index, Node entry) in node.List!.Index())
                {
                    Search(entry, item, $"{path}{index}.", keyPath);
                }
            }

            foreach ((string name, Node child) in node.Table ?? [])
            {
                if (form is not TableSchema table)
                {
                    Search(child, form?.SchemaOf(name), $"{path}{name}.", keyPath);
                }
                else if (child.State != NodeState.Unread && table.Find(name) is { } key)
                {
                    bool isDefault = child.State == NodeState.Default || child.Value.Equals(key.DefaultIn(format));
                    if (isDefault && !FirstRelease.Keys.ContainsKey(keyPath + key.Name))
                    {
                        found.Add(path + key.Name);
                    }
                    else
                    {
                        Search(child, key.Schema, $"{path}{key.Name}.", $"{keyPath}{key.Name}.");
                    }
                }
            }
        }
    }
}
