using Fdtd.Core.Description;
using Fdtd.Plots.Charts;
using Fdtd.Plots.Drawing;
using Fdtd.Plots.Maps;
using Fdtd.Scenes.Experiments;
using Fdtd.Scenes.Fields;
using Fdtd.Scenes.Running;

namespace Fdtd.Plots.Paper;

/// <summary>The figures of Milner (2013), from this solver. Their names start with the paper's numbers.</summary>
/// <param name="tone">The scene with the test tone.</param>
/// <param name="guitar">The same with a guitar.</param>
/// <param name="empiricalModel">Takes the place of the paper's pedal.</param>
/// <param name="simulatorFor">Gives the runner for a stage, whose name its progress shows.</param>
internal sealed class PaperFigures(
    Scene tone, Scene guitar, string empiricalModel, Func<string, InMemoryRunner> simulatorFor)
{
    private const string Domain = "2a-domain";
    private const string Boundaries = "2b-2f-boundaries";
    private const string ToneMics = "3a-tone-mics";
    private const string ToneSnapshots = "3b-tone-snapshots";
    private const string GuitarSnapshots = "3c-guitar-snapshots";
    private const string GuitarMics = "3d-guitar-mics";
    private const string Artefact = "3e-artefact";
    private const string ToneComparison = "4a-tone-waveforms";
    private const string GuitarComparison = "4b-guitar-waveforms";
    private const string Spectra = "4c-tone-spectra";

    /// <summary>
    /// The paper's guitar clip lasts this long. A longer input is cut, as the audio is held in memory.
    /// </summary>
    private const double GuitarSeconds = 5;
    private const double MaxSeconds = 60;

    public static IReadOnlyList<string> Names { get; } =
    [
        Domain, Boundaries, ToneMics, ToneSnapshots, GuitarSnapshots, GuitarMics, Artefact, ToneComparison,
        GuitarComparison, Spectra,
    ];

    /// <summary>Hands over each figure as soon as it is ready, the quick ones first.</summary>
    public void DrawAll(Action<string, Figure> save)
    {
        save(Domain, SceneFigure.Of("The domain", [CompartmentMap.Of(tone, 0)]));
        save(Boundaries, new PaperExperiments(tone, simulatorFor).Boundaries());
        save(Artefact, new PaperExperiments(tone, simulatorFor).Artefact());
        save(ToneSnapshots, Series("The test tone's first 25 ms", tone, 0.025));
        save(GuitarSnapshots, Series("The guitar's first 25 ms", guitar, 0.025));

        Comparison ofTone = Compare(tone, "Test tone");
        save(ToneMics, WaveformChart.Of("The test tone at each mic", ofTone.Mics, "Pressure"));
        save(ToneComparison, WaveformChart.Of("The test tone, each scaled to its peak", ofTone.Compared));
        save(Spectra, SpectrumChart.Of("Spectra of the test tone", Steady(ofTone.Compared), new() { MaxHz = 4000 }));

        Comparison ofGuitar = Compare(guitar, "Guitar");
        save(GuitarMics, WaveformChart.Of("The guitar at each mic", ofGuitar.Mics, "Pressure"));
        save(GuitarComparison, WaveformChart.Of("The guitar, each scaled to its peak", ofGuitar.Compared));
    }

    private static float[] Normalised(float[] samples)
    {
        float peak = samples.Append(float.Epsilon).Max(Math.Abs);
        return Array.ConvertAll(samples, sample => sample / peak);
    }

    /// <summary>The part between the tone's last gap and its end, whose edges would spread over the spectrum.</summary>
    private Track[] Steady(Track[] tracks)
    {
        const double SettlingSeconds = 0.05;
        if (tone.Input.Signal is not ToneSignal signal)
        {
            return tracks;
        }

        double end = Math.Min(tracks[0].EndSeconds, Math.Max(signal.LengthSeconds - SettlingSeconds, SettlingSeconds));
        double start = signal.Gaps.Select(gap => gap.ToSeconds).Append(0).Select(time => time + SettlingSeconds)
            .Where(time => time < end - SettlingSeconds).Append(0).Max();
        return [.. tracks.Select(track => track.Between(start, end))];
    }

    private Figure Series(string title, Scene scene, double seconds)
    {
        const int Count = 9;
        double[] times = [.. Enumerable.Range(1, Count).Select(frame => seconds * frame / Count)];
        return new FieldPictures(simulatorFor("Snapshots").Snapshots(scene, 0, times), new FieldStyle()).Sheet(title);
    }

    private Comparison Compare(Scene scene, string stage)
    {
        int rate = scene.Output.SampleRateHz;
        double seconds = Math.Min(
            (double)RunLength.Of(scene).MinFrames / rate,
            scene.DurationSeconds is null ? GuitarSeconds : MaxSeconds);
        float[][] solver = simulatorFor(stage).Record(scene, seconds);
        float[][] empirical = simulatorFor(empiricalModel).Record(scene with { Model = empiricalModel }, seconds);
        string mic = $"mic {scene.Mics[^1].Name}";
        return new Comparison(
            [.. scene.Mics.Zip(solver, (one, samples) => Track.Of(one.Name, rate, samples))],
            [
                Track.Of("Input", rate, Normalised(InMemoryRunner.Input(scene, solver[0].Length))),
                Track.Of($"Wave solver, {mic}", rate, Normalised(solver[^1])),
                Track.Of($"Empirical model {empiricalModel}, {mic}", rate, Normalised(empirical[^1])),
            ]);
    }

    /// <summary>The solver's mics; and the input, the solver and the empirical model at the farthest.</summary>
    private sealed record Comparison(Track[] Mics, Track[] Compared);
}
