using Fdtd.Core.Description;
using Fdtd.Core.Verification;
using Fdtd.Core.Wave;

namespace Fdtd.Core.Tests.Wave;

public class PlacementTests
{
    private static readonly Rotor Rotor = new() { Center = new Point(0.4, 0.5), RadiusMetres = 0.2 };

    private static readonly Scene Sound = Bench.Empty(new Point(1, 1), Boundary.Pml, pointsPerWavelength: 10)
        .WithWall(Surface.Rigid, 0.02, new(0.7, 0.2), new(0.7, 0.8)).WithMics(new Point(0.9, 0.5)) with
    { Rotors = [Rotor] };

    [Fact]
    public void A_sound_scene_has_no_findings() => Assert.Empty(Placement.Check(Sound));

    [Theory]
    [InlineData(1.01, "outside the domain")]
    [InlineData(0.705, "in a wall (walls.0)")]
    public void A_mic_must_be_in_the_air(double x, string cause) =>
        AssertOnly(Sound.WithMics(new Point(0.9, 0.5), new Point(x, 0.5)), "mics.1.position", cause, isError: true);

    [Theory]
    [InlineData(0.291, 0, "crosses a wall")]
    [InlineData(0.28, 0.2, "crosses a wall")]
    [InlineData(0.45, 0, "leaves the domain")]
    public void A_rotor_must_turn_freely_with_its_whole_mouth(double radius, double mouth, string cause)
    {
        var horn = new Source { Pattern = SourcePattern.Horn, MouthMetres = mouth };
        Rotor rotor = Rotor with { RadiusMetres = radius, Sources = [horn] };

        AssertOnly(Sound with { Rotors = [rotor] }, "rotors.0.radius", cause, isError: true);
    }

    [Fact]
    public void A_rotor_may_circle_a_post() =>
        Assert.Empty(Placement.Check(Sound.WithWall(Surface.Rigid, 0.05, new(0.38, 0.5), new(0.42, 0.5))));

    [Fact]
    public void A_mic_that_is_walled_off_gets_a_warning() => AssertOnly(
        Sound.WithWall(Surface.Rigid, 0, new(0.8, 0), new(0.8, 1)), "mics.0.position", "hear nothing", isError: false);

    [Theory]
    [InlineData(1e6, "GB of memory")]
    [InlineData(1e300, "past the limit")]
    public void A_grid_too_large_is_refused_without_being_built(double maxFrequencyHz, string cause)
    {
        Scene scene = Sound with { Compartments = [Sound.Compartments[0] with { MaxFrequencyHz = maxFrequencyHz }] };

        Finding finding = Assert.Single(Placement.Check(scene, availableBytes: 1 << 30));

        Assert.Equal("grid.max_frequency", finding.Key);
        Assert.Contains(cause, finding.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0.004, true)]
    [InlineData(0.03, false)]
    public void A_slot_that_the_grid_closes_gets_a_warning(double width, bool isClosed)
    {
        // Cells are 17 mm wide, so y = 0.51 lies midway between two rows.
        Wall wall = Sound.Walls[0] with
        {
            Paths = [[new(0.7, 0.2), new(0.7, 0.51 - (width / 2))], [new(0.7, 0.51 + (width / 2)), new(0.7, 0.8)]],
            Slots = [new Slot(new Point(0.69, 0.51), new Point(0.71, 0.51), width)],
        };

        List<Finding> findings = Placement.Check(Sound with { Walls = [wall] });

        bool warns = findings.Exists(finding => finding.Message.Contains("closes 1 of", StringComparison.Ordinal));
        Assert.Equal(isClosed, warns);
    }

    [Fact]
    public void A_medium_thinner_than_a_cell_gets_a_warning()
    {
        Scene scene = Sound.WithWall(new Medium("wood", 3600, 0.995), 0.01, new(0.1, 0.1), new(0.5, 0.1));

        AssertOnly(scene, "walls.1", "thinner", isError: false);
    }

    private static void AssertOnly(Scene scene, string key, string cause, bool isError)
    {
        Finding finding = Assert.Single(Placement.Check(scene));
        Assert.Equal((key, isError), (finding.Key, finding.IsError));
        Assert.Contains(cause, finding.Message, StringComparison.Ordinal);
    }
}
