using Fdtd.Core;

namespace Fdtd.Scenes.Reading.Midi;

/// <summary>A control change. Channels count from 1; values run from 0 to 127.</summary>
internal sealed record ControlMove(double AtSeconds, int Channel, int Controller, int Value)
{
    /// <summary>
    /// Whether the file gave a higher value, which matters only if this controller is the one followed.
    /// </summary>
    public bool IsDamaged { get; init; }
}

/// <summary>Reads the control changes of a standard MIDI file, with their times in seconds.</summary>
internal static class MidiControls
{
    public const int ControlChange = 0xB0;
    public const int ModWheel = 1;
    public const int SustainPedal = 64;
    public const int MaxValue = 127;

    private const int Expression = 11;
    private const int SoftPedal = 67;
    private const int ResetAllControllers = 121;
    private const int SetTempo = 0x51;

    /// <summary>Stands for the channel of a reset of the whole instrument.</summary>
    private const int AllChannels = 0;

    /// <summary>Where the MIDI file lies within an RMID file, after the RIFF header and that of its chunk.</summary>
    private const int RmidHeaderBytes = 20;

    /// <summary>120 beats a minute, until the file says otherwise.</summary>
    private const double FirstSecondsPerBeat = 0.5;

    /// <summary>A reset comes as a move of each controller that it puts back.</summary>
    public static List<ControlMove> Read(byte[] bytes, string path)
    {
        MidiTracks file = Parse(bytes, path);
        int division = file.Division;
        bool countsFrames = (division & 0x8000) != 0;
        double secondsPerTick = countsFrames ? FrameTickSeconds(division) : FirstSecondsPerBeat / division;
        List<ControlMove> moves = [];
        HashSet<(int Channel, int Controller)> offRest = [];
        (long tick, double seconds) = (0, 0);
        foreach (MidiEvent e in file.Events)
        {
            if (!double.IsNormal(secondsPerTick))
            {
                throw Damaged(path, "its ticks have no length");
            }

            double now = seconds + ((e.Tick - tick) * secondsPerTick);
            if (e.MetaType == SetTempo && !countsFrames)
            {
                (tick, seconds) = (e.Tick, now);
                secondsPerTick = e.Data is [var high, var middle, var low, ..]
                    ? ((high << 16) | (middle << 8) | low) / 1e6 / division
                    : throw Damaged(path, "a tempo lacks some of its bytes");
            }
            else if (ChannelResetBy(e) is { } reset)
            {
                foreach ((int channel, int controller) in offRest.Order())
                {
                    if (reset == AllChannels || reset == channel)
                    {
                        Move(new ControlMove(now, channel, controller, RestValue(controller)!.Value));
                    }
                }
            }
            else if ((e.Status & 0xF0) == ControlChange && e.Data[0] <= MaxValue)
            {
                int value = Math.Min((int)e.Data[1], MaxValue);
                Move(new ControlMove(now, ChannelOf(e), e.Data[0], value) { IsDamaged = value != e.Data[1] });
            }
        }

        return moves;

        void Move(ControlMove move)
        {
            moves.Add(move);
            offRest.Remove((move.Channel, move.Controller));
            if (RestValue(move.Controller) is { } rest && move.Value != rest)
            {
                offRest.Add((move.Channel, move.Controller));
            }
        }
    }

    public static InputException Damaged(string path, string cause) =>
        new($"{path} cannot be read as a MIDI file: {cause}. Export it again.");

    private static int ChannelOf(MidiEvent e) => (e.Status & 0x0F) + 1;

    /// <summary>Null for a controller that a reset leaves alone, as the MIDI Association's RP-015 lays down.</summary>
    private static int? RestValue(int controller) => controller switch
    {
        ModWheel or (>= SustainPedal and <= SoftPedal) => 0,
        Expression => MaxValue,
        _ => null,
    };

    /// <summary>
    /// Reset All Controllers resets its own channel. The General MIDI, GS and XG resets and System Reset reset all.
    /// </summary>
    private static int? ChannelResetBy(MidiEvent e) => (e.Status, e.Data) switch
    {
        (var status, [ResetAllControllers, _]) when (status & 0xF0) == ControlChange => ChannelOf(e),
        (MidiEvent.SystemExclusive, [0x7E, _, 0x09, >= 1 and <= 3, ..])
            or (MidiEvent.SystemExclusive, [0x41, _, 0x42, 0x12, 0x40 or 0x00, 0x00, 0x7F, ..])
            or (MidiEvent.SystemExclusive, [0x43, _, 0x4C, 0x00, 0x00, 0x7E or 0x7F, ..])
            or (MidiEvent.Escape, [0xFF]) => AllChannels,
        _ => null,
    };

    /// <summary>
    /// SMPTE time: minus the frame rate in the high byte (29 is 29.97), ticks per frame in the low one.
    /// </summary>
    private static double FrameTickSeconds(int division)
    {
        int frames = -(sbyte)(division >> 8);
        return 1 / ((frames == 29 ? 30_000 / 1001.0 : frames) * (division & 0xFF));
    }

    private static MidiTracks Parse(byte[] bytes, string path)
    {
        bool isRmid = bytes.Length > RmidHeaderBytes && bytes.AsSpan(8).StartsWith("RMID"u8);
        ArraySegment<byte> file = new ArraySegment<byte>(bytes)[(isRmid ? RmidHeaderBytes : 0)..];
        if (!file.AsSpan().StartsWith("MThd"u8))
        {
            throw new InputException($"{path} is not a standard MIDI file. Export it as .mid, type 0 or 1.");
        }

        try
        {
            return MidiTracks.Read(file);
        }
        catch (Exception e) when (e is FormatException or EndOfStreamException)
        {
            throw Damaged(path, e is EndOfStreamException ? "it is cut short" : e.Message);
        }
    }
}
