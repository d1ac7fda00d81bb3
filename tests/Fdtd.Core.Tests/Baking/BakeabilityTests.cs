using Fdtd.Core.Baking;
using Fdtd.Core.Description;
using Fdtd.Core.Verification;

namespace Fdtd.Core.Tests.Baking;

public sealed class BakeabilityTests
{
    private static readonly Scene Open = BakerTests.Open;

    [Fact]
    public void An_ordinary_cabinet_has_no_findings() => Assert.Empty(Bakeability.Check(BakerTests.Boxed));

    [Theory]
    [InlineData("Rigid")]
    [InlineData("Dirichlet")]
    public void A_closed_domain_is_refused_unless_something_in_it_absorbs(string boundary)
    {
        Scene closed = With(Open.Compartments[0] with { Boundary = Enum.Parse<Boundary>(boundary) });

        AssertFinds(closed, "levels.main.boundary", "never decays", isError: true);
        AssertFinds(closed.WithWall(Surface.Rigid, 0, new(0, 0.1), new(1, 0.1)), "levels.main.boundary", "never", true);
        Assert.Empty(Bakeability.Check(closed with { Walls = BakerTests.Boxed.Walls }));
    }

    [Fact]
    public void Nearest_cell_injection_is_refused() => AssertFinds(
        With(Open.Compartments[0] with { Injection = Injection.Nearest }), "levels.main.injection", "sinc",
        isError: true);

    [Fact]
    public void A_rotor_of_too_many_wavelengths_is_refused() => AssertFinds(
        With(Open.Compartments[0] with { MaxFrequencyHz = 400_000 }), "rotors.0.radius", "1024 angular", isError: true);

    [Fact]
    public void An_edge_that_is_not_reciprocal_gets_one_warning_for_all_mics() => AssertFinds(
        With(Open.Compartments[0] with { Boundary = Boundary.Clayton }).WithMics(new(0.8, 0.2), new(0.8, 0.6)),
        "levels.main.boundary",
        "not reciprocal",
        isError: false);

    [Fact]
    public void A_rotor_whose_Doppler_shift_leaves_the_band_gets_a_warning() => AssertFinds(
        Open with { SpeedChanges = [new SpeedChange(1, RotorSpeed.Fast, Rpm: -6500)] }, "rotors.0", "Mach 0.3", false);

    private static Scene With(Compartment compartment) => Open with { Compartments = [compartment] };

    private static void AssertFinds(Scene scene, string key, string text, bool isError)
    {
        Finding finding = Assert.Single(Bakeability.Check(scene));
        Assert.Equal((key, isError), (finding.Key, finding.IsError));
        Assert.Contains(text, finding.Message);
    }
}
