using System.Text.Json.Nodes;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Reading.Keys;

/// <summary>The JSON Schema of scene files, with which editors complete and explain the keys.</summary>
internal static class SceneSchema
{
    public static string Text()
    {
        JsonObject schema = SceneKeys.Root.Schema();

        // Draft 7 is the newest that the TOML language servers read in full.
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", $"AcousticFdtd scene, formats 1 to {SceneKeys.Format}");
        return VersionedJson.Text(schema);
    }
}
