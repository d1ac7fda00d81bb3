using System.Text;
using Fdtd.Core;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Keys;
using Fdtd.Scenes.Reading.Tables;
using Fdtd.Scenes.Reading.Toml;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Building;

/// <summary>A scene file as objects, to be filled in or changed in code and then built or saved.</summary>
/// <remarks>
/// Each property is a key of the scene reference, with the same name and unit. Null leaves the key out, so that its
/// default holds. A relative path starts at the current folder.
/// </remarks>
public sealed class SceneBuilder : SceneTable
{
    private string name = "scene";

    /// <summary>The version of the scene format, which chooses the defaults. A new builder has format 2.</summary>
    public int Format { get; set; } = 2;

    /// <summary>Shown in pictures and reports.</summary>
    public string? Title { get; set; }

    /// <summary>The name of the model that runs the scene.</summary>
    public string? Model { get; set; }

    /// <summary>The exact length of the output, in seconds.</summary>
    public double? Duration { get; set; }

    /// <summary>The region that is simulated.</summary>
    public DomainTable Domain { get; set; } = new();

    /// <summary>How finely the domain is divided.</summary>
    public GridTable Grid { get; set; } = new();

    /// <summary>Further 2D compartments, by name.</summary>
    public Dictionary<string, LevelTable> Levels { get; set; } = [];

    /// <summary>The air of all levels.</summary>
    public AirTable Air { get; set; } = new();

    /// <summary>Your own materials, by name.</summary>
    public Dictionary<string, MaterialTable> Materials { get; set; } = [];

    /// <summary>Walls and obstacles.</summary>
    public List<WallTable> Walls { get; set; } = [];

    /// <summary>Sources that turn.</summary>
    public List<RotorTable> Rotors { get; set; } = [];

    /// <summary>Sources that stand still or follow a path, and plane waves.</summary>
    public List<SourceTable> Sources { get; set; } = [];

    /// <summary>Moves of the speed switch.</summary>
    public List<SpeedTable> Speed { get; set; } = [];

    /// <summary>Further moves of the switch, from a MIDI file.</summary>
    public MidiTable? Midi { get; set; }

    /// <summary>Microphones.</summary>
    public List<MicTable> Mics { get; set; } = [];

    /// <summary>Weighted sums of mics, by name.</summary>
    public Dictionary<string, MixTable> Mixes { get; set; } = [];

    /// <summary>What is played.</summary>
    public InputTable Input { get; set; } = new();

    /// <summary>The amplifier and the crossover.</summary>
    public ChainTable Chain { get; set; } = new();

    /// <summary>The WAV files.</summary>
    public OutputTable Output { get; set; } = new();

    /// <summary>The pressure fields that a run keeps.</summary>
    public SnapshotsTable Snapshots { get; set; } = new();

    /// <summary>The accuracy of the baked model.</summary>
    public BakeTable Bake { get; set; } = new();

    /// <summary>The controls of the empirical models, by model and then by control.</summary>
    public Dictionary<string, Dictionary<string, SceneValue>> Models { get; set; } = [];

    /// <summary>Starts from a scene file, or from a built-in scene such as <c>leslie-122</c>.</summary>
    /// <exception cref="InputException">There is no such scene, or a key has a wrong name, type or range.</exception>
    public static SceneBuilder Load(string fileOrBuiltIn)
    {
        ArgumentNullException.ThrowIfNull(fileOrBuiltIn);
        SceneSource source = SceneSource.Find(fileOrBuiltIn);
        var diagnostics = new Diagnostics(source.Label);
        Node root = SceneFile.ReadTree(source, new SceneOverrides(), diagnostics);
        diagnostics.ThrowIfErrors();
        MovePaths(root, SceneKeys.Root, path => ScenePaths.FullPath(path, source.Folder));

        var builder = new SceneBuilder { name = source.Name, Format = 1 };
        TableMapper.Fill(builder, root);
        return builder;
    }

    /// <summary>Checks the scene as a file is checked. Later changes to the builder do not reach the result.</summary>
    /// <exception cref="InputException">The scene has errors. The message lists them all.</exception>
    public LoadedScene Build() =>
        SceneFile.Load(new SceneSource(name, name, "", Directory.GetCurrentDirectory()), Tree());

    /// <summary>The text of a scene file with the keys that are set. Nothing is checked.</summary>
    public string ToToml() => TomlWriter.Text(Tree());

    /// <summary>Checks the scene and writes it as a scene file, in place of any file that is there.</summary>
    /// <remarks>A file in or below the scene's folder is named by a relative path, and any other in full.</remarks>
    /// <exception cref="InputException">The scene has errors, and nothing was written.</exception>
    public void Save(string path)
    {
        Build();
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        Node root = Tree();
        MovePaths(root, SceneKeys.Root, file =>
            Path.GetRelativePath(folder, file).Replace('\\', '/') is var relative
            && !relative.StartsWith("../", StringComparison.Ordinal) ? relative : Path.GetFullPath(file));

        byte[] bytes = Encoding.UTF8.GetBytes(TomlWriter.Text(root));
        if (bytes.Length > SceneLimits.FileBytes)
        {
            throw new InputException(
                $"{path}: the scene would be larger than {SceneLimits.FileBytes >> 20} MiB, the limit for a scene "
                + "file. Use fewer points.");
        }

        Directory.CreateDirectory(folder);
        AtomicFile.Write(path, file => file.Write(bytes));
    }

    private static void MovePaths(Node node, ValueSchema? schema, Func<string, string> move)
    {
        if (schema == ValueSchemas.FilePath && node.Value is string { Length: > 0 } path && !path.Contains('\0'))
        {
            node.Value = move(path);
        }

        node.List?.ForEach(item => MovePaths(item, schema?.SchemaOf("0"), move));
        foreach ((string key, Node child) in node.Table ?? [])
        {
            MovePaths(child, schema?.SchemaOf(key), move);
        }
    }

    private Node Tree() => TableMapper.ToNode(this, SceneKeys.Root, "");
}
