using Fdtd.Core;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Tests;

namespace Fdtd.Scenes.Tests.Reading;

public class SceneLimitTests
{
    [Fact]
    public void A_file_past_the_limit_is_refused()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("big.toml", Sample.Text + new string('#', SceneLimits.FileBytes));

        Sample.Says(Assert.Throws<InputException>(() => SceneFile.Load(path)).Message, path, "2 MiB");
    }

    [Theory]
    [InlineData("a = ", "[", "")]
    [InlineData("a = ", "{a=", "")]
    [InlineData("a = ", "[{a=", "")]
    [InlineData("a = ", "['x', \"]\", ", "")]
    [InlineData("a", ".a", " = 1")]
    [InlineData("[a", ".a", "]")]
    public void Deep_nesting_is_refused_and_never_overflows_the_stack(string start, string repeated, string end) =>
        Sample.Says(Sample.Error(start + Repeat(repeated, 50_000) + end), "scene:10: ", "nested deeper than the limit");

    [Theory]
    [InlineData("a = ", "[}")]
    [InlineData("a = ", "{a=]")]
    [InlineData("a = ''''''' ", "[")]
    [InlineData("a = [\"\"\"x\"\"\"\", ", "[")]
    public void Nesting_that_is_hidden_behind_other_mistakes_is_refused_too(string start, string repeated) =>
        Assert.StartsWith("scene:10: ", Sample.Error(start + Repeat(repeated, 50_000)), StringComparison.Ordinal);

    [Fact]
    public void Brackets_in_comments_and_strings_are_not_nesting() =>
        Assert.Equal(Repeat("[", 40), Sample.Read($"name = '{Repeat("[", 40)}' # {Repeat("{", 40)}").Rotors[0].Name);

    [Theory]
    [InlineData("[[mics]]\nposition = [1.5, 1]\n", SceneLimits.Mics, "mics has 1001 entries")]
    [InlineData("[[walls]]\n", SceneLimits.Walls + 1, "walls has 10001 entries")]
    [InlineData("[[rotors]]\n", SceneLimits.Rotors, "rotors has 65 entries")]
    [InlineData("[[walls]]\ncenter = [1, 1]\nradius = 1\n", 1200, "straight pieces")]
    [InlineData("[snapshots]\nevery = 0.00001\n", 1, "150001 snapshots")]
    public void Too_many_of_a_thing_gives_one_message_with_the_limit(string entry, int count, string cause) =>
        Sample.Says(Sample.Error(Repeat(entry, count)), "scene:", cause, "limit");

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
}
