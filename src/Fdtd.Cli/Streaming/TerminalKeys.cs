using System.Runtime.InteropServices;
using Fdtd.Cli.Shell;

namespace Fdtd.Cli.Streaming;

/// <summary>
/// The speed switch on the keyboard. Standard input carries the audio, so the keys are read from the terminal
/// itself, with its line editing and echo off until the end.
/// </summary>
internal sealed class TerminalKeys : IDisposable
{
    /// <summary>More than any system's struct termios needs.</summary>
    private const int ModeWords = 64;

    private readonly FileStream terminal;
    private readonly uint[] original;
    private readonly uint[] keyByKey;
    private readonly PosixSignalRegistration? resumed;

    private TerminalKeys(FileStream terminal, uint[] original)
    {
        this.terminal = terminal;
        this.original = original;

        // Where c_lflag lies, and its bits ECHO and ICANON.
        (int word, uint bits) = OperatingSystem.IsLinux() ? (3, 0x8u | 0x2u) : (6, 0x8u | 0x100u);
        keyByKey = [.. original];
        keyByKey[word] &= ~bits;
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Dispose();
        if (!OperatingSystem.IsWindows())
        {
            // The shell puts its own modes back while the stream is suspended.
            resumed = PosixSignalRegistration.Create(PosixSignal.SIGCONT, _ => Apply(keyByKey));
        }

        Apply(keyByKey);
    }

    /// <summary>
    /// Null if there is no terminal, or the stream runs in its background, where reading would suspend it.
    /// </summary>
    public static TerminalKeys? TryListen(StreamCommandHandler handler)
    {
        bool isKnownSystem = OperatingSystem.IsLinux() || OperatingSystem.IsMacOS();
        if (!isKnownSystem || Console.IsErrorRedirected || Open() is not { } terminal)
        {
            return null;
        }

        uint[] modes = new uint[ModeWords];
        if (!IsForeground(terminal) || Posix.GetModes(terminal.SafeFileHandle, modes) != 0)
        {
            terminal.Dispose();
            return null;
        }

        var keys = new TerminalKeys(terminal, modes);
        new Thread(() => keys.Read(handler)) { IsBackground = true, Name = "keys" }.Start();
        Messages.Note("Keys: space slow/fast, 0 stop, 1 slow, 2 fast, Ctrl-C to end.");
        return keys;
    }

    /// <summary>The terminal stays open until the process ends, since a thread is waiting on it.</summary>
    public void Dispose()
    {
        resumed?.Dispose();
        Apply(original);
    }

    private static FileStream? Open()
    {
        try
        {
            return new FileStream("/dev/tty", FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static bool IsForeground(FileStream terminal) =>
        Posix.ForegroundGroup(terminal.SafeFileHandle) == Posix.OwnGroup();

    private void Apply(uint[] modes)
    {
        if (IsForeground(terminal))
        {
            _ = Posix.SetModes(terminal.SafeFileHandle, when: 0, modes);
        }
    }

    private void Read(StreamCommandHandler handler)
    {
        try
        {
            while (terminal.ReadByte() is >= 0 and var key)
            {
                string command = key switch { ' ' => "toggle", '0' => "stop", '1' => "slow", '2' => "fast", _ => "" };
                if (handler.Obey(command) is { } answer)
                {
                    Messages.Note(answer);
                }
            }
        }
        catch (IOException)
        {
            // The terminal has gone. The audio does not need it.
        }
    }
}
