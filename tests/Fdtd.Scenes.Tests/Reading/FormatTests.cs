using Fdtd.Core.Description;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Reading.Keys;

namespace Fdtd.Scenes.Tests.Reading;

public class FormatTests
{
    [Theory]
    [InlineData("", "Clayton")]
    [InlineData("format = 1\n", "Clayton")]
    [InlineData("format = 2\n", "Pml")]
    public void The_format_chooses_the_default_edge_of_every_level(string format, string boundary) => Assert.Equal(
        [boundary, boundary],
        SceneFile.Parse(format + Sample.Text + "[levels.lower]").Scene.Compartments.Select(c => $"{c.Boundary}"));

    [Fact]
    public void A_written_value_holds_in_format_2_and_other_levels_take_it() => Assert.Equal(
        [Boundary.Clayton, Boundary.Clayton],
        Sample.Load("[levels.b]", "format=2", "domain.boundary=clayton").Scene.Compartments.Select(c => c.Boundary));

    [Fact]
    public void Format_1_keeps_every_key_and_default_of_the_first_release()
    {
        foreach ((string path, string? released) in FirstRelease.Keys)
        {
            Key? key = null;
            ValueSchema form = SceneKeys.Root;
            foreach (string name in path.Split('.'))
            {
                key = ((TableSchema)(form is TableSchema ? form : form.SchemaOf("0")!)).Find(name);
                Assert.True(key is not null, $"The key {path} is gone.");
                form = key.Schema;
            }

            string? today = key!.DefaultIn(1) is { } value ? ResolvedJson.Scalar(value).ToJsonString() : null;
            Assert.True(released == today, $"The default of {path} in format 1 was {released}, and is now {today}.");
        }
    }

    [Fact]
    public void Every_built_in_scene_of_the_first_release_is_still_there_and_its_first_text_loads()
    {
        string[] released = [.. BuiltInScenes.Names.Where(name => FirstRelease.SceneText(name) is not null)];

        Assert.Equal(15, released.Length);
        Assert.All(released, name => Assert.NotEmpty(SceneFile.Parse(FirstRelease.SceneText(name)!).Scene.Mics));
    }
}
