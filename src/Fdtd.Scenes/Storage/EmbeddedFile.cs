namespace Fdtd.Scenes.Storage;

internal static class EmbeddedFile
{
    /// <summary>The text of a file that is embedded in this library, or null if none has that name.</summary>
    public static string? Text(string name)
    {
        using Stream? stream = typeof(EmbeddedFile).Assembly.GetManifestResourceStream(name);
        using StreamReader? reader = stream is null ? null : new StreamReader(stream);
        return reader?.ReadToEnd();
    }
}
