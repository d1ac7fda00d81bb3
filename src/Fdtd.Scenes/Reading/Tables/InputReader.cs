using System.Collections.Immutable;
using Fdtd.Core.Description;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Keys;
using Fdtd.Scenes.Reading.Toml;
using static Fdtd.Scenes.Reading.Checking.MessageFormatting;

namespace Fdtd.Scenes.Reading.Tables;

/// <summary>Reads [input], and the signal of a source that has its own.</summary>
internal static class InputReader
{
    private const double DefaultToneHz = 440;

    /// <summary>A tone that is to last the scene's duration fades out after it.</summary>
    private const double FadeOutRoomSeconds = 0.1;

    /// <summary>The keys that each name a signal.</summary>
    public static string[] Signals { get; } = ["tone", "file", "sweep", "pulse", "pluck", "organ"];

    public static Input Read(Section top, double? durationSeconds, string folder)
    {
        Section table = top.Table("input");
        return new Input
        {
            Signal = ReadSignal(top, table, durationSeconds, folder),
            Spectrum = table.Choice<InputSpectrum>("spectrum"),
            Gain = table.Factor("gain_db"),
        };
    }

    public static void WarnIfUnplayed(Section top, List<Rotor> sources)
    {
        string? given = Array.Find(Signals, key => top.Take("input")?.Child(key)?.State == NodeState.Read);
        if (given is not null && sources is not [] && sources.TrueForAll(source => source.Free?.Signal is not null))
        {
            top.Warn(
                "input",
                $"input.{given} has no effect, since every source has a signal of its own. "
                + "A source with none plays the input.");
        }
    }

    public static InputSignal ReadSignal(Section top, Section table, double? durationSeconds, string folder)
    {
        double Length(double pastTheEnd = 0) => table.Number(
            "length", Math.Min((durationSeconds + pastTheEnd) ?? SoundKeys.SignalSeconds, SceneLimits.Seconds));

        InputSignal signal = table.OneOf(Signals) switch
        {
            "file" => new FileSignal(ScenePaths.Find(table, folder) ?? "", ReadChannel(table)),
            "sweep" => new SweepSignal(table.Point("sweep").X, table.Point("sweep").Y, Length()),
            "pulse" => new PulseSignal(table.Number("pulse")),
            "pluck" => new PluckSignal(ReadChords(table, "pluck")),
            "organ" => new OrganSignal(ReadChords(table, "organ"), ReadDrawbars(table)),
            _ => new ToneSignal(table.Number("tone", DefaultToneHz), Length(FadeOutRoomSeconds), ReadGaps(table)),
        };
        if (signal is SweepSignal sweep && sweep.FromHz == sweep.ToHz)
        {
            table.Error("sweep", $"{table.Path}.sweep starts and ends at one frequency. Use `tone` for that.");
        }

        if (signal is ToneSignal { Gaps: [.., Gap last] } tone && last.FromSeconds >= tone.LengthSeconds
            && !top.IsFromCommandLine("duration") && !table.IsFromCommandLine("length"))
        {
            table.Warn(
                "gaps",
                $"the gap at {last.FromSeconds.Show()} s comes after the tone's end. Raise {table.Path}.length.");
        }

        if (table.IsFromCommandLine("file") && durationSeconds is double seconds && !top.IsFromCommandLine("duration"))
        {
            top.Warn(
                "duration",
                $"the scene's duration cuts or pads your input to {seconds.Show()} s. "
                + "To play all of it, set the duration to its default.");
        }

        return signal;
    }

    private static int? ReadChannel(Section table) => table.Take("channel")?.Value switch
    {
        "left" => 0,
        "right" => 1,
        double number => (int)number - 1,
        _ => null,
    };

    private static ImmutableArray<Gap> ReadGaps(Section table)
    {
        ImmutableArray<Gap> gaps = [];
        foreach (Node pair in table.List("gaps"))
        {
            (double from, double to) = Section.ToPoint(pair);
            if (to <= from || (gaps.Length > 0 && from < gaps[^1].ToSeconds))
            {
                table.Error(
                    "gaps",
                    $"{table.Path}.gaps.{gaps.Length} must be [from, to] with times that rise, "
                    + "after the gap before it.");
            }

            gaps = gaps.Add(new Gap(from, to));
        }

        return gaps;
    }

    private static ImmutableArray<Chord> ReadChords(Section table, string key)
    {
        List<Node> written = table.List(key);
        if (table.IsFromCommandLine(key) && !table.IsFromCommandLine("hold"))
        {
            table.Drop("hold");
        }

        List<Node>? holds = table.Take("hold")?.List;
        if (holds is not null && written.Count > 0 && holds.Count != written.Count)
        {
            table.Error(
                "hold",
                $"{table.Path}.hold has {holds.Count} times for {written.Count} chords. Give one each, or one number.");
            return [];
        }

        List<Chord> chords = [];
        foreach (Node chord in written)
        {
            double seconds = holds is null ? table.Number("hold") : (double)holds[chords.Count].Value;
            chords.Add(new Chord(ReadNotes(table, key, (string)chord.Value), seconds));
        }

        if (chords.Sum(chord => chord.LengthSeconds) > SceneLimits.Seconds)
        {
            table.Error("hold", $"the chords last longer than the limit of {SceneLimits.Seconds.Show()} s. Use fewer.");
        }

        return [.. chords];
    }

    private static ImmutableArray<double> ReadNotes(Section table, string key, string chord)
    {
        string[] names = chord.Split([' ', ',', '\t'], StringSplitOptions.RemoveEmptyEntries);
        if (names is [string only] && only.Equals("rest", StringComparison.OrdinalIgnoreCase))
        {
            return [];
        }

        if (names.Length > SceneLimits.NotesPerChord)
        {
            table.Error(
                key, $"{table.Path}.{key} has a chord of more notes than the limit of {SceneLimits.NotesPerChord}.");
            return [];
        }

        double[] notes = new double[names.Length];
        for (int i = 0; i < names.Length; i++)
        {
            notes[i] = NoteNames.FrequencyHz(names[i]) ?? double.NaN;
            if (double.IsNaN(notes[i]))
            {
                table.Error(
                    key,
                    $"{table.Path}.{key}: {Quote(names[i])} is no note. Write notes like C4, F#3 or Bb2, or \"rest\".");
            }
        }

        return [.. notes];
    }

    private static ImmutableArray<int> ReadDrawbars(Section table)
    {
        string digits = table.Text("drawbars").Replace(" ", "", StringComparison.Ordinal);
        if (digits.Length != 9 || digits.AsSpan().ContainsAnyExceptInRange('0', '8') || digits == "000000000")
        {
            table.Error(
                "drawbars",
                $"{table.Path}.drawbars must be nine digits from 0 to 8, not all 0, such as \"888000000\".");
        }

        return [.. digits.Select(digit => digit - '0')];
    }
}
