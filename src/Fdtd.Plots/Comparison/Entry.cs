using Fdtd.Core.Analysis;
using Fdtd.Core.Analysis.Modulation;
using Fdtd.Core.Description;
using Fdtd.Core.Registry;
using Fdtd.Scenes.Running;

namespace Fdtd.Plots.Comparison;

internal enum EntryKind
{
    Model,
    Recording,
    Dry,
}

/// <summary>One of the things compared. Each stage of a comparison fills in more of it.</summary>
/// <param name="Name">What the report calls it.</param>
/// <param name="Kind">Where it comes from.</param>
/// <param name="Source">Its audio before matching.</param>
/// <param name="FileName">The file that its matched audio goes to.</param>
internal sealed record Entry(string Name, EntryKind Kind, InputSignal Source, string FileName)
{
    /// <summary>What it is, in a sentence.</summary>
    public string Summary => Kind switch
    {
        EntryKind.Model => ModelKind.Of(Name).Summary,
        EntryKind.Recording => $"A recording, from {Path.GetFileName(((FileSignal)Source).Path)}.",
        _ => "The input, through no model.",
    };

    /// <summary>The run of a model; null for the other kinds.</summary>
    public RunResult? Run { get; init; }

    /// <summary>The seconds of computing for each second of audio, set-up and baking aside.</summary>
    public double? RealTimeMultiple => Run?.ModelSeconds / Run?.DurationSeconds;

    /// <summary>The delay against the dry input that was taken out.</summary>
    public int DelayFrames { get; init; }

    /// <summary>The gain that matched its loudness.</summary>
    public double GainDb { get; init; }

    /// <summary>The start of its first channel, once matched.</summary>
    public float[] Excerpt { get; init; } = [];

    /// <summary>The spectrum of the excerpt.</summary>
    public Spectrum? Spectrum { get; init; }

    public double? SpectralDistanceDb { get; init; }

    /// <summary>Null for the dry input, and where <see cref="WhyNoModulation"/> says why.</summary>
    public ModulationAnalysis? Modulation { get; init; }

    public string? WhyNoModulation { get; init; }
}
