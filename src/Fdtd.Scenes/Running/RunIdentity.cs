using System.IO.Hashing;
using System.Text;
using System.Text.Json.Nodes;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Reading.Keys;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Running;

/// <summary>Everything that determines a run's samples. Files count by content, so a run can be moved.</summary>
/// <param name="Scene">The resolved scene.</param>
/// <param name="InputChecksum">
/// The checksum of the input file's bytes, and after it one such as ";walls.0.file=…" for each drawing and each
/// source's recording. It is null if the scene has no such file.
/// </param>
internal sealed record RunIdentity(JsonObject Scene, string? InputChecksum)
{
    private const int MaxValueLength = 40;

    /// <summary>The moves of a MIDI file are in the resolved scene, under speed.</summary>
    private static readonly string[] IgnoredKeys = ["title", "input.file", "midi"];

    private static readonly string[] TablesWithFiles = ["walls", "sources"];

    /// <summary>The paths in the scene that <see cref="LaterDefaults"/> found, which do not count.</summary>
    public IReadOnlyList<string> LaterDefaultPaths { get; init; } = [];

    /// <summary>The same for two runs if and only if there is no change between them.</summary>
    public string Checksum
    {
        get
        {
            string text = string.Join('\n', [InputChecksum, .. Leaves("", Counted()).Order(StringComparer.Ordinal)]);
            return Convert.ToHexStringLower(XxHash128.Hash(Encoding.UTF8.GetBytes(text)));
        }
    }

    public static RunIdentity Of(LoadedScene scene, string? inputChecksum)
    {
        JsonObject resolved = scene.Resolved();
        IEnumerable<string> files =
            from table in TablesWithFiles
            from entry in (resolved[table]?.AsArray() ?? []).Index()
            where entry.Item!["file"] is not null
            select $";{table}.{entry.Index}.file={FileChecksum.Of((string)entry.Item!["file"]!)}";
        return new(resolved, files.Aggregate(inputChecksum, (all, file) => all + file))
        {
            LaterDefaultPaths = LaterDefaults.Of(scene.Root, scene.Keys, SceneFile.FormatOf(scene.Root)),
        };
    }

    /// <summary>Each difference by name, such as "rotors.0.rpm was 400 and is now 440".</summary>
    public List<string> ChangesSince(RunIdentity earlier)
    {
        List<string> changes = [];
        Compare("", earlier.Counted(), Counted(), changes);
        (string[] now, string[] before) = ($"{InputChecksum}".Split(';'), $"{earlier.InputChecksum}".Split(';'));
        changes.AddRange(now[1..].Except(before).Select(file => $"{file.Split('=')[0]} is not the file that it was"));
        if (now[0] != before[0])
        {
            changes.Insert(0, Scene["input"]?["file"] is { } file
                ? $"the input {file} is not the recording that it was"
                : "the input is no longer a file");
        }

        return changes;
    }

    private static void Compare(string path, JsonNode? before, JsonNode? now, List<string> changes)
    {
        string prefix = path.Length == 0 ? "" : path + ".";
        if (IgnoredKeys.Contains(path) || JsonNode.DeepEquals(before, now))
        {
            return;
        }

        if (before is JsonObject or null && now is JsonObject or null)
        {
            foreach (string key in KeysOf(now).Union(KeysOf(before)))
            {
                Compare(prefix + key, before?[key], now?[key], changes);
            }
        }
        else if (before is JsonArray old && now is JsonArray list && old.Concat(list).All(item => item is JsonObject))
        {
            if (old.Count != list.Count)
            {
                changes.Add($"[[{path}]] had {old.Count} entries and now has {list.Count}");
                return;
            }

            for (int i = 0; i < list.Count; i++)
            {
                Compare(prefix + i, old[i], list[i], changes);
            }
        }
        else
        {
            (string was, string isNow) = (Show(before), Show(now));
            changes.Add(was.Length + isNow.Length > 2 * MaxValueLength
                ? $"{path} has changed"
                : $"{path} was {was} and is now {isNow}");
        }
    }

    private static IEnumerable<string> Leaves(string path, JsonNode? node) => node switch
    {
        _ when node is null || IgnoredKeys.Contains(path) => [],
        JsonObject table =>
            table.SelectMany(pair => Leaves(path.Length == 0 ? pair.Key : $"{path}.{pair.Key}", pair.Value)),
        _ => [$"{path}={node.ToJsonString()}"],
    };

    private static IEnumerable<string> KeysOf(JsonNode? table) => table?.AsObject().Select(pair => pair.Key) ?? [];

    private static string Show(JsonNode? value) => value?.ToJsonString() ?? "not set";

    private static JsonNode? Without(HashSet<string> paths, string prefix, JsonNode? node) => node switch
    {
        JsonObject table => new JsonObject(table
            .Where(pair => !paths.Contains(prefix + pair.Key))
            .Where(pair => pair.Key != "file" || !TablesWithFiles.Contains(prefix.Split('.')[0]))
            .Select(pair => KeyValuePair.Create(pair.Key, Without(paths, $"{prefix}{pair.Key}.", pair.Value)))),
        JsonArray list => new JsonArray([.. list.Select((item, i) => Without(paths, $"{prefix}{i}.", item))]),
        _ => node?.DeepClone(),
    };

    private JsonNode? Counted() => Without([.. LaterDefaultPaths], "", Scene);
}
