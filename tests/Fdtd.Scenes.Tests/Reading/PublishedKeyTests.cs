using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Reading.Keys;
using Fdtd.Tests;

namespace Fdtd.Scenes.Tests.Reading;

/// <summary>Keeps the published schema and the reference in step with the table of keys.</summary>
public class PublishedKeyTests
{
    [Fact]
    public void The_published_schema_is_the_one_that_the_tool_prints() => Assert.True(
        File.ReadAllText(Checkout.PathOf("scenes/scene.schema.json")) == SceneSchema.Text(),
        "The keys have changed. Run: fdtd schema > scenes/scene.schema.json");

    [Fact]
    public void The_reference_ends_with_the_table_of_keys()
    {
        string page = File.ReadAllText(Checkout.PathOf("docs/scene-reference.md"));
        string expected = page[..page.IndexOf("## Keys\n", StringComparison.Ordinal)] + KeyReference.Markdown();
        if (page != expected)
        {
            string fresh = Path.Combine(AppContext.BaseDirectory, "scene-reference.md");
            File.WriteAllText(fresh, expected);
            Assert.Fail($"The keys have changed. Run: cp {fresh} docs/");
        }
    }

    [Fact]
    public void The_schema_states_types_ranges_defaults_and_what_is_required()
    {
        JsonNode schema = JsonNode.Parse(SceneSchema.Text())!;
        JsonNode rotor = schema["properties"]!["rotors"]!["items"]!;

        Assert.Equal("""["domain","mics"]""", schema["required"]!.ToJsonString());
        Assert.False((bool)rotor["additionalProperties"]!);
        Assert.Equal("""["ccw","cw"]""", rotor["properties"]!["direction"]!["enum"]!.ToJsonString());
        Assert.Equal("ccw", (string?)rotor["properties"]!["direction"]!["default"]);
        Assert.Equal(0, (double)rotor["properties"]!["radius"]!["minimum"]!);
    }

    [Theory]
    [InlineData("docs/scene-reference.md")]
    [InlineData("docs/tutorial.md")]
    public void Every_whole_scene_in_the_manual_loads_with_no_warning(string page)
    {
        MatchCollection scenes = Regex.Matches(
            File.ReadAllText(Checkout.PathOf(page)), "```toml\n(format = [12].*?)```", RegexOptions.Singleline);

        Assert.NotEmpty(scenes);
        Assert.All(scenes, scene => Assert.Empty(SceneFile.Parse(scene.Groups[1].Value).Warnings));
    }
}
