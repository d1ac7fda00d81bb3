using System.Globalization;
using System.Numerics;
using Fdtd.Core;
using Fdtd.Core.Signals;
using Fdtd.Scenes.Measuring;
using Fdtd.Scenes.Reading;
using MathNet.Numerics;
using static Fdtd.Scenes.Tests.Fields.FieldScenes;

namespace Fdtd.Scenes.Tests.Measuring;

public sealed class PolarPatternTests
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, -3.01)]
    public void A_point_source_is_round_and_falls_3_dB_for_each_doubling(double radiusMetres, double levelDb)
    {
        PolarPattern pattern = Measure(Load("", "chain.drive=5", "rotors.0.gain_db=-20"), 0, radiusMetres);
        Assert.Equal([31.5, 63, 125, 250, 500], pattern.Octaves.Select(band => band.Hz));
        Assert.All(
            pattern.Octaves.TakeLast(2).SelectMany(band => band.LevelsDb),
            found => Assert.Equal(levelDb, found!.Value, 0.15));
        Assert.Empty(pattern.Warnings);
    }

    [Fact]
    public void A_dipole_is_a_cosine_about_the_angle_at_which_the_rotor_stands()
    {
        IReadOnlyList<double?> levels = Measure(Load("", "rotors.0.pattern=dipole"), 30, 1).Octaves[^1].LevelsDb;
        double Below(int degrees) => (levels[degrees / 2] - levels[30 / 2])!.Value;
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
        IReadOnlyList<double?> levels = Measure(Load(Block), 0, 0.5).Octaves[^1].LevelsDb;

        // The block covers asin(0.1 / 0.5) = 11.5° on each side of +x.
        Assert.Equal(
            [0, 2, 4, 6, 8, 10, 350, 352, 354, 356, 358],
            levels.Index().Where(l => l.Item is null).Select(l => 2 * l.Index));
    }

    [Fact]
    public void A_closed_room_is_kept_as_it_is_and_is_noticed_to_ring()
    {
        LoadedScene room = Load("", "domain.boundary=rigid");
        Assert.Contains("still rang", Assert.Single(Measure(room, 0, 0.2).Warnings));
        Assert.Throws<InputException>(() => Measure(room, 0, 3));
    }

    [Fact]
    public void About_another_centre_the_exported_levels_follow_the_distance_from_the_source()
    {
        LoadedScene scene = Load("", "rotors.0.center=[0.4, 0.3]", "rotors.0.radius=0");
        string[][] rows =
            [.. Measure(scene, 0, 0.5, (1.5, -0.2)).ToCsv().TrimEnd().Split("\r\n").Select(row => row.Split(','))];
        Assert.Equal(181, rows.Length);
        Assert.Equal(["90", "1.500000", "0.300000"], rows[46][..3]);
        Assert.All(rows.Skip(1), row =>
        {
            double Cell(string name) => double.Parse(row[Array.IndexOf(rows[0], name)], CultureInfo.InvariantCulture);
            double expected = -Decibels.FromPower(double.Hypot(Cell("x") - 0.4, Cell("y") - 0.3));
            Assert.All([Cell("level_db@500"), Cell("level_db@630/3")], level => Assert.Equal(expected, level, 0.1));
        });
    }

    [Fact]
    public void A_ground_that_reaches_the_edges_stays_endless()
    {
        LoadedScene scene = Load(
            "", "domain.size=[1.6, 0.6]", "domain.boundary=pml", "rotors.0.center=[0.8, 0.101]", "rotors.0.radius=0",
            "walls=[{points=[[0, 0.1], [1.6, 0.1]]}]");
        PolarPattern pattern = Measure(scene, 0, 1);
        Assert.Equal(6.02, pattern.Octaves[^1].LevelsDb[45]!.Value, 0.1);
        Assert.Null(pattern.Octaves[^1].LevelsDb[5]);
        Assert.Contains("have a gap", Assert.Single(pattern.Warnings));
    }

    /// <summary>The series is −Σ εₘ iᵐ Jₘ′(ka) / Hₘ′(ka) · Hₘ(kr) cos mφ, with φ from the way the wave goes.</summary>
    [Fact]
    public void What_a_cylinder_scatters_of_a_plane_wave_is_its_Bessel_series()
    {
        LoadedScene scene = SceneFile.Parse("""
            format = 2
            domain = { origin = [-0.5, -0.4], size = [1.2, 0.9] }
            grid = { max_frequency = 1000, points_per_wavelength = 12 }
            air = { speed = 340 }
            input = { tone = 440 }
            walls = [{ center = [0, 0], radius = 0.2, filled = true }]
            sources = [{ plane_wave = 0, delay = 5 }]
            mics = [{ name = "any", position = [0.5, 0] }]
            """);
        PolarPattern pattern = PolarPattern.Measure(
            scene, new() { RadiusMetres = 0.8, AngleDegrees = 30, Scattered = true },
            TestContext.Current.CancellationToken);

        static Complex Hankel(int m, double x) => new(SpecialFunctions.BesselJ(m, x), SpecialFunctions.BesselY(m, x));
        static Complex Term(int m, double k)
        {
            Complex slope = (m / (0.2 * k) * Hankel(m, 0.2 * k)) - Hankel(m + 1, 0.2 * k);
            return (m == 0 ? 1 : 2) * Complex.Pow(Complex.ImaginaryOne, m) * slope.Real / slope * Hankel(m, 0.8 * k);
        }

        // The 500 Hz octave is from 354.8 to 707.9 Hz.
        Complex[][] terms =
        [
            .. Enumerable.Range(0, 30).Select(i => Math.Tau * double.Lerp(354.8, 707.9, (i + 0.5) / 30) / 340)
                .Select(k => Enumerable.Range(0, 12).Select(m => Term(m, k)).ToArray()),
        ];
        double ExactDb(double degrees) => Decibels.FromPower(terms.Average(series => Math.Pow(
            series.Select((term, m) => term * double.CosPi(m * (degrees - 30) / 180)).Aggregate(Complex.Add).Magnitude,
            2)));
        Assert.Equal("dB re the incident plane wave (scattered sound alone)", pattern.Reference);
        Assert.All(
            pattern.Degrees,
            (degrees, i) => Assert.Equal(ExactDb(degrees), pattern.Octaves[^1].LevelsDb[i]!.Value, 0.1));
    }

    private static PolarPattern Measure(
        LoadedScene scene, double degrees, double radiusMetres,
        (double, double)? center = null) => PolarPattern.Measure(
            scene,
            new() { AngleDegrees = degrees, RadiusMetres = radiusMetres, Center = center, MaxSeconds = 0.3 },
            TestContext.Current.CancellationToken);
}
