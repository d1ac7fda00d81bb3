using System.Text.RegularExpressions;

namespace Fdtd.Scenes.Reading.Toml;

/// <summary>Names the usual causes of a line that is not TOML, which the parser's own messages do not.</summary>
internal static class SyntaxHints
{
    public const string DecimalComma = "Write decimals with a point, not a comma: 0.8.";

    public const string Backslash =
        "In double quotes a backslash starts an escape. Write the path with / or put it in single quotes.";

    private const string Strings = """
        "(?:[^"\\]|\\.)*"|'[^']*'
        """;

    /// <summary>Patterns for a line with its strings and comment removed. The first match wins.</summary>
    private static readonly (string Pattern, string Hint)[] Causes =
    [
        ("[\u2018-\u201F\u00AB\u00BB]", "The line has curly quotes, as word processors write. Use straight ones: \"."),
        ("[\u00A0\u2000-\u200F\u202F\u2060\u3000\uFEFF]", "The line has a no-break or invisible space. Type it again."),
        ("[\u2010-\u2015\u2212]", "The line has a typographic dash or minus sign. Use a plain one: -."),
        ("[\"']", "A quote is not closed."),
        (@"^\s*```", "The line is a code fence, copied from a web page. Delete it."),
        (@"^\s*(//|;|%)", "Comments start with #."),
        (@"^\s*[\w.]+\s*:", "Put = between a key and its value."),
        (@"=\s*$", "The value is missing."),
        (@"=\s*[-+]?[\d.]+,\d|\d,0\d|\d,\d+\s*(;|})", DecimalComma),
        (@"=\s*(?i:true|false|yes|no|on|off)\s*$", "Write true or false, in lower case."),
        (@"(?<![\w])\.\d|\d\.(?![\w])", "A decimal point needs a digit on each side: 0.5, 2.0."),
        (@"=\s*[-+]?[\d.]+ \d{3}\b", "Write numbers with no space inside: 48000."),
        (@"=\s*[-+]?[\d.]+\s*[\p{L}°%/]+\s*$", "Write the number alone, in metres, seconds, hertz, degrees or rpm."),
        (@"=\s*\(", "Write a point or a list in square brackets: [1.0, 0.5]."),
        (@";", "Separate the items of a list with commas, and end a line with nothing."),
        (@"=[\s\[]*[\p{L}/\\.]", "Text needs quotes: key = \"text\"."),
    ];

    public static string? For(string line)
    {
        if (line.Length > 2000)
        {
            return null;
        }

        string bare = Regex.Replace(line, Strings + "|#.*", match => match.Value[0] == '#' ? "" : "0");
        foreach ((string pattern, string hint) in Causes)
        {
            if (Regex.IsMatch(bare, pattern))
            {
                return line.Contains("\\\"", StringComparison.Ordinal) ? Backslash : hint;
            }
        }

        return line.Contains('\\') ? Backslash : null;
    }
}
