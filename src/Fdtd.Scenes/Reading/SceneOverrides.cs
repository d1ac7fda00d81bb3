using System.Globalization;
using Fdtd.Core.Description;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Reading;

/// <summary>What the command line changes in a scene. The changes are checked like the file's own keys.</summary>
internal sealed record SceneOverrides
{
    /// <summary>Each is KEY=VALUE, with a dotted path for the key.</summary>
    public IReadOnlyList<string> Settings { get; init; } = [];

    /// <summary>A recording in place of the scene's signal; a relative path starts at the current folder.</summary>
    public string? InputFile { get; init; }

    public double? DurationSeconds { get; init; }

    /// <summary>One position of the switch in place of the scene's speed changes, for every rotor.</summary>
    public RotorSpeed? Speed { get; init; }

    /// <summary>
    /// A MIDI file in place of the scene's speed changes; a relative path starts at the current folder.
    /// </summary>
    public string? MidiFile { get; init; }

    /// <summary>Adds a given MIDI file to the scene's speed changes, as runs of the first release did.</summary>
    public bool AddsMidiToSchedule { get; init; }

    public string? Model { get; init; }

    /// <summary>Writes the changes into the tree of a scene file.</summary>
    public void ApplyTo(Node root, Diagnostics diagnostics)
    {
        bool hasOwnMidi = root.Child("midi") is not null;
        foreach (string setting in Settings)
        {
            TreeEditor.Apply(root, setting, diagnostics);
        }

        if (InputFile is not null)
        {
            var origin = new Origin(0, "given input");
            string path = InputFile.Length == 0 || InputFile.Contains('\0') ? InputFile : Path.GetFullPath(InputFile);
            TreeEditor.Put(root, ["input", "file"], new Node(path, origin), origin, diagnostics);
        }

        if (DurationSeconds is double seconds)
        {
            var origin = new Origin(0, "given duration " + seconds.ToString(CultureInfo.InvariantCulture));
            TreeEditor.Put(root, ["duration"], new Node(seconds, origin), origin, diagnostics);
        }

        if (Model is not null)
        {
            var origin = new Origin(0, "given model");
            TreeEditor.Put(root, ["model"], new Node(Model, origin), origin, diagnostics);
        }

        if (MidiFile is not null)
        {
            var origin = new Origin(0, "given midi");
            TreeEditor.Put(root, ["midi", "file"], new Node(MidiFile, origin), origin, diagnostics);
        }

        Node? midiFile = root.Child("midi")?.Child("file");
        if (midiFile is { Origin.IsCommandLine: true } && !AddsMidiToSchedule)
        {
            // A scene that has a MIDI file of its own states with its entry at 0 where that file starts from.
            root.Child("speed")?.List?.RemoveAll(entry =>
                !IsChanged(entry) && !(hasOwnMidi && entry.Child("at")?.Value is 0.0));
        }

        if (Speed is RotorSpeed speed)
        {
            var origin = new Origin(0, "given speed");
            if (midiFile is not null)
            {
                diagnostics.Warn(
                    origin,
                    $"the MIDI file {MessageFormatting.Quote($"{midiFile.Value}")} is not used, since the switch is "
                    + "held in one position. Leave out one of the two.");
            }

            Node entry = Node.NewTable(origin);
            entry.Table!["at"] = new Node(0.0, origin);
            entry.Table["to"] = new Node(speed.ToString(), origin);
            TreeEditor.Put(root, ["speed"], new Node(new List<Node> { entry }, origin), origin, diagnostics);
            TreeEditor.Put(root, ["midi"], null, origin, diagnostics);
        }
    }

    /// <summary>Whether an override wrote a value or any part of it.</summary>
    public static bool IsChanged(Node node) =>
        node.Origin.IsCommandLine || (node.Table?.Values ?? node.List?.AsEnumerable() ?? []).Any(IsChanged);
}
