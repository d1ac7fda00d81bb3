using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Running;

/// <summary>A finished run, as its run.json tells it.</summary>
public sealed record RunResult
{
    private RunResult()
    {
    }

    /// <summary>The folder that holds the results.</summary>
    public string Folder { get; private init; } = "";

    /// <summary>The path of each result beside run.json: the mics, the mixes, and then any snapshots.</summary>
    public IReadOnlyList<string> Files { get; private init; } = [];

    /// <summary>The length of each audio file.</summary>
    public double DurationSeconds { get; private init; }

    /// <summary>The factor that all the audio was multiplied by.</summary>
    public double Gain { get; private init; }

    /// <summary>The time that the run took, summed over all resumptions.</summary>
    public double WallSeconds { get; private init; }

    /// <summary>The part of <see cref="WallSeconds"/> in which the model turned input into output.</summary>
    internal double ModelSeconds { get; private init; }

    /// <summary>The largest magnitude in any file, before the gain.</summary>
    internal double Peak { get; private init; }

    internal IReadOnlyList<string> Warnings { get; private init; } = [];

    /// <summary>Whether a resume found the run finished, and so did nothing.</summary>
    internal bool WasFinished { get; init; }

    internal static RunResult From(RunReport report, IEnumerable<string> files, string folder) => new()
    {
        Folder = folder,
        Files = [.. files.Select(name => Path.Combine(folder, name))],
        DurationSeconds = report.Duration,
        Gain = report.Gain,
        WallSeconds = report.WallSeconds,
        ModelSeconds = report.ModelSeconds,
        Peak = report.Peak,
        Warnings = report.Warnings.NoNulls(),
    };
}
