using System.Globalization;
using Fdtd.Core.Description;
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

    public string? Model { get; init; }

    /// <summary>Writes the changes into the tree of a scene file.</summary>
    public void ApplyTo(Node root, Diagnostics diagnostics)
    {
        foreach (string setting in Settings)
        {
            TreeEditor.Apply(root, setting, diagnostics);
        }

        if (InputFile is not null)
        {
            var origin = new Origin(0, "--input");
            string path = InputFile.Length == 0 || InputFile.Contains('\0') ? InputFile : Path.GetFullPath(InputFile);
            TreeEditor.Put(root, ["input", "file"], new Node(path, origin), origin, diagnostics);
        }

        if (DurationSeconds is double seconds)
        {
            var origin = new Origin(0, "--duration " + seconds.ToString(CultureInfo.InvariantCulture));
            TreeEditor.Put(root, ["duration"], new Node(seconds, origin), origin, diagnostics);
        }

        if (Model is not null)
        {
            var origin = new Origin(0, "--model");
            TreeEditor.Put(root, ["model"], new Node(Model, origin), origin, diagnostics);
        }

        if (Speed is RotorSpeed speed)
        {
            var origin = new Origin(0, "--speed");
            Node entry = Node.NewTable(origin);
            entry.Table!["at"] = new Node(0.0, origin);
            entry.Table["to"] = new Node(speed.ToString(), origin);
            TreeEditor.Put(root, ["speed"], new Node(new List<Node> { entry }, origin), origin, diagnostics);
            TreeEditor.Put(root, ["midi"], null, origin, diagnostics);
        }
    }
}
