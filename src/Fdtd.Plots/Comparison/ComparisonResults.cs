using Fdtd.Core;
using Fdtd.Core.Analysis;
using Fdtd.Core.Analysis.Modulation;
using Fdtd.Core.Description;
using Fdtd.Core.Registry;

namespace Fdtd.Plots.Comparison;

/// <summary>All that the pictures, the JSON and the page show.</summary>
/// <param name="Request">What was asked for.</param>
/// <param name="Entries">The models, the recordings, and last the dry input.</param>
/// <param name="Reference">The wave solver, direct or else baked, if either was run.</param>
/// <param name="Lufs">The loudness of every entry.</param>
/// <param name="DurationSeconds">The length of every entry.</param>
/// <param name="Warnings">The warnings of all the stages.</param>
internal sealed record ComparisonResults(
    ComparisonRequest Request,
    IReadOnlyList<Entry> Entries,
    Entry? Reference,
    double Lufs,
    double DurationSeconds,
    IReadOnlyList<string> Warnings)
{
    public int SampleRateHz => Request.Scene.Output.SampleRateHz;

    public double ExcerptSeconds => (double)Entries[0].Excerpt.Length / SampleRateHz;

    /// <summary>The modulation of the first entry that could be measured.</summary>
    public ModulationAnalysis? FirstModulation => Entries.FirstOrDefault(e => e.Modulation is not null)?.Modulation;

    /// <summary>The top of the band that every entry has.</summary>
    public double TopHz => Math.Min(
        SampleRateHz / 2.0, Reference is null
            ? 20_000
            : Request.Scene.Compartments.Max(compartment => compartment.MaxFrequencyHz));

    public static ComparisonResults Measure(
        ComparisonRequest request,
        Entry[] matched,
        double lufs,
        double durationSeconds,
        IReadOnlyList<string> warnings,
        CancellationToken cancellation)
    {
        int rateHz = request.Scene.Output.SampleRateHz;
        Entry[] entries =
        [
            .. matched.AsParallel().AsOrdered().WithDegreeOfParallelism(2).WithCancellation(cancellation)
                .Select(entry => WithModulation(entry, matched[^1].Excerpt, request.Scene))
                .Select(entry => entry with { Spectrum = Spectrum.OfWhole(entry.Excerpt, rateHz, rateHz / 2) }),
        ];
        Entry? reference = entries.Where(entry => entry.Kind == EntryKind.Model && ModelKind.Of(entry.Name).UsesBackend)
            .MaxBy(entry => ModelKind.Of(entry.Name).Method);
        var results = new ComparisonResults(request, entries, reference, lufs, durationSeconds, warnings);
        double? DistanceOf(Entry entry) => reference is null
            ? null
            : SpectralDistance.Between(entry.Spectrum!, reference.Spectrum!, entries[^1].Spectrum!, results.TopHz);
        return results with
        {
            Entries = [.. entries.Select(entry => entry with { SpectralDistanceDb = DistanceOf(entry) })],
        };
    }

    private static Entry WithModulation(Entry entry, float[] dry, Scene scene)
    {
        if (entry.Kind == EntryKind.Dry)
        {
            return entry;
        }

        try
        {
            double? toneHz = (scene.Input.Signal as ToneSignal)?.FrequencyHz;
            return entry with
            {
                Modulation = ModulationAnalysis.Of(entry.Excerpt, scene.Output.SampleRateHz, toneHz, dry),
            };
        }
        catch (InputException refusal)
        {
            return entry with { WhyNoModulation = $"No modulation is given, as {refusal.Message}" };
        }
    }
}
