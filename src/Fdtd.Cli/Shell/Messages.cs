namespace Fdtd.Cli.Shell;

/// <summary>What is said on standard error. Results go to standard output instead.</summary>
internal static class Messages
{
    /// <summary>Takes the lines while a progress bar owns the terminal, so that they appear above it.</summary>
    public static Action<string>? Redirect { get; set; }

    public static void Error(string message) => Note($"error: {message}");

    public static void Warn(string message) => Note($"warning: {message}");

    public static void Note(string message)
    {
        try
        {
            (Redirect ?? Console.Error.WriteLine)(FlagAdvice.AddTo(message));
        }
        catch (IOException)
        {
            // A log on a full disk, or a terminal that has gone, must not end the work or change its exit status.
        }
    }
}
