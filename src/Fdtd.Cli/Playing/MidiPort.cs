using Fdtd.Cli.Shell;

namespace Fdtd.Cli.Playing;

/// <summary>A MIDI input that is read as raw bytes: one of ALSA's devices on Linux, or a named pipe.</summary>
internal static class MidiPort
{
    private const string DeviceFolder = "/dev/snd";
    private const byte FirstStatus = 0x80, FirstRealTime = 0xF8;

    /// <summary>Each device's path, and a name that has its card's in it.</summary>
    public static (string Path, string Name)[] Devices() => Directory.Exists(DeviceFolder)
        ? [.. Directory.GetFiles(DeviceFolder, "midiC*D*").Order().Select(path => (path, NameOf(path)))]
        : [];

    /// <summary>Gives each message of three bytes to an action, on a thread that ends with the process.</summary>
    public static void Listen(string nameOrPath, Action<byte[]> hear)
    {
        string path = File.Exists(nameOrPath)
            ? nameOrPath
            : DeviceNames.Pick(Devices(), device => device.Name, nameOrPath, "MIDI input").Path;
        new Thread(() => Read(path, hear)) { IsBackground = true, Name = "MIDI" }.Start();
    }

    private static string NameOf(string device)
    {
        string card = $"/proc/asound/card{Path.GetFileName(device)["midiC".Length..].Split('D')[0]}/id";
        return File.Exists(card) ? $"{File.ReadAllText(card).Trim()} ({device})" : device;
    }

    /// <summary>A status byte holds until the next, and a clock byte may come in the middle of a message.</summary>
    private static void Read(string path, Action<byte[]> hear)
    {
        try
        {
            using var bytes = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            byte[] message = new byte[3];
            for (int next = 1; bytes.ReadByte() is >= 0 and int read;)
            {
                if (read is >= FirstStatus and < FirstRealTime)
                {
                    (message[0], next) = ((byte)read, 1);
                }
                else if (read < FirstStatus)
                {
                    message[next] = (byte)read;
                    next = 3 - next;
                    if (next == 1)
                    {
                        hear(message);
                    }
                }
            }

            Messages.Warn($"The MIDI input {path} has ended.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            Messages.Warn($"The MIDI input {path} cannot be read: {failure.Message}");
        }
    }
}
