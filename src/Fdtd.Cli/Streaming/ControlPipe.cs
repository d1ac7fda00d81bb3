using System.Runtime.InteropServices;
using Fdtd.Cli.Shell;
using Fdtd.Core;

namespace Fdtd.Cli.Streaming;

/// <summary>A named pipe that takes commands, one a line, from any number of writers in turn.</summary>
internal sealed class ControlPipe : IDisposable
{
    private readonly string path;
    private readonly FileStream pipe;
    private bool isOurs;

    /// <summary>Opens the pipe, or makes it and removes it at the end.</summary>
    public ControlPipe(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            throw new InputException("--control needs Linux or macOS. Give the speed changes in the scene instead.");
        }

        this.path = path;
        if (!Path.Exists(path))
        {
            isOurs = Posix.MakePipe(path) == 0 ? true : throw Refusal(Marshal.GetLastPInvokeErrorMessage());
        }

        try
        {
            // Open for writing too, so that opening does not wait for a writer and no writer's leaving ends it.
            pipe = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Refusal(Directory.Exists(path) ? "it is a folder" : failure.Message.TrimEnd('.'));
        }

        if (pipe.CanSeek)
        {
            pipe.Dispose();
            throw Refusal("it is an ordinary file");
        }

        AppDomain.CurrentDomain.ProcessExit += (_, _) => Dispose();
    }

    public void Listen(StreamCommandHandler handler) => new Thread(() =>
    {
        using var lines = new StreamReader(pipe, detectEncodingFromByteOrderMarks: false);
        while (lines.ReadLine() is { } line)
        {
            if (handler.Obey(line) is { } answer)
            {
                Messages.Note(answer);
            }
        }
    })
    { IsBackground = true, Name = "control pipe" }.Start();

    /// <summary>The pipe itself stays open until the process ends, since a thread is waiting on it.</summary>
    public void Dispose()
    {
        if (Interlocked.Exchange(ref isOurs, false) && File.Exists(path))
        {
            File.Delete(path);
        }
    }

    private InputException Refusal(string cause) =>
        new($"--control cannot use '{path}': {cause}. Give a new path, or a pipe made with mkfifo.");
}
