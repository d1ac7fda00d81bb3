using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Running;

/// <summary>
/// What a folder says of its run: unfinished.json from the start, and run.json once every result is in place.
/// </summary>
/// <param name="Id">Ties checkpoints to the run that saved them.</param>
/// <param name="Identity">What was run.</param>
/// <param name="Files">The files that are ours to remove, from the run's folder.</param>
internal sealed record RunRecord(Guid Id, RunIdentity Identity, IReadOnlyList<string> Files)
{
    public const int Format = 1;
    public const string Finished = "run.json";
    public const string Unfinished = "unfinished.json";

    public static string ToolVersion { get; } =
        typeof(RunRecord).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>The built-in scene that the run began with; null for any other, and in a record of 1.0.0.</summary>
    public BuiltInScene? BuiltIn { get; init; }

    /// <summary>Null while the run is unfinished.</summary>
    public RunResult? Result { get; init; }

    /// <summary>The record that tells how the folder's run stands; null if it holds none.</summary>
    public static RunRecord? Find(string folder) => Read(folder, Finished) ?? Read(folder, Unfinished);

    /// <summary>Null if the folder has no record of that name.</summary>
    public static RunRecord? Read(string folder, string name) =>
        VersionedJson.Read(Path.Combine(folder, name), Format, "To replace the run, turn on overwriting.", json =>
        {
            string[] files = json.Texts("files");
            var identity = new RunIdentity(json.Need("scene").AsObject(), (string?)json["input_checksum"])
            {
                LaterDefaultPaths = json["later_defaults"] is null ? [] : json.Texts("later_defaults"),
            };
            files = files.All(StaysInside) ? files : throw new JsonException("A file lies outside the folder.");
            return new RunRecord(json.Get<Guid>("id"), identity, files)
            {
                BuiltIn = json["built_in"] is { } scene ? BuiltInScene.From(scene) : null,
                Result = name == Finished ? RunResult.From(json, folder) : null,
            };
        });

    /// <summary>The text of the file, with <paramref name="details"/> ahead of the long scene.</summary>
    public string Text(string status, JsonObject details)
    {
        var json = new JsonObject { ["format"] = Format, ["status"] = status, ["version"] = ToolVersion, ["id"] = Id };
        foreach ((string key, JsonNode? value) in details)
        {
            json[key] = value?.DeepClone();
        }

        json["files"] = VersionedJson.ArrayOf(Files);
        json["input_checksum"] = Identity.InputChecksum;
        json["scene"] = Identity.Scene.DeepClone();
        json["later_defaults"] = VersionedJson.ArrayOf(Identity.LaterDefaultPaths);
        json["built_in"] = BuiltIn?.ToJson();
        return VersionedJson.Text(json);
    }

    private static bool StaysInside(string name) =>
        !Path.IsPathRooted(name) && !name.Contains('\0') && !name.Split('/', '\\').Any(part => part is ".." or "");
}
