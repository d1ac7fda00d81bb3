using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fdtd.Core;

namespace Fdtd.Scenes.Storage;

/// <summary>The JSON files that we write and read back. Each is an object whose <c>format</c> is its version.</summary>
internal static class VersionedJson
{
    private const long MaxBytes = 256_000_000;

    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>For a file or a terminal. It is not safe inside a page.</summary>
    public static string Text(JsonObject json) => json.ToJsonString(Readable) + "\n";

    public static JsonArray ArrayOf(IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode)text)];

    public static T Get<T>(this JsonNode? json, string key) => Need(json, key).GetValue<T>();

    public static JsonNode Need(this JsonNode? json, string key) =>
        json?[key] ?? throw new JsonException($"It has no '{key}'.");

    public static string[] Texts(this JsonNode? json, string key) =>
        [.. Need(json, key).AsArray().Select(item => item?.GetValue<string>() ?? throw new JsonException(key))];

    /// <summary>Gives what <paramref name="convert"/> makes of the file; null if there is none.</summary>
    /// <exception cref="InputException">
    /// It is damaged, of another kind, or newer. The message ends with the cure.
    /// </exception>
    public static T? Read<T>(string path, int newestFormat, string cure, Func<JsonObject, T> convert)
        where T : class
    {
        var file = new FileInfo(path);
        if (!file.Exists)
        {
            return null;
        }

        try
        {
            JsonNode? json = file.Length <= MaxBytes ? Parse(File.ReadAllText(path)) : null;
            int format = json.Get<int>("format");
            return format <= newestFormat
                ? convert(json!.AsObject())
                : throw new InputException(
                    $"{path} has format {format}, and this version reads up to {newestFormat}. "
                    + $"Use a newer version. {cure}");
        }
        catch (Exception failure)
            when (failure is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new InputException($"{path} is damaged, or was not written by fdtd. {cure}", failure);
        }
    }

    /// <summary>Nodes are read lazily. Writing them out meets a broken escape now, and not at some later use.</summary>
    private static JsonNode? Parse(string text)
    {
        JsonNode? json = JsonNode.Parse(text, documentOptions: new() { AllowDuplicateProperties = false });
        using var writer = new Utf8JsonWriter(Stream.Null);
        json?.WriteTo(writer);
        return json;
    }
}
