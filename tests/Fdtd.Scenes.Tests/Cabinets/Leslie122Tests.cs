using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Scenes.Experiments;
using Fdtd.Scenes.Reading;

namespace Fdtd.Scenes.Tests.Cabinets;

/// <summary>
/// The built-in cabinet at tremolo, on its own grids, beside the figures of a real Leslie 145 (docs/cabinets.md).
/// </summary>
public class Leslie122Tests(ITestOutputHelper output)
{
    private const double HornRpm = 400;
    private const double DrumRpm = 342;

    /// <summary>Minor thirds from 880 Hz to 5.9 kHz.</summary>
    private static readonly double[] HornPartialsHz =
        [.. Enumerable.Range(0, 12).Select(i => 880 * Math.Pow(2, i / 4.0))];

    [Fact]
    public void The_horn_and_the_drum_turn_against_each_other_on_grids_of_their_own()
    {
        Scene scene = SceneFile.Load("leslie-122").Scene;

        Assert.Equal(
            [(0, Band.High, false), (1, Band.Low, true)],
            scene.Rotors.Select(r => (r.Compartment, r.Band, r.Clockwise)));
        Assert.True(scene.Compartments[0] is { MaxFrequencyHz: >= 16_000, PointsPerWavelength: >= 8 });
        Assert.Equal(["left", "right", "drum"], scene.Mics.Select(mic => mic.Name));
        Assert.Equal(("stereo", 2), (scene.Mixes[0].Name, scene.Mixes[0].Channels.Length));
    }

    [Fact]
    [Trait("Suite", "Slow")]
    public void The_horn_is_modulated_as_deeply_as_a_real_one_with_several_lobes_in_a_turn()
    {
        var tremolo = Tremolo.Of(CompartmentAlone("leslie-122", 0), HornPartialsHz, 0.7);

        foreach (string mic in new[] { "left", "right" })
        {
            PartialTrack[] tracks = Measure(tremolo, mic);
            Assert.InRange(Tremolo.Median(tracks.Select(track => track.AmDepthDb())), 17 - 3, 17 + 3);
            Assert.InRange(tremolo.Shapes(mic, 800, 6000, HornRpm).Average(shape => shape.Lobes), 3, 30);
            Assert.InRange(Tremolo.Median(tracks.Select(track => track.FmPercent())), 2.7, 3.4);
        }
    }

    [Fact]
    [Trait("Suite", "Slow")]
    public void The_depth_comes_from_the_walls_and_stays_when_the_back_is_open()
    {
        static double Depth(PartialTrack[] tracks) => Tremolo.Median(tracks.Select(track => track.AmDepthDb()));

        var bare = Tremolo.Of(CompartmentAlone("leslie-122", 0) with { Walls = [] }, HornPartialsHz, 0.55);
        var open = Tremolo.Of(CompartmentAlone("leslie-122-open", 0), HornPartialsHz, 0.55);

        Assert.InRange(Depth(Measure(bare, "left")), 3, 10);
        Assert.InRange(Depth(Measure(open, "left")), 17 - 3, 17 + 3);
    }

    [Fact]
    [Trait("Suite", "Slow")]
    public void The_drum_is_nearly_steady_below_200_hertz_and_deeper_above()
    {
        Scene drum = CompartmentAlone("leslie-122", 1);

        // Minor thirds from 58 Hz, in four runs of octaves, so that the sidebands of neighbours stay apart.
        Tremolo[] runs = [.. Enumerable.Range(0, 4).Select(i => 58.27 * Math.Pow(2, i / 4.0))
            .Select(hz => Tremolo.Of(drum, [hz, 2 * hz, 4 * hz], 1.0))];
        double[] Depths(double fromHz, double toHz) =>
            [.. runs.SelectMany(run => run.Tracks("drum", fromHz, toHz, DrumRpm)).Select(track => track.AmDepthDb())];
        (double[] low, double[] middle) = (Depths(0, 200), Depths(200, 400));

        output.WriteLine($"drum: below 200 Hz {Summary(low)} dB; 200 to 400 Hz {Summary(middle)} dB");
        Assert.All(low, depth => Assert.InRange(depth, 0.2, 4));
        Assert.InRange(Tremolo.Median(middle), 8 - 3, 8 + 3);
    }

    /// <summary>No sound passes between compartments, so each can be run without the other.</summary>
    private static Scene CompartmentAlone(string name, int compartment) =>
        SceneFile.Load(name, new SceneOverrides { Speed = RotorSpeed.Fast }).Scene.Only(compartment);

    private static string Summary(IEnumerable<double> values) =>
        $"{Tremolo.Median(values):0.0} ({values.Min():0.0} to {values.Max():0.0})";

    private PartialTrack[] Measure(Tremolo tremolo, string mic)
    {
        PartialTrack[] tracks = tremolo.Tracks(mic, 800, 6000, HornRpm);
        output.WriteLine(
            $"{mic}: AM {Summary(tracks.Select(track => track.AmDepthDb()))} dB, "
            + $"FM {Summary(tracks.Select(track => track.FmPercent()))} %");
        return tracks;
    }
}
