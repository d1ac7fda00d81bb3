using Fdtd.Core;

namespace Fdtd.Scenes.Reading.Checking;

/// <summary>Where a value was written: a line of the file, counted from 1, or an option on the command line.</summary>
internal readonly record struct Origin(int Line, string? Option = null)
{
    public bool IsCommandLine => Option is not null;
}

/// <summary>Collects the errors and warnings of one scene, so that the user sees them all at once.</summary>
internal sealed class Diagnostics(string source)
{
    private const int MaxShown = 25;

    private readonly List<(Origin Origin, string Message)> errors = [];
    private readonly List<(Origin Origin, string Message)> warnings = [];

    public int ErrorCount => errors.Count;

    public IReadOnlyList<string> Warnings => Lines(warnings, "warnings");

    public void Error(Origin origin, string message) => errors.Add((origin, message));

    public void Warn(Origin origin, string message) => warnings.Add((origin, message));

    public void ThrowIfErrors()
    {
        if (errors.Count > 0)
        {
            throw new InputException(string.Join('\n', Lines(errors, "errors")));
        }
    }

    /// <summary>"file:line: message", the form that editors can jump to.</summary>
    public string Format(Origin origin, string message) => origin switch
    {
        { Option: string option } => $"{source} ({MessageFormatting.Excerpt(option)}): {message}",
        { Line: > 0 } => $"{source}:{origin.Line}: {message}",
        _ => $"{source}: {message}",
    };

    private List<string> Lines(List<(Origin Origin, string Message)> entries, string kind)
    {
        if (entries.Count == 0)
        {
            return [];
        }

        List<string> all = [.. entries.OrderBy(e => e.Origin.Line).Select(e => Format(e.Origin, e.Message)).Distinct()];
        return all.Count <= MaxShown ? all : [.. all[..MaxShown], $"{source}: {all.Count - MaxShown} more {kind}."];
    }
}
