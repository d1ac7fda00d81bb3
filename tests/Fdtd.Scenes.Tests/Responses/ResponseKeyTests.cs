using Fdtd.Core.Baking;
using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Solver;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Responses;
using Fdtd.Tests;

namespace Fdtd.Scenes.Tests.Responses;

public sealed class ResponseKeyTests
{
    [Theory]
    [InlineData("title=Another")]
    [InlineData("duration=9")]
    [InlineData("input.sweep=[100,900]")]
    [InlineData("input.spectrum=line")]
    [InlineData("input.gain_db=-6")]
    [InlineData("chain.drive=5")]
    [InlineData("chain.crossover=600")]
    [InlineData("rotors.0.band=high")]
    [InlineData("rotors.0.gain_db=-3")]
    [InlineData("rotors.0.fast_rpm=300")]
    [InlineData("rotors.0.direction=cw")]
    [InlineData("rotors.0.start_angle=40")]
    [InlineData("rotors.0.name=horn")]
    [InlineData("speed.0.to=stop")]
    [InlineData("mics.1.position=[0.8,0.6]")]
    [InlineData("materials.unused.absorption=0.5")]
    [InlineData("output.sample_rate=44100")]
    [InlineData("bake.max_length=9")]
    public void What_does_not_reach_the_run_leaves_the_key_alone(string setting) => Assert.Equal(Key(), Key(setting));

    [Theory]
    [InlineData("domain.size=[1.0,0.7]")]
    [InlineData("domain.boundary=cerjan")]
    [InlineData("grid.max_frequency=1501")]
    [InlineData("grid.points_per_wavelength=8.01")]
    [InlineData("grid.courant=0.6")]
    [InlineData("air.speed=343")]
    [InlineData("materials.panel.absorption=0.31")]
    [InlineData("materials.panel.absorption=[0.3,0.3,0.4]")]
    [InlineData("walls.0.points=[[0.1,0.2],[0.1,0.6]]")]
    [InlineData("rotors.0.center=[0.35,0.3501]")]
    [InlineData("rotors.0.radius=0.1001")]
    [InlineData("rotors.0.pattern=dipole")]
    [InlineData("mics.0.position=[0.7001,0.2]")]
    [InlineData("mics.0.pattern=cardioid")]
    [InlineData("bake.tolerance_db=-61")]
    public void What_reaches_the_run_changes_the_key(string setting) => Assert.NotEqual(Key(), Key(setting));

    /// <summary>The key is the name under which version 1.0.0 cached this scene's response.</summary>
    [Fact]
    public void A_response_that_the_first_release_baked_is_still_found() => Assert.Equal(
        "be254577434fc452cac47ac85b16eeeb",
        $"{Key("grid.max_frequency=800", "materials.panel.absorption=0.25", "mics.0.position=[0.7,0.35]"):x32}");

    [Fact]
    public void Patterns_count_in_every_detail()
    {
        string[] horn = ["rotors.0.pattern=horn", "rotors.0.mouth=0.08", "mics.0.pattern=cardioid"];
        string[] changes =
            ["rotors.0.mouth=0.081", "rotors.0.front_to_back_db=5", "rotors.0.pattern=piston", "mics.0.aim=7"];

        Assert.Distinct([Key(horn), .. changes.Select(change => Key([.. horn, change]))]);
    }

    [Fact]
    public void No_part_has_been_added_to_the_discrete_problem_without_a_thought_for_the_key()
    {
        string[] hashed =
        [
            "Air", "Edge", "Fitted", "ImpedanceCells", "Impedances", "Nx", "Ny", "SpecialCells", "Stretch", "Viscosity",
        ];
        string[] setByTheBake = ["Receivers", "Sources", "InjectionsPerStep"];

        Assert.Equal(
            hashed.Concat(setByTheBake).Order(),
            typeof(DiscreteProblem).GetProperties().Where(part => part.CanWrite).Select(part => part.Name).Order());
    }

    private static UInt128 Key(params string[] settings)
    {
        Scene scene = SceneFile.Parse(SmallScene.Text, settings).Scene;
        return ResponseKey.Of(new BakePlan(scene, 0), Discretiser.Discretise(scene, 0));
    }
}
