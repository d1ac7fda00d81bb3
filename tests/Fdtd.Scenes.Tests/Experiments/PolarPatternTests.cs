using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Scenes.Experiments;
using static Fdtd.Scenes.Tests.Fields.FieldScenes;

namespace Fdtd.Scenes.Tests.Experiments;

public sealed class PolarPatternTests
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, -3.01)]
    public void A_point_source_is_round_and_falls_3_dB_for_each_doubling(double radiusMetres, double levelDb)
    {
        PolarPattern pattern = Measure(Load("", "chain.drive=5", "rotors.0.gain_db=-20").Scene, 0, radiusMetres);
        Assert.Equal([31.25, 62.5, 125, 250, 500], pattern.Bands.Select(band => band.CenterHz));
        Assert.All(
            pattern.Bands.TakeLast(2).SelectMany(band => band.LevelsDb), found => Assert.Equal(levelDb, found, 0.15));
        Assert.InRange(pattern.UnsettledDb, 0, 0.5);
    }

    [Fact]
    public void A_dipole_is_a_cosine_about_the_angle_at_which_the_rotor_stands()
    {
        double[] levels = Measure(Load("", "rotors.0.pattern=dipole").Scene, 30, 1).Bands[^1].LevelsDb;
        double Below(int degrees) => levels[degrees / 2] - levels[30 / 2];
        Assert.Equal(-6.02, Below(90), 0.2);
        Assert.Equal(0, Below(210), 0.2);
        Assert.InRange(Below(120), -400, -30);
    }

    [Fact]
    public void Walls_move_with_the_widened_domain_and_places_inside_them_are_gaps()
    {
        const string Block = """
            [[walls]]
            points = [[0.85, 0.2], [0.95, 0.2], [0.95, 0.4], [0.85, 0.4]]
            closed = true
            filled = true
            """;
        double[] levels = Measure(Load(Block).Scene, 0, 0.5).Bands[^1].LevelsDb;

        // The block covers asin(0.1 / 0.5) = 11.5° on each side of +x.
        Assert.Equal(
            [0, 2, 4, 6, 8, 10, 350, 352, 354, 356, 358],
            levels.Index().Where(l => double.IsNaN(l.Item)).Select(l => 2 * l.Index));
    }

    [Fact]
    public void A_closed_room_is_kept_as_it_is_and_is_noticed_to_ring()
    {
        Scene room = Load("", "domain.boundary=rigid").Scene;
        Assert.InRange(Measure(room, 0, 0.2).UnsettledDb, 0.5, 20);
        Assert.Throws<InputException>(() => Measure(room, 0, 3));
    }

    private static PolarPattern Measure(Scene scene, double degrees, double radiusMetres) =>
        Play(runner =>
            PolarPattern.Measure(scene, 0, double.DegreesToRadians(degrees), radiusMetres, 0.08, runner));
}
