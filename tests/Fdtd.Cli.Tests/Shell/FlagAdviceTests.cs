using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;
using Fdtd.Cli.Shell;
using Fdtd.Tests;

namespace Fdtd.Cli.Tests.Shell;

/// <summary>Looks at every string that is compiled into the libraries.</summary>
public sealed class FlagAdviceTests
{
    private static readonly string[] Libraries = ["Fdtd.Core", "Fdtd.Gpu", "Fdtd.Scenes", "Fdtd.Plots"];

    private static readonly string[] CommandNames = [.. Program.Commands().Subcommands.Select(command => command.Name)];

    [Fact]
    public void No_library_names_a_flag_or_a_command_in_a_message()
    {
        // One word alone is an argument for a program, and the text of Slurm's scripts has to call the tool.
        IEnumerable<string> messages = Libraries.SelectMany(Strings)
            .Where(text => text.Contains(' ') && !text.Contains("SLURM_ARRAY") && !text.Contains("color-scheme"));

        Assert.All(
            messages.Where(NamesTheTool),
            text => Assert.Fail($"Say this in plain words, and add the flag in FlagAdvice: {text}"));
    }

    [Fact]
    public void Every_phrase_is_used_by_a_library_and_becomes_advice_that_names_the_tool()
    {
        string[] strings = [.. Libraries.SelectMany(Strings)];
        foreach ((string phrase, string advice) in FlagAdvice.Phrases)
        {
            // The bracket of a key's origin is added when the message is put together.
            string used = phrase.TrimStart('(');
            Assert.True(
                strings.Any(text => text.Contains(used) || text.Contains(FlagAdvice.Capitalised(used))),
                $"No library says \"{phrase}\".");
            Assert.Equal(advice, FlagAdvice.AddTo(phrase));
            Assert.True(NamesTheTool(advice), advice);
        }
    }

    [Fact]
    public void The_tool_shows_its_flags_in_a_librarys_error()
    {
        using var folder = new ScratchFolder();

        Assert.StartsWith(
            "error: quick (--set duration=0): duration must be",
            Tool.Run(folder.Path, "run", "quick", "--set", "duration=0").Expect(2).Error);
    }

    private static bool NamesTheTool(string text) => Regex.IsMatch(
        text, $@"(?<![\w-])(--[a-z]{{2,}}|-o\b)|\bfdtd ({string.Join('|', CommandNames)})\b");

    private static List<string> Strings(string library)
    {
        using var file = new PEReader(File.OpenRead(Assembly.Load(library).Location));
        MetadataReader metadata = file.GetMetadataReader();
        List<string> strings = [];
        for (UserStringHandle at = metadata.GetNextHandle(default(UserStringHandle));
            !at.IsNil;
            at = metadata.GetNextHandle(at))
        {
            strings.Add(metadata.GetUserString(at));
        }

        return strings;
    }
}
