using Fdtd.Core.Description;
using Fdtd.Plots.Charts;
using Fdtd.Plots.Drawing;
using Fdtd.Plots.Maps;
using Fdtd.Scenes.Experiments;
using Fdtd.Scenes.Fields;

namespace Fdtd.Plots.Paper;

/// <summary>The paper's figures that set one scene beside variants of itself.</summary>
internal sealed class PaperExperiments(Scene tone, Func<string, InMemoryRunner> simulatorFor)
{
    /// <summary>By then the sound has come back from all four edges, and the tone has faded in.</summary>
    private const double SettledSeconds = 0.02;
    private const double RecordedSeconds = 0.1;
    private const double CloseUpMetres = 0.6;

    public Figure Boundaries()
    {
        Boundary[] boundaries = [Boundary.Dirichlet, Boundary.Cerjan, Boundary.Cummings, Boundary.Clayton];
        FieldSeries[] fields =
        [
            .. boundaries.Select(boundary => simulatorFor(Captions.Of(boundary))
                .Snapshots(With(compartment => compartment with { Boundary = boundary }), 0, [SettledSeconds])),
        ];
        return SideBySide("Four boundaries", fields, [.. boundaries.Select(Captions.Of)], new FieldStyle());
    }

    /// <summary>The field round the source, and under it the spectrum at the nearest mic.</summary>
    public Figure Artefact()
    {
        string[] names = ["Nearest cell", "Windowed sinc"];
        Injection[] injections = [Injection.Nearest, Injection.Sinc];
        Scene[] scenes =
            [.. injections.Select(injection => With(compartment => compartment with { Injection = injection }))];
        FieldSeries[] fields =
            [.. scenes.Zip(names, (scene, name) => simulatorFor(name).Snapshots(scene, 0, [SettledSeconds]))];
        Rotor rotor = tone.Rotors[0];
        Point source = rotor.Center + Point.Polar(rotor.RadiusMetres, fields[0].Read(0).RotorAnglesRadians[0]);
        var style = new FieldStyle { Zoom = new Extent(source, source).Grown(CloseUpMetres / 2) };
        Figure closeUps = SideBySide("The artefact of a moving source, and its cure", fields, names, style);

        var band = new SpectralView { MinHz = 200, MaxHz = 20_000, Logarithmic = true };
        IEnumerable<Panel> spectra = SpectrumChart.Of("", [.. scenes.Zip(names, MicTrack)], band).Panels
            .Select(panel => panel with { Height = 140 });
        return closeUps with { Panels = [.. closeUps.Panels, .. spectra] };
    }

    private static Figure SideBySide(string title, FieldSeries[] fields, string[] names, FieldStyle style)
    {
        ColorScale scale = style.ScaleFor(fields);
        FieldPictures[] pictures = [.. fields.Select(series => new FieldPictures(series, style, scale))];
        return new Figure(title, [.. pictures.Zip(names, (one, name) => one.PanelOf(0) with { Title = name })])
        {
            Columns = 2,
            ColorScale = scale,
            Legend = [.. pictures.SelectMany(one => one.Legend)],
        };
    }

    private Track MicTrack(Scene scene, string name)
    {
        float[] nearest = simulatorFor($"{name}, at the mic").Record(scene, RecordedSeconds)[0];
        return Track.Of($"Mic {scene.Mics[0].Name}", scene.Output.SampleRateHz, nearest)
            .Between(SettledSeconds, RecordedSeconds);
    }

    private Scene With(Func<Compartment, Compartment> change) =>
        tone with { Compartments = tone.Compartments.SetItem(0, change(tone.Compartments[0])) };
}
