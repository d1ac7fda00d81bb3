namespace Fdtd.Scenes.Reading.Keys;

/// <summary>One row of the table of keys.</summary>
/// <param name="Description">Its text in the reference page and in editors.</param>
/// <param name="Default">
/// A double, bool or string; null if there is none, or if it depends on other keys. That of a new key must leave the
/// sound of existing scenes as it was.
/// </param>
internal sealed record Key(string Name, ValueSchema Schema, string Description, object? Default = null)
{
    /// <summary>Takes the place of <see cref="Default"/> from format 2 on.</summary>
    public object? Format2Default { get; init; }

    public bool Required { get; init; }

    /// <summary>A default that depends on other keys, in words.</summary>
    public string? Otherwise { get; init; }

    /// <summary>Completes "It applies only ...", for a key that has no effect elsewhere.</summary>
    public string? Only { get; init; }

    /// <summary>Both defaults in words, where the formats differ; otherwise null.</summary>
    public string? DefaultsByFormat => Format2Default is null ? null
        : $"{Shown(Format2Default)} in format 2, and {Shown(Default)} in format 1";

    public object? DefaultIn(int format) => format >= 2 ? Format2Default ?? Default : Default;

    private string Shown(object? value) =>
        value is null ? Otherwise ?? "none" : $"`{ResolvedJson.Scalar(value).ToJsonString()}`";
}
