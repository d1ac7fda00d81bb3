using System.Text.Json.Nodes;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Batches;

/// <summary>One run of a batch.</summary>
/// <param name="Scene">The full path of a scene file, or the name of a built-in scene.</param>
/// <param name="Input">The full path of a recording that takes the place of the scene's input.</param>
/// <param name="Swept">The value of each swept key.</param>
internal sealed record BatchJob(string Scene, string? Input, IReadOnlyList<KeyValuePair<string, string>> Swept)
{
    /// <summary>The name of its folder within the batch's.</summary>
    public string Name { get; init; } = "";

    /// <summary>Of the scene and input as they were when the batch was planned.</summary>
    public string Checksum { get; init; } = "";

    /// <summary>The Slurm array task that runs it; null if none does.</summary>
    public int? Task { get; init; }

    public static BatchJob From(JsonNode? json) =>
        new(
            json.Get<string>("scene"),
            (string?)json!["input"],
            [.. json.Need("swept").AsObject().Select(pair =>
                KeyValuePair.Create(pair.Key, json["swept"].Get<string>(pair.Key)))])
        {
            Name = json.Get<string>("name") is var name && JobNames.IsSafe(name) ? name : throw new FormatException(),
            Checksum = json.Get<string>("checksum"),
            Task = (int?)json["task"],
        };

    public JsonObject ToJson() => new()
    {
        ["name"] = Name,
        ["scene"] = Scene,
        ["input"] = Input,
        ["swept"] = new JsonObject(Swept.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value))),
        ["checksum"] = Checksum,
        ["task"] = Task,
    };
}
