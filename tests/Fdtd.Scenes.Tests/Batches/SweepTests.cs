using CsCheck;
using Fdtd.Core;
using Fdtd.Scenes.Batches;
using Fdtd.Scenes.Storage;
using Fdtd.Tests;

namespace Fdtd.Scenes.Tests.Batches;

public sealed class SweepTests
{
    [Theory]
    [InlineData("k=40, 400", "40|400")]
    [InlineData("k=0.1:0.5:0.1", "0.1|0.2|0.3|0.4|0.5")]
    [InlineData("k=10:-10:-7,1e3", "10|3|-4|1e3")]
    [InlineData("k=[1, 2],[[3,4],{a=5,b=6}]", "[1, 2]|[[3,4],{a=5,b=6}]")]
    [InlineData("k=\"a,\\\"b\",'c,]',Tom's.wav", "\"a,\\\"b\"|'c,]'|Tom's.wav")]
    [InlineData(@"k=C:\a.wav,x=y", @"C:\a.wav|x=y")]
    public void Values_are_listed_or_stepped(string text, string values) =>
        Assert.Equal(values.Split('|'), Sweep.Parse(text).Values);

    [Theory]
    [InlineData("rotors.0.rpm", "KEY=A,B,C")]
    [InlineData("k=1,,2", "empty")]
    [InlineData("k=0,5,0,8", "decimals with a point")]
    [InlineData("k=[1,2", "not closed")]
    [InlineData("k=1:5", "no range")]
    [InlineData("k=1:5:0", "no range")]
    [InlineData("k=5:1:1", "no range")]
    [InlineData("k=0:1e17:1e-20", "at most 100000")]
    [InlineData("k=1:90000:1,90001:180000:1", "at most 100000")]
    public void A_mistake_is_named(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Sweep.Parse(text)).Message);

    [Fact]
    public void Any_text_gives_values_or_a_message() =>
        Assert.All(Seeded.Cases(Gen.String[Gen.Char["0019.-e:::,,[]{}\"'\\ "], 0, 12], 5000), text =>
            Assert.True(Record.Exception(() => Sweep.Parse("k=" + text)) is null or InputException, text));

    [Fact]
    public void Any_values_give_folder_names_that_are_safe_and_differ_even_without_case()
    {
        Gen<string> text = Gen.String[Gen.Char["aA./\\ _-=é語\0$'\n"], 0, 4];
        BatchJob[] jobs =
        [
            .. Seeded.Cases(Gen.Select(text, text), 3000).Distinct()
                .Select(pair => new BatchJob(pair.Item1, null, [new("k", pair.Item2)])),
            .. new[] { "slurm", "index.html.toml", "..", "", new string('語', 200), new string('語', 201) }
                .Select(scene => new BatchJob(scene, null, [])),
        ];

        string[] names = [.. JobNames.Assign(jobs).Select(job => job.Name), .. BatchFolder.OwnNames];

        Assert.Equal(names.Length, names.Distinct(StringComparer.OrdinalIgnoreCase).Count());
        Assert.All(names, name => Assert.Matches(@"^[\w=+-][\w=+.-]*$", name));
        Assert.All(names, name => Assert.InRange(System.Text.Encoding.UTF8.GetByteCount(name), 1, 240));
    }

    [Theory]
    [InlineData("plain", "plain")]
    [InlineData("-3.5", "-3.5")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("-1+A1", "'-1+A1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("a,\"b\"", "\"a,\"\"b\"\"\"")]
    [InlineData("a;=1", "\"a;=1\"")]
    public void A_cell_stays_text(string text, string cell) => Assert.Equal(cell, CsvText.Cell(text));
}
