using Fdtd.Core;
using Fdtd.Core.Analysis;
using Fdtd.Core.Analysis.Modulation;
using Fdtd.Core.Signals;

namespace Fdtd.Plots.Analysis;

/// <summary>All that <c>analyze</c> measures in a recording.</summary>
internal sealed class RecordingAnalysis
{
    public RecordingAnalysis(Excerpt excerpt, double? toneHz, float[]? dry)
    {
        Excerpt = excerpt;
        IsAgainstDry = dry is not null;
        int rateHz = excerpt.Clip.SampleRateHz;
        try
        {
            Modulation = ModulationAnalysis.Of(excerpt.Samples, rateHz, toneHz, dry);
        }
        catch (InputException refusal)
        {
            throw new InputException($"{excerpt.Path}: {refusal.Message}", refusal);
        }

        Motion = new MotionSummary(Modulation.Shapes(), IsAgainstDry);
        PartialModulation main = Modulation.Main;
        SidebandLines = Modulation is { RotationHz: { } rotationHz, Changes: [] }
            ? Sidebands.Of(main.Track, rotationHz)
            : [];
        Harmonics = Sidebands.Harmonics(excerpt.Samples, rateHz, main);
        Stereo = excerpt.Clip.Channels is [var left, var right, ..] ? StereoImage.Of(left, right, rateHz, main) : null;
    }

    public Excerpt Excerpt { get; }

    public bool IsAgainstDry { get; }

    public ModulationAnalysis Modulation { get; }

    public MotionSummary Motion { get; }

    /// <summary>Of the main partial; none unless the rate is steady.</summary>
    public IReadOnlyList<SideLine> SidebandLines { get; }

    /// <summary>Of the main partial.</summary>
    public IReadOnlyList<SideLine> Harmonics { get; }

    /// <summary>The harmonics together, as an amplitude against the main partial's.</summary>
    public double HarmonicsPercent => 100 * Math.Sqrt(Harmonics.Sum(line => Decibels.ToPower(line.LevelDb)));

    /// <summary>Of the first two channels; null for mono.</summary>
    public StereoImage? Stereo { get; }
}
