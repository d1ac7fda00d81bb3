using System.Numerics;
using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Core.Empirical;
using Fdtd.Core.Empirical.Parts;
using Fdtd.Core.Signals;
using Fdtd.Core.Tests.Signals;
using static Fdtd.Core.Tests.Empirical.Bench;

namespace Fdtd.Core.Tests.Empirical;

public class FriesenModelTests
{
    private static readonly Scene Own = AuthorSetups.Friesen;
    private static readonly Scene HornOnly = Own.With(("drum_level", -120)).At(RotorSpeed.Fast);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Each_mic_hears_the_drum_the_horn_and_three_true_mirror_images(int mic)
    {
        Point listener = Own.Mics[mic].Position;
        double largest = 1 / ((listener - new Point(1, 1)).Length - 0.2);
        foreach (double angle in Turn(12))
        {
            Point horn = new Point(1, 1) + Point.Polar(0.2, angle);
            Point[] images = [new(1.27 - horn.X, horn.Y), new(2.73 - horn.X, horn.Y), new(horn.X, 2.53 - horn.Y)];
            Func<double, Complex> transfer = Own.HeldAt(angle).Model().Transfer(mic);

            foreach (double hz in (double[])[200, 800, 3000])
            {
                double d = (listener - horn).Length;
                Complex sum = images.Select(image => (listener - image).Length)
                    .Aggregate(Delay(hz, d) / d, (paths, far) => paths + (Delay(hz, far) / Math.Sqrt(far)));
                AssertNear(((High(hz, 800) * sum) + (Low(hz, 800) * Delay(hz, d) / d)) / largest, transfer(hz));
            }
        }
    }

    [Fact]
    public void The_inverted_high_band_leaves_no_notch()
    {
        Func<double, Complex> transfer = Own.With(("images", false)).HeldAt(1).Model().Transfer(0);

        Assert.All(
            Enumerable.Range(0, 25).Select(i => 100 * Math.Pow(2, i / 4.0)),
            hz => Assert.InRange(Decibels.FromAmplitude(transfer(hz).Magnitude / transfer(20).Magnitude), -0.1, 0.1));
    }

    [Fact]
    public void Horn_and_drum_each_have_the_Doppler_shift_of_their_geometry()
    {
        EmpiricalModel horn = HornOnly.With(("images", false)).Model();
        EmpiricalModel drum = Own.With(("horn_level", -120)).At(RotorSpeed.Fast).Model();

        Assert.Equal(1, horn.Track(3000, 0.5).Deviation() / Mach(0.2, 415.2), 1e-4);
        Assert.Equal(1, drum.Track(400, 0.6).Deviation() / Mach(0.2, 354), 0.001);
    }

    [Fact]
    public void A_change_of_speed_has_a_time_constant_of_one_second()
    {
        EmpiricalModel model = HornOnly.With(("images", false)).Model();
        model.SetSpeed(RotorSpeed.Slow);

        PartialTrack track = model.Track(3000, 3);

        double Distance(double t)
        {
            double turns = ((40 * t) + (375.2 * (1 - Math.Exp(-t)))) / 60;
            return (Own.Mics[0].Position - new Point(1, 1) - Point.Polar(0.2, -Math.Tau * turns)).Length;
        }

        double[] products = [.. track.Envelope().Select((level, i) => level * Distance(track.TimeAt(i)))];
        Assert.InRange(products.Max() / products.Min(), 1, 1.01);
    }

    [Fact]
    public void At_800_Hz_the_direct_path_is_smooth_and_images_put_frequency_spikes_on_amplitude_dips()
    {
        const double FourTurns = 4 / 6.92;
        PartialTrack Experiment(bool images) =>
            HornOnly.With(("images", images)).Model().Track(800, 0.9).Between(0.15, 0.15 + FourTurns);
        (PartialTrack direct, PartialTrack mirrored) = (Experiment(false), Experiment(true));

        Assert.Equal(4, Dips(direct.LevelsDb()));
        Assert.Equal(4, Dips(direct.FrequencyHz));
        Assert.InRange(direct.Deviation() / Mach(0.2, 415.2), 0.98, 1.02);

        double[] levels = mirrored.LevelsDb();
        double[] shifts = [.. mirrored.FrequencyHz.Select(hz => Math.Abs((hz / 800) - 1))];
        int[] spikes = [.. Enumerable.Range(0, shifts.Length).Where(i => shifts[i] > 1.5 * Mach(0.2, 415.2))];
        Assert.InRange(Dips(levels), 12, 40);
        Assert.InRange(mirrored.AmDepthDb() - direct.AmDepthDb(), 3, 30);
        Assert.NotEmpty(spikes);
        Assert.InRange(spikes.Max(i => levels[i]), -100, Series.Percentile(levels, 35));
    }

