using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Running;

/// <summary>A run's record: unfinished.json from the start, and run.json once every result is in place.</summary>
/// <param name="Id">Ties checkpoints to the run that saved them.</param>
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

    /// <summary>The processor that timing chose for each size of grid; null if there was no choice.</summary>
    public IReadOnlyDictionary<string, string>? Processors { get; init; }

    /// <summary>Null while the run is unfinished.</summary>
    public RunResult? Result { get; init; }

    /// <summary>The record that tells how the folder's run stands; null if it holds none.</summary>
    public static RunRecord? Find(string folder) => Read(folder, Finished) ?? Read(folder, Unfinished);

    /// <summary>Null if the folder has no record of that name.</summary>
    public static RunRecord? Read(string folder, string name) =>
        VersionedJson.Read(Path.Combine(folder, name), Format, "To replace the run, turn on overwriting.", json =>
        {
            RunJson run = json.As<RunJson>(RunJsonContext.Default);
            var identity = new RunIdentity(run.Scene, run.InputChecksum)
            {
                LaterDefaultPaths = run.LaterDefaults?.NoNulls() ?? [],
            };
            return !run.Files.NoNulls().All(StaysInside)
                ? throw new JsonException("A file lies outside the folder.")
                : new RunRecord(run.Id, identity, run.Files)
                {
                    BuiltIn = run.BuiltIn,
                    Processors = run.Processors,
                    Result = name == Finished
                        ? RunResult.From(json.As<RunReport>(RunJsonContext.Default), run.Files, folder)
                        : null,
                };
        });

    /// <summary>The text of the file, with <paramref name="details"/> ahead of the long scene.</summary>
    public string Text<TDetails>(string status, TDetails details)
    {
        var run = new RunJson(
            Format, status, ToolVersion, Id, Files, Identity.InputChecksum, Identity.Scene, Identity.LaterDefaultPaths,
            BuiltIn, Processors);
        JsonObject json = VersionedJson.ToObject(run, RunJsonContext.Default);
        foreach ((string key, JsonNode? value) in VersionedJson.ToObject(details, RunJsonContext.Default))
        {
            json.Insert(json.IndexOf("files"), key, value?.DeepClone());
        }

        return VersionedJson.Text(json);
    }

    private static bool StaysInside(string name) =>
        !Path.IsPathRooted(name) && !name.Contains('\0') && !name.Split('/', '\\').Any(part => part is ".." or "");
}

/// <summary>The keys that run.json and unfinished.json share. Those with a default came after version 1.0.0.</summary>
internal sealed record RunJson(
    int Format, string Status, string Version, Guid Id, IReadOnlyList<string> Files, string? InputChecksum,
    JsonObject Scene, IReadOnlyList<string>? LaterDefaults = null, BuiltInScene? BuiltIn = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    IReadOnlyDictionary<string, string>? Processors = null);

[JsonSerializable(typeof(RunJson))]
[JsonSerializable(typeof(RunReport))]
[JsonSerializable(typeof(FailureReport))]
internal sealed partial class RunJsonContext : JsonSerializerContext;
