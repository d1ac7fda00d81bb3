namespace Fdtd.Scenes.Reading.Keys;

/// <summary>One row of the table of keys.</summary>
/// <param name="Name">As it is written in a scene file.</param>
/// <param name="Form">What it may hold.</param>
/// <param name="Description">For the reference and for editors.</param>
/// <param name="Default">A double, bool or string; null if there is none, or if it depends on other keys.</param>
internal sealed record Key(string Name, ValueSchema Form, string Description, object? Default = null)
{
    public bool Required { get; init; }

    /// <summary>A default that depends on other keys, in words.</summary>
    public string? Otherwise { get; init; }

    /// <summary>Completes "It applies only ...", for a key that has no effect elsewhere.</summary>
    public string? Only { get; init; }
}
