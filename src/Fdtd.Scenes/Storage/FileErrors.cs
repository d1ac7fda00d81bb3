namespace Fdtd.Scenes.Storage;

/// <summary>Tells apart the exceptions with which the system refuses a file operation.</summary>
internal static class FileErrors
{
    public static bool IsFileError(this Exception error) => error is IOException or UnauthorizedAccessException;

    /// <summary>A sharing violation on Windows, or else EWOULDBLOCK.</summary>
    public static bool IsHeldByAnother(this IOException error) => error.HResult ==
        (OperatingSystem.IsWindows() ? unchecked((int)0x80070020) : OperatingSystem.IsLinux() ? 11 : 35);
}
