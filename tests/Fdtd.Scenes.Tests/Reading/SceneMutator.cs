using System.Text;
using System.Text.Json.Nodes;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Reading.Keys;

namespace Fdtd.Scenes.Tests.Reading;

/// <summary>Seeded damage for scenes: to their bytes, to their lines, and to their keys.</summary>
internal sealed class SceneMutator(int seed)
{
    private static readonly string[] Values =
    [
        "0", "-0.0", "1", "-1", "2", "3", "0.5", "0.01", "1e-9", "1e-300", "1e308", "1e999", "nan", "inf", "-inf",
        "90", "360", "10000", "86400", "9223372036854775807", "99999999999999999999", "0x7f", "0b1", "1_0", "true",
        "false", "''", "'a'", "'drum'", "'horn'", "'left'", "'felt'", "'C4 E4'", "'\\'", "\"\\u0000\"", "\"\\uD800\"",
        "'.'", "1979-05-27", "07:32:00", "[]", "[[]]", "[1]", "[0, 0]", "[1, 1]", "[0.5, 0.5]", "[1,5]",
        "[-10000, 10000]", "['C4']", "[{}]", "[[0, 0], [0, 0]]", "[[0, 0], [1, 1]]",
        "[[0.1, 0.1], [0.1, 0.3], [0.1, 0.1]]", "[[-10000, 0], [10000, 0.1]]", "{}", "{ a = 1 }",
        "{ count = 2, width = 0.01 }", "[{ left = 1 }]", "default",
    ];

    private static readonly string[] Tokens =
    [
        "[", "]", "[[", "]]", "{", "}", "=", ",", ".", "\"", "'", "\"\"\"", "'''", "\\", "#", "\n", "\r", " ", "\t",
        "-", "+", "\uFEFF", "\u201C", "\u00E9", "\U0001F3B9", "\\u", "\\U00110000", "\\x", "e", "_", ":", "T",
    ];

    private static readonly string[] Texts =
        [Sample.Text, .. BuiltInScenes.Names.Select(name => BuiltInScenes.Text(name)!)];

    private readonly Random random = new(seed);

    public string Scene() => Pick(Texts);

    /// <summary>A scene with lines lost, doubled or moved, values replaced and stray characters added.</summary>
    public byte[] File()
    {
        List<string> lines = [.. Scene().Split('\n').Where(line => line.Length > 0 && line[0] != '#')];
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int at = random.Next(lines.Count);
            string line = lines[at];
            lines[at] = random.Next(6) switch
            {
                0 => "",
                1 => line + "\n" + Pick(Scene().Split('\n')),
                2 => line.Insert(random.Next(line.Length + 1), Pick(Tokens)),
                3 => line[..random.Next(line.Length + 1)],
                _ => $"{line.Split('=')[0]}= {Pick(Values)}",
            };
        }

        byte[] bytes = (random.Next(10) == 0 ? Encoding.Unicode : Encoding.UTF8).GetBytes(string.Join('\n', lines));
        return random.Next(5) == 0 ? Damage(bytes) : bytes;
    }

    public byte[] Damage(byte[] original)
    {
        List<byte> bytes = [.. original];
        for (int edits = random.Next(1, 5); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = random.Next(bytes.Count);
            byte value = random.Next(2) == 0 ? (byte)random.Next(256) : Pick<byte>([0, 0x7F, 0x80, 0xF0, 0xFF]);
            int kind = random.Next(6);
            bytes.RemoveRange(at, kind == 0 ? 0 : 1);
            bytes.InsertRange(at, kind == 1 ? [] : [value]);
        }

        return [.. bytes];
    }

    /// <summary>
    /// A setting for any key of the schema, with a value that is valid for it about half of the time.
    /// </summary>
    public string Setting()
    {
        List<string> path = [];
        ValueSchema schema = SceneKeys.Root;
        while (path.Count == 0
            || (schema is TableSchema or MapSchema or ListSchema { Item: TableSchema } && random.Next(20) > 0))
        {
            path.Add(schema switch
            {
                TableSchema table => Pick(table.Keys).Name,
                MapSchema => Pick(["drum", "wood", "stereo", "new"]),
                _ => Pick(["0", "0", "0", "1", "2"]),
            });
            schema = schema.SchemaOf(path[^1])!;
        }

        bool isValid = schema is not TableSchema && random.Next(2) == 0;
        return $"{string.Join('.', path)}={(isValid ? TomlText.Value(Instance(schema.Schema())) : Pick(Values))}";
    }

    public T Pick<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

    private JsonNode Instance(JsonNode schema) => (string?)schema["type"] switch
    {
        null => Instance(schema["anyOf"]![random.Next(2)]!),
        "boolean" => random.Next(2) == 0,
        "string" =>
            schema["enum"] is JsonArray words ? words[random.Next(words.Count)]!.DeepClone() : Pick(["drum", "A4"]),
        "array" => new JsonArray(
            [.. Enumerable.Range(0, Math.Max(2, (int)schema["minItems"]!)).Select(_ => Instance(schema["items"]!))]),
        "object" => new JsonObject(),
        _ => Math.Clamp(
            Pick([-1e9, 0, 0.02, 0.3, 1, 4, 50, 1000, 1e9]), (double)schema["minimum"]!, (double)schema["maximum"]!),
    };
}
