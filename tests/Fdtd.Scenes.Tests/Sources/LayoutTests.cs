using Fdtd.Core.Description;
using Fdtd.Scenes.Building;
using Fdtd.Scenes.Fields;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Tests.Reading;

namespace Fdtd.Scenes.Tests.Sources;

/// <summary>The domain's origin, and arrays of mics.</summary>
public class LayoutTests
{
    private const string Source = "[[sources]]\nposition = [0, 0]\n";

    [Theory]
    [InlineData(Scheme.Fitted, Boundary.Pml)]
    [InlineData(Scheme.Fitted, Boundary.Clayton)]
    [InlineData(Scheme.Fitted, Boundary.Rigid)]
    [InlineData(Scheme.Fitted, Boundary.Dirichlet)]
    [InlineData(Scheme.Staircase, Boundary.Pml)]
    [InlineData(Scheme.Staircase, Boundary.Cerjan)]
    [InlineData(Scheme.Staircase, Boundary.CerjanCircular)]
    [InlineData(Scheme.Staircase, Boundary.Rigid)]
    public void A_scene_that_is_moved_with_its_origin_sounds_the_same(Scheme scheme, Boundary boundary)
    {
        float[] Hear(double x, double y) => Lab.Record(new SceneBuilder
        {
            Domain = { Origin = (x, y), Size = (1, 0.8), Boundary = boundary },
            Grid = { MaxFrequency = 1500, Scheme = scheme },
            Input = { Pulse = 500 },
            Walls =
            [
                new() { Points = [(x, y + 0.13), (x + 0.61, y + 0.13)], Material = "carpet" },
                new() { Rectangle = ((x + 0.81, y + 0.52), (x + 1, y + 0.8)), Filled = true },
            ],
            Rotors = [new() { Center = (x + 0.3, y + 0.4), Radius = 0.1, Rpm = 400 }],
            Mics = [new() { Position = (x + 0.99, y + 0.3) }],
        }.Build().Scene)[0];

        Lab.AssertAlike(Hear(0, 0), Hear(-7.3, 12.1), -80);
    }

    [Fact]
    public void The_field_is_in_the_coordinates_of_the_scene()
    {
        using var simulation = new Simulation(Lab.Load("[[sources]]\nposition = [-0.3, -0.2]"));

        simulation.RunTo(0.002);

        PressureField field = simulation.Pressure();
        Assert.Equal(-0.6 + (field.SpacingMetres / 2), field.CenterOf(0, 0).X, 9);
        Assert.True(Math.Abs(field.At(-0.3, -0.2)) > 20 * Math.Abs(field.At(0.6, 0.5)));
        Assert.Throws<ArgumentOutOfRangeException>(() => field.At(0.7, 0.6));
    }

    [Theory]
    [InlineData(
        "line = [[-0.5, 0.1], [0.5, 0.3]]\ncount = 11", 11, "a_00 [-0.5, 0.1]", "a_01 [-0.4, 0.12]",
        "a_10 [0.5, 0.3]")]
    [InlineData(
        "center = [0.1, 0.05]\nradius = 0.4\ncount = 4", 4, "a_0 [0.5, 0.05]", "a_1 [0.1, 0.45]", "a_3 [0.1, -0.35]")]
    [InlineData(
        "center = [0.1, 0.05]\nradius = 0.4\narc = [270, 90]\ncount = 3",
        3, "a_0 [0.1, -0.35]", "a_1 [0.5, 0.05]", "a_2 [0.1, 0.45]")]
    [InlineData(
        "grid = [[0.1, 0.1], [0.3, -0.2]]\ncount = [2, 4]", 8, "a_0_0 [0.1, 0.1]", "a_0_1 [0.1, 0]",
        "a_1_3 [0.3, -0.2]")]
    public void An_array_is_one_entry(string entry, int count, string first, string second, string last)
    {
        LoadedScene loaded = Lab.Load($"{Source}[[mics]]\nname = 'a'\npattern = 'cardioid'\n{entry}");

        Mic[] mics = [.. loaded.Scene.Mics.Skip(1)];
        string[] shown =
            [.. mics.Select(mic => $"{mic.Name} {mic.Position}".Replace("-0]", "0]", StringComparison.Ordinal))];
        Assert.Equal((count, first, second, last), (mics.Length, shown[0], shown[1], shown[^1]));
        Assert.All(mics, mic =>
            Assert.Equal(0, (Point.Polar(mic.Position.Length, mic.AimRadians) + mic.Position).Length, 9));
        Assert.Empty(loaded.Warnings);
    }

    [Theory]
    [InlineData("line = [[0, 0.1], [0.5, 0.1]]", "scene:13:", "mics.1.count must be the number of mics")]
    [InlineData("grid = [[0, 0.1], [0.5, 0.3]]\ncount = 5", "scene:15:", "[columns, rows]")]
    [InlineData("grid = [[0, 0.1], [0.5, 0.3]]\ncount = [1000, 1000]", "scene:15:", "the limit is 1000")]
    [InlineData("line = [[0, 0.1], [0.5, 0.3]]\ncount = 1000", "scene:15:", "more mics than the limit")]
    [InlineData(
        "line = [[0, 0.1], [0.95, 0.1]]\ncount = 20", "scene:13:", "'mic1_13' at [0.65, 0.1] is outside", "6 more")]
    [InlineData("line = [[0, 0.1], [0.5, 0.1]]\ncount = 5\n[[mics]]\nposition = [3, 3]", "scene:17:", "'mic2'")]
    public void A_mistake_in_an_array_is_named_once_at_its_entry(string entry, string place, params string[] words) =>
        Sample.Says(Lab.Error($"{Source}[[mics]]\n{entry}"), place, words);
}
