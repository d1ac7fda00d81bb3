using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Fdtd.Core;

namespace Fdtd.Cli.Shell;

/// <summary>Reads the command line, and turns every mistake in it into one short message.</summary>
internal static class Usage
{
    public static ParseResult Parse(RootCommand root, string[] args)
    {
        // A file whose name starts with @ is a file like any other, not a list of arguments.
        ParseResult parsed = root.Parse(args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        string[] mistakes = MisspeltOption(parsed) is { } option
            ? [$"There is no option '{option}'."]
            : parsed is { CommandResult.Command.Subcommands.Count: > 0, UnmatchedTokens: [string word, ..] }
            ? [$"There is no command '{word}'."]
            : [.. parsed.Errors.Select(error => error.Message).Distinct()];
        return mistakes is []
            ? parsed
            : throw new InputException($"{string.Join(' ', mistakes)} See '{PathOf(parsed.CommandResult)} --help'.");
    }

    /// <summary>
    /// An option that takes a finite number from <paramref name="min"/> to <paramref name="max"/>.
    /// </summary>
    public static Option<double?> Number(string name, string unit, string description, double min, double max) =>
        new(name)
        {
            HelpName = unit,
            Description = description,
            CustomParser = result => Within(result, name, "a number", NumberStyles.Float, min, max),
        };

    /// <summary>An option that takes a whole number from <paramref name="min"/> to <paramref name="max"/>.</summary>
    public static Option<int?> Count(string name, string unit, string description, int min, int max) =>
        new(name)
        {
            HelpName = unit,
            Description = description,
            CustomParser = result => (int?)Within(result, name, "a whole number", NumberStyles.Integer, min, max),
        };

    /// <summary>An option that takes a place in metres, as X,Y or as a scene file writes it.</summary>
    public static Option<(double X, double Y)?> Position(string name, string description) =>
        new(name)
        {
            HelpName = "X,Y",
            Description = description,
            CustomParser = result =>
            {
                static double? Metres(string part) =>
                    double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                    && Math.Abs(value) <= 1e6 ? value : null;
                string text = result.Tokens[0].Value;
                if (text.Trim('[', ']').Split(',').Select(Metres).ToArray() is [{ } x, { } y])
                {
                    return (x, y);
                }

                result.AddError(
                    $"{name} takes two numbers of metres with a comma between, as in 1.5,0.8, not '{text}'.");
                return null;
            },
        };

    /// <summary>An option that takes one of some words, in any case, and gives it as the list spells it.</summary>
    public static Option<string?> Choice(string name, string description, params IReadOnlyList<string> choices) =>
        new(name)
        {
            HelpName = string.Join('|', choices),
            Description = description,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                string? choice = choices.FirstOrDefault(c => c.Equals(text, StringComparison.OrdinalIgnoreCase));
                if (choice is null)
                {
                    result.AddError($"{name} takes one of {string.Join(", ", choices)}, not '{text}'.");
                }

                return choice;
            },
        };

    private static double? Within(
        ArgumentResult result, string name, string kind, NumberStyles styles, double min, double max)
    {
        string text = result.Tokens[0].Value;
        if (double.TryParse(text, styles, CultureInfo.InvariantCulture, out double value)
            && value >= min && value <= max)
        {
            return value;
        }

        string hint = styles == NumberStyles.Float && text.Contains(',') ? " Write a decimal point, not a comma." : "";
        result.AddError($"{name} takes {kind} from {min:0.######} to {max:0.######}, not '{text}'.{hint}");
        return null;
    }

    /// <summary>The parser would take an unknown option for a file name, where a command has room for one.</summary>
    private static string? MisspeltOption(ParseResult parsed)
    {
        if (parsed.Tokens.Any(token => token.Type == TokenType.DoubleDash))
        {
            return null;
        }

        return parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens.Select(token => token.Value))
            .Concat(parsed.UnmatchedTokens)
            .FirstOrDefault(text => text is ['-', '-' or (>= 'a' and <= 'z'), ..]);
    }

    private static string PathOf(CommandResult command) =>
        command.Parent is CommandResult parent ? $"{PathOf(parent)} {command.Command.Name}" : "fdtd";
}
