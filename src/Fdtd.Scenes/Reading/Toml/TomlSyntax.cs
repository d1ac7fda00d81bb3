using Fdtd.Scenes.Reading.Checking;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Fdtd.Scenes.Reading.Toml;

/// <summary>Runs Tomlyn's parser within our limits, and words its errors for people.</summary>
internal static class TomlSyntax
{
    private const int MaxSyntaxErrors = 10;

    private static readonly TomlSerializerOptions Options = new() { MaxDepth = SceneLimits.Nesting };

    /// <summary>The syntax tree; null if errors were reported.</summary>
    public static DocumentSyntax? Parse(string text, Diagnostics diagnostics)
    {
        if (text.Length > SceneLimits.FileBytes)
        {
            diagnostics.Error(default, $"the scene is larger than the limit of {SceneLimits.FileBytes >> 20} MiB.");
            return null;
        }

        try
        {
            // Keys that are set twice are found in TomlTree, where both lines are known and case is ignored.
            DocumentSyntax document = SyntaxParser.Parse(text, Options, sourceName: "", validate: false);
            if (!document.HasErrors)
            {
                return document;
            }

            ReportSyntax(document.Diagnostics, text.Split('\n'), diagnostics);
        }
        catch (TomlException)
        {
            // The parser throws only where it would go deeper than it may.
            diagnostics.Error(
                new Origin(FirstLineTooDeep(text)),
                $"lists and tables are nested deeper than the limit of {SceneLimits.Nesting}. Close their brackets.");
        }

        return null;
    }

    /// <summary>The parser's exception has no line, so the brackets are counted again. 0 if that finds none.</summary>
    private static int FirstLineTooDeep(string text)
    {
        var lexer = TomlLexer.Create(text, sourceName: "");
        lexer.Mode = TomlLexerMode.Value;
        for (int lists = 0, tables = 0; lexer.MoveNext() && lexer.Current.Kind != TokenKind.Eof;)
        {
            TokenKind kind = lexer.Current.Kind;
            lists = Math.Max(0, lists + (kind == TokenKind.OpenBracket ? 1 : kind == TokenKind.CloseBracket ? -1 : 0));
            tables = Math.Max(0, tables + (kind == TokenKind.OpenBrace ? 1 : kind == TokenKind.CloseBrace ? -1 : 0));
            if (lists + tables >= SceneLimits.Nesting)
            {
                return lexer.Current.Start.Line + 1;
            }
        }

        return 0;
    }

    /// <summary>One mistake causes false errors after it, so later ones are shown only if recognised.</summary>
    private static void ReportSyntax(DiagnosticsBag errors, string[] lines, Diagnostics diagnostics)
    {
        bool first = true;
        foreach (DiagnosticMessage error in errors
            .OrderBy(d => d.Span.Start.Line < 0 ? int.MaxValue : d.Span.Start.Line)
            .DistinctBy(d => d.Span.Start.Line)
            .Take(MaxSyntaxErrors))
        {
            int index = (int)Math.Min((uint)error.Span.Start.Line, (uint)lines.Length - 1);
            string? hint = SyntaxHints.For(lines[index]);
            if (first || hint is not null)
            {
                string line = lines[index].Trim();
                string subject = line.Length == 0 ? "this" : $"`{MessageFormatting.Excerpt(line)}`";
                diagnostics.Error(
                    new Origin(index + 1),
                    $"{subject} is not valid TOML. {hint ?? MessageFormatting.Excerpt(error.Message)}");
            }

            first = false;
        }
    }
}
