using System.Collections;
using System.Reflection;
using System.Text.RegularExpressions;
using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Building;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Reading.Keys;
using Fdtd.Tests;

namespace Fdtd.Scenes.Tests.Building;

public sealed class SceneBuilderTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public static TheoryData<string> BuiltInNames => [.. BuiltInScenes.Names];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_key_has_a_property_of_its_type_and_every_property_a_key() =>
        Assert.All(Mismatches(typeof(SceneBuilder), SceneKeys.Root, "scene"), Assert.Fail);

    [Fact]
    public void A_key_with_no_property_or_a_word_with_no_member_would_be_found()
    {
        var keys = new TableSchema(() =>
        [
            .. SoundKeys.Mic().Select(k => k.Name == "pattern" ? k with { Schema = new ChoiceSchema("omni") } : k),
            new Key("dummy", ValueSchemas.Flag, ""),
        ]);

        Assert.Equal(2, Mismatches(typeof(MicTable), keys, "mics").Count());
    }

    [Theory]
    [MemberData(nameof(BuiltInNames))]
    public void A_built_in_scene_comes_back_the_same_from_code_and_from_the_saved_text(string name)
    {
        // An empirical model skips the checks of the geometry, which are slow, but it plays only rotors.
        SceneBuilder builder = SceneBuilder.Load(name);
        builder.Model = builder.Sources is [] ? "wyld" : "fdtd";
        string expected = SceneFile.Load(name, [$"model={builder.Model}"]).Resolved().ToJsonString();

        Assert.Equal(expected, builder.Build().Resolved().ToJsonString());
        Assert.Equal(expected, SceneFile.Parse(builder.ToToml()).Resolved().ToJsonString());
    }

    [Fact]
    public void A_scene_in_code_is_written_as_one_would_by_hand()
    {
        SceneBuilder builder = Small();
        builder.Materials["my panel"] = new() { Absorption = [0.1] };
        builder.Walls.Add(new() { Rectangle = ((0.1, 0.1), (0.2, 0.3)), Material = "my panel" });
        builder.Speed.Add(new() { At = 0, To = "fast" });
        builder.Models["friesen"] = new() { ["images"] = false };

        Assert.Equal(
            """
            format = 2

            [domain]
            size = [2, 1.5]

            [materials."my panel"]
            absorption = 0.1

            [[walls]]
            rectangle = [[0.1, 0.1], [0.2, 0.3]]
            material = "my panel"

            [[rotors]]
            center = [0.8, 0.75]
            radius = 0.2

            [[speed]]
            at = 0
            to = "fast"

            [[mics]]
            position = [1.7, 0.75]
            pattern = "figure_of_eight"

            [models.friesen]
            images = false

            """,
            builder.ToToml());
        Assert.Equal(Boundary.Pml, builder.Build().Scene.Compartments[0].Boundary);
    }

    [Fact]
    public void Errors_and_warnings_are_those_of_the_file_without_its_line_numbers()
    {
        static string Bare(string message) => Regex.Replace(message, @"^scene:\d+:", "scene:", RegexOptions.Multiline);
        Action<SceneBuilder>[] mistakes =
        [
            scene => scene.Domain = new(),
            scene => scene.Rotors[0].Rpm = double.NaN,
            scene => scene.Rotors[0].Rpm = 100_000,
            scene => scene.Mics[0].Position = (5, 5),
            scene => scene.Mics[0].Pattern = (MicPattern)7,
            scene => scene.Input = new() { Tone = 440, Pulse = 440 },
            scene => scene.Walls.Add(new() { Center = (1, 1), Radius = 0.1, Material = "woood" }),
            scene => scene.Models["wyld"] = new() { ["nothing"] = 1 },
            scene => scene.Format = 99,
        ];
        foreach (Action<SceneBuilder> mistake in mistakes)
        {
            SceneBuilder wrong = Small();
            mistake(wrong);
            string ofFile = Assert.Throws<InputException>(() => SceneFile.Parse(wrong.ToToml())).Message;

            Assert.Equal(Bare(ofFile), Assert.Throws<InputException>(wrong.Build).Message, ignoreCase: true);
        }

        SceneBuilder doubtful = Small();
        (doubtful.Rotors[0].Rpm, doubtful.Rotors[0].SlowRpm) = (100, 30);
        Assert.Equal(Bare(SceneFile.Parse(doubtful.ToToml()).Warnings[0]), Assert.Single(doubtful.Build().Warnings));
    }

    [Fact]
    public void What_only_code_can_get_wrong_is_refused_by_name()
    {
        SceneBuilder builder = Small();
        builder.Materials = new() { ["wood"] = new(), ["Wood"] = new() };
        Assert.Contains("materials.Wood is given twice", Assert.Throws<InputException>(builder.Build).Message);

        builder = Small();
        builder.Walls.Add(null!);
        Assert.Contains("walls.0 is null", Assert.Throws<InputException>(builder.Build).Message);
    }

    [Fact]
    public void A_file_with_no_format_keeps_its_meaning_and_its_text_and_its_input_wherever_it_is_saved()
    {
        const string Title = "a \"b\"\\\n[c] é\t#";
        new AudioClip(8000, [0.5f, -0.5f]).Save(folder["takes/one.wav"]);
        SceneBuilder builder = SceneBuilder.Load(
            folder.Write("a.toml", Reading.Sample.Text + "[input]\nfile = 'takes\\one.wav'"));
        builder.Title = Title;

        foreach (string path in new[] { folder["b.toml"], folder["elsewhere/b.toml"] })
        {
            builder.Save(path);
            Scene saved = SceneFile.Load(path).Scene;

            Assert.Equal((Title, Boundary.Clayton), (saved.Title, saved.Compartments[0].Boundary));
            Assert.Equal(folder["takes/one.wav"], ((FileSignal)saved.Input.Signal).Path);
        }

        Assert.Contains("file = \"takes/one.wav\"", File.ReadAllText(folder["b.toml"]));
    }

    [Fact]
    public void A_scene_with_errors_is_not_saved()
    {
        string path = folder.Write("a.toml", "mine");

        Assert.Throws<InputException>(() => new SceneBuilder().Save(path));
        Assert.Equal("mine", File.ReadAllText(path));
    }

    private static SceneBuilder Small() => new()
    {
        Domain = { Size = (2, 1.5) },
        Rotors = [new() { Center = (0.8, 0.75), Radius = 0.2 }],
        Mics = [new() { Position = (1.7, 0.75), Pattern = MicPattern.FigureOfEight }],
    };

    /// <summary>Each way in which a type cannot hold what a schema allows, or holds more.</summary>
    private static IEnumerable<string> Mismatches(Type type, ValueSchema schema, string path)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        Type[] parts = type.GenericTypeArguments;
        IEnumerable<string> Unless(bool fits) => fits ? [] : [$"{path} must be {schema.Expected}, not {type.Name}."];
        return schema switch
        {
            TableSchema table when type.IsAssignableTo(typeof(SceneTable)) => TableMismatches(type, table, path),
            TableSchema table when type.IsAssignableTo(typeof(IDictionary)) =>
                table.Keys.SelectMany(key => Mismatches(parts[1], key.Schema, $"{path}.{key.Name}")),
            MapSchema map when type.IsAssignableTo(typeof(IDictionary)) => Mismatches(parts[1], map.Entry, path),
            ListSchema list when parts.Length > 0 => parts.SelectMany(part => Mismatches(part, list.Item, path)),
            TableSchema or MapSchema or ListSchema => Unless(false),
            _ when type == typeof(SceneValue) => [],
            EitherSchema => Unless(type == typeof(List<double>) || type == typeof(List<int>)),
            ChoiceSchema when type.IsEnum => Unless(schema.Schema()["enum"]!.AsArray().Select(word => $"{word}").Order()
                .SequenceEqual(Enum.GetValues(type).Cast<object>().Select(WordOf).Order())),
            _ => Unless(type == ((string?)schema.Schema()["type"] switch
            {
                "number" => typeof(double),
                "integer" => typeof(int),
                "boolean" => typeof(bool),
                _ => typeof(string),
            })),
        };
    }

    private static string WordOf(object member) => (string)TableMapper.ToNode(member, null, "").Value;

    private static IEnumerable<string> TableMismatches(Type type, TableSchema table, string path)
    {
        var instance = (SceneTable)Activator.CreateInstance(type)!;
        List<PropertyInfo> unused = [.. type.GetProperties()];
        List<string> found = [];
        foreach (Key key in table.Keys)
        {
            found.AddRange(TableMapper.PropertyOf(instance, key.Name) is { } property && unused.Remove(property)
                ? Mismatches(property.PropertyType, key.Schema, $"{path}.{key.Name}")
                : [$"{path}.{key.Name} cannot be set in code. Add a property for it to {type.Name}."]);
        }

        return [.. found, .. unused.Select(property => $"{type.Name}.{property.Name} is no key.")];
    }
}