    [Fact]
    public void One_wall_makes_a_comb_whose_notch_moves_with_the_path_difference()
    {
        Scene scene = HornOnly with { Walls = [new Wall { Paths = [[new Point(0, 1.3), new Point(2, 1.3)]] }] };
        Point listener = scene.Mics[0].Position;
        List<double> notches = [];
        foreach (double angle in Turn(8))
        {
            Point horn = new Point(1, 1) + Point.Polar(0.2, angle);
            double difference = (listener - (horn with { Y = 2.6 - horn.Y })).Length - (listener - horn).Length;
            double spacingHz = SoundSpeed / difference;
            Func<double, Complex> transfer = scene.HeldAt(angle).Model().Transfer(0, seconds: 0.02);

            notches.Add(Enumerable.Range(0, 200).Select(i => spacingHz * (3 + (i / 200.0)))
                .MinBy(hz => (transfer(hz) / High(hz, 800)).Magnitude));

            Assert.Equal(3.5, notches[^1] / spacingHz, 0.01);
        }

        Assert.InRange(notches.Max() / notches.Min(), 3, 6);
    }

    [Fact]
    public void Higher_orders_are_the_lattice_of_a_box_with_one_side_open()
    {
        var box = new MirrorBox(Left: 0, Right: 4, Bottom: 0, Top: 2);

        Image[] images = [.. box.ImagesOf(new Point(1, 1), listener: new Point(2, -1), maxReflections: 2)];

        (double, double, double, double)[] expected =
        [
            (1, 1, 1, 1), (-1, 1, -1, 1), (7, 1, -1, 1), (1, 3, 1, -1),
            (9, 1, 1, 1), (-7, 1, 1, 1), (-1, 3, -1, -1), (7, 3, -1, -1),
        ];
        Assert.Equal(expected.Order(), images.Select(i => (i.Center.X, i.Center.Y, i.Flip.X, i.Flip.Y)).Order());
        float[] noise = Tones.Noise(900);
        Assert.NotEqual(Own.Model().Interleaved(noise), Own.With(("image_order", 2)).Model().Interleaved(noise));
    }

    [Fact]
    public void The_box_is_the_nearest_wall_on_each_side_whatever_slots_and_rooms_there_are()
    {
        Scene scene = Own with
        {
            Walls =
            [
                new Wall { Paths = [[new(-5, -5), new(5, -5), new(5, 5), new(-5, 5), new(-5, -5)]] },
                new Wall
                {
                    Paths = [[new(0.6, 0.7), new(0.6, 1.3), new(1.5, 1.3), new(1.5, 1.02)]],
                    ThicknessMetres = 0.02,
                },
                new Wall { Paths = [[new(1.5, 0.98), new(1.5, 0.7)]], ThicknessMetres = 0.02 },
                new Wall { Paths = [[new(0, 0.75), new(2, 0.75)]], Compartment = 1 },
            ],
        };

        MirrorBox box = MirrorBox.Of(scene, scene.Rotors[0])!;

        Assert.Equal(
            [0.61, 1.49, -5, 1.29], [box.Left, box.Right, box.Bottom, box.Top], (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void Loudspeakers_play_the_horn_as_heard_at_the_corners_and_the_drum_at_the_front(int horns)
    {
        Point[] places = [new(0.635, 0.734), new(1.365, 0.734), new(0.635, 1.266), new(1.365, 1.266)];
        Scene scene = Own.With(("images", false)).HeldAt(2);
        Point source = new Point(1, 1) + Point.Polar(0.2, 2);

        foreach ((int output, Point place) in places[..horns].Append(new Point(1, 0.734)).Index())
        {
            var model = FriesenModel.ForLoudspeakers(horns, 48000, scene);
            double d = (place - source).Length;
            Complex band = output < horns ? High(1000, 800) : Low(1000, 800);

            Assert.Equal("bass", model.Outputs[horns]);
            AssertNear(band * Delay(1000, d) * 0.066 / d, model.Transfer(output)(1000));
        }

        Assert.Throws<InputException>(() => FriesenModel.ForLoudspeakers(3));
    }

    private static int Dips(double[] values) =>
        Enumerable.Range(3, values.Length - 6).Count(i => values[(i - 3)..(i + 4)].Min() == values[i]);
}
