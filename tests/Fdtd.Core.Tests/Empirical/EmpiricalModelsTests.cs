using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Core.Empirical;
using Fdtd.Core.Registry;
using Fdtd.Core.Tests.Signals;

namespace Fdtd.Core.Tests.Empirical;

/// <summary>How the models read scenes that are not their own, and their controls.</summary>
public class EmpiricalModelsTests
{
    private static readonly Rotor Horn = new() { Center = new Point(1, 1), RadiusMetres = 0.19 };

    public static TheoryData<string> Names => [.. ModelKind.Empirical.Select(kind => kind.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void One_full_band_rotor_turns_the_whole_band_for_mics_anywhere(string name)
    {
        Point[] places = [new(1.4, 1), new(3, 2), new(1, 1), new(1.19, 1), new(1.05, 0.9)];
        foreach (double radius in (double[])[0.19, 0])
        {
            Scene scene = new()
            {
                Model = name,
                Rotors = [Horn with { RadiusMetres = radius, Motor = new Motor { ConstantRpm = 600 } }],
                Mics = [.. places.Select((place, i) => new Mic { Name = $"m{i}", Position = place })],
            };
            scene = name == "pecquais" ? scene.With(("reflections", 0)) : scene;

            float[] tones = [.. Tones.Sine(300, 0.6).Zip(Tones.Sine(2000, 0.6), (low, high) => (low + high) / 2)];
            float[][] outputs = scene.Model().Play(tones);

            // Both tones and a turn repeat every tenth of a second, so any other rate of turning would show.
            Assert.Equal(["m0", "m1", "m2", "m3", "m4"], scene.Model().Outputs);
            Assert.All(outputs, output =>
            {
                Assert.InRange(Tones.PeakDb(output), -45, 10);
                float[] change = [.. output[14400..19200].Zip(output[19200..24000], (a, b) => a - b)];
                Assert.InRange(Tones.PeakDb(change) - Tones.PeakDb(output), double.NegativeInfinity, -115);
            });
            double fm = Hilbert.OfTone(outputs[0], 48000, 2000).FmPercent();
            Assert.True(radius == 0 || fm > 0.5, $"The FM is {fm} %.");
        }
    }

    [Theory]
    [InlineData("penniman")]
    [InlineData("friesen")]
    [InlineData("wyld")]
    [InlineData("scene")]
    [InlineData("japan-whirl")]
    [InlineData("doppler-whirl")]
    public void A_mic_hears_the_rotors_of_its_own_compartment(string setup)
    {
        Scene scene = Bench.Setup(setup) with
        {
            Rotors = [Horn with { Band = Band.Low, Compartment = 1 }, Horn with { Band = Band.High }],
            Mics = [.. Enumerable.Range(0, 3).Select(i =>
                new Mic { Name = $"m{i}", Position = new(2, 1), Compartment = i })],
        };

        double[] Peaks(double hz) => [.. scene.Model().Play(Tones.Sine(hz, 0.2))
            .Select(output => Tones.PeakDb(output[4800..9000]))];

        (double[] low, double[] high) = (Peaks(100), Peaks(4000));
        Assert.InRange(low[1] - low[0], 20, 200);
        Assert.InRange(high[0] - high[1], 20, 200);
        Assert.Equal(double.NegativeInfinity, Math.Max(low[2], high[2]));
        Assert.Contains("mic 'm2'", ModelKind.Of(scene.Model).Ignored(scene), StringComparison.Ordinal);
        Assert.DoesNotContain("mic 'm1'", ModelKind.Of(scene.Model).Ignored(scene), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_source_counts_where_it_sits_on_its_rotor(string name)
    {
        float[] Play(Rotor rotor) =>
            new Scene { Model = name, Rotors = [rotor], Mics = AuthorSetups.Wyld.Mics }
                .Model().Interleaved(Tones.Noise(900));

        Assert.Equal(
            Play(Horn with { RadiusMetres = 0.1, StartAngleRadians = 2 }),
            Play(Horn with { Sources = [new Source { RadiusMetres = 0.1, OffsetRadians = 2 }] }),
            (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void A_model_names_what_it_ignores_and_nothing_that_it_uses()
    {
        Scene scene = AuthorSetups.Friesen with
        {
            Chain = new SignalChain { Drive = 2, CrossoverOrder = 2 },
            Rotors = [.. AuthorSetups.Friesen.Rotors, Horn with { Name = "third" }],
        };

        string? Ignored(string model) => ModelKind.Of(model).Ignored(scene);

        Assert.Equal("penniman ignores the grid and its boundary; rotor 'third'.", Ignored("penniman"));
        Assert.Equal("wyld ignores the grid and its boundary; the drive; rotor 'third'.", Ignored("wyld"));
        Assert.DoesNotContain("third", ModelKind.Of("pecquais").Ignored(scene), StringComparison.Ordinal);
    }

    [Fact]
    public void A_model_needs_no_scene_and_takes_its_controls_by_name()
    {
        using var given = new PennimanModel(44100, new Dictionary<string, object> { ["drive"] = 5 });
        using var set = new PennimanModel(44100);
        set.Set("drive", 5);

        Assert.Equal(["left", "right"], given.Outputs);
        Assert.Equal(given.Interleaved(Tones.Noise(500)), set.Interleaved(Tones.Noise(500)));
    }

    [Fact]
    public void Mistakes_are_refused_with_their_cure()
    {
        using var model = new FriesenModel();
        (Action Mistake, string Cure)[] cases =
        [
            (() => model.Set("image", true), "It has: images,"),
            (() => model.Set("images", 1), "true or false"),
            (() => model.Set("crossover", double.NaN), "a number from 20 to 10000"),
            (() => model.Set("crossover", "high"), "a number from 20 to 10000"),
            (() => model.Set("image_order", 2), "when the model is made"),
            (() => AuthorSetups.Friesen.With(("image_order", 1.5)).Model(), "whole number"),
            (() => _ = new WyldModel(controls: new Dictionary<string, object> { ["input_mode"] = "x" }), "mono, sum"),
            (() => _ = new WyldModel(0), "Give a rate"),
            (() => _ = new PecquaisModel(new Scene(), 48000), "[[rotors]]"),
            (() => (AuthorSetups.Wyld with { Mics = [new() { Name = "a", Position = new(1e6, 0) }] }).Model(), "near"),
        ];

        foreach ((Action mistake, string cure) in cases)
        {
            Assert.Contains(cure, Assert.Throws<InputException>(mistake).Message, StringComparison.Ordinal);
        }

        Assert.Throws<ArgumentException>(() => model.Process(new float[10], new float[19]));
    }
}
