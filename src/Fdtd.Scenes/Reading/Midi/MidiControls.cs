using Fdtd.Core;
using NAudio.Midi;

namespace Fdtd.Scenes.Reading.Midi;

/// <summary>A control change. Channels count from 1; values run from 0 to 127.</summary>
internal sealed record ControlMove(double AtSeconds, int Channel, int Controller, int Value);

/// <summary>Reads the control changes of a standard MIDI file, with their times in seconds.</summary>
internal static class MidiControls
{
    /// <summary>120 beats a minute, until the file says otherwise.</summary>
    private const double FirstSecondsPerBeat = 0.5;

    public static List<ControlMove> Read(byte[] bytes, string path)
    {
        MidiTracks file = Parse(bytes, path);
        int division = file.Division;
        bool countsFrames = (division & 0x8000) != 0;
        double secondsPerTick = countsFrames ? FrameTickSeconds(division) : FirstSecondsPerBeat / division;
        if (!double.IsFinite(secondsPerTick))
        {
            throw Damaged(path, "its ticks have no length");
        }

        List<ControlMove> moves = [];
        (long tick, double seconds) = (0, 0);
        foreach (MidiEvent e in file.Events)
        {
            double now = seconds + ((e.AbsoluteTime - tick) * secondsPerTick);
            if (e is TempoEvent tempo && !countsFrames)
            {
                (tick, seconds) = (e.AbsoluteTime, now);
                secondsPerTick = tempo.MicrosecondsPerQuarterNote / 1e6 / division;
            }
            else if (e is ControlChangeEvent change)
            {
                moves.Add(new ControlMove(now, change.Channel, (int)change.Controller, change.ControllerValue));
            }
        }

        return moves;
    }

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
        if (!bytes.AsSpan().StartsWith("MThd"u8))
        {
            throw new InputException($"{path} is not a standard MIDI file. Export it as .mid, type 0 or 1.");
        }

        try
        {
            return MidiTracks.Read(bytes);
        }
        catch (Exception e) when (e is FormatException or IOException or InvalidDataException or ArgumentException)
        {
            throw Damaged(path, e is EndOfStreamException ? "it is cut short" : MessageFormatting.Excerpt(e.Message));
        }
    }

    private static InputException Damaged(string path, string cause) =>
        new($"{path} cannot be read as a MIDI file: {cause.TrimEnd('.')}. Export it again.");
}
