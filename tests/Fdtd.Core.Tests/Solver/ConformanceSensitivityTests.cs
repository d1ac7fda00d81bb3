using Fdtd.Core.Solver;
using Fdtd.Core.Solver.Boundaries;
using Fdtd.Tests.Conformance;

namespace Fdtd.Core.Tests.Solver;

/// <summary>The conformance suite is worth something only if a small slip in any term would fail it.</summary>
public sealed class ConformanceSensitivityTests
{
    private const float Slip = 1.01f;

    private static readonly Dictionary<string, Func<DiscreteProblem, DiscreteProblem>> Slips = new()
    {
        ["gain"] = p => p with { Air = p.Air with { Gain = p.Air.Gain * Slip } },
        ["viscosity"] = p => p with { Viscosity = p.Viscosity * Slip },
        ["edge normal"] = p => p with { Edge = p.Edge with { Normal = p.Edge.Normal * Slip } },
        ["edge along"] = p => p with { Edge = p.Edge with { Along = p.Edge.Along * Slip } },
        ["edge slope"] = p => p with { Edge = p.Edge with { Slope = p.Edge.Slope * Slip } },
        ["edge drag"] = p => p with { Edge = p.Edge with { Drag = p.Edge.Drag * Slip } },
        ["edge leak"] = p => p with { Edge = p.Edge with { Leak = p.Edge.Leak * Slip } },
        ["corner"] = p => p with { Edge = p.Edge with { Corner = p.Edge.Corner * Slip } },
        ["one special cell"] = p => p with { SpecialCells = p.SpecialCells[1..] },
        ["one filter cell"] = p =>
            p with { ImpedanceCells = [p.ImpedanceCells[0] with { Weight = 0 }, .. p.ImpedanceCells[1..]] },
        ["one patch"] = p => p with { Sources = [Louder(p.Sources[0]), .. p.Sources[1..]] },
        ["pml faces"] = p => p with
        {
            Stretch = new StretchProfile([.. p.Stretch!.Layers.Select(cell => cell with { Low = cell.High })]),
        },
    };

    public static TheoryData<string> Names => [.. Slips.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_slip_in_one_term_is_past_the_tolerance(string name)
    {
        Terms boundary = name == "pml faces" ? Terms.Pml : Terms.Clayton;
        Trial trial = new NoiseTrials(61, 37).With(Terms.Inside | boundary, 37);

        Outcome slipped = (trial with { Problem = Slips[name](trial.Problem) }).RunOnReference();

        Assert.Throws<Xunit.Sdk.TrueException>(() => slipped.AssertAgreesWith(trial.RunOnReference()));
    }

    [Fact]
    public void The_scenes_reach_every_part_of_the_state_and_every_kind_of_edge()
    {
        DiscreteProblem[] problems = [.. SceneTrials.Names.Select(name => SceneTrials.Named(name).Problem)];

        Assert.All(Enum.GetValues<StatePart>(), part => Assert.Contains(problems, p => p.LengthOf(part) > 0));
        Assert.All(Enum.GetValues<EdgeKind>(), kind => Assert.Contains(problems, p => p.Edge.Kind == kind));
    }

    [Fact]
    public void A_value_that_is_not_a_number_is_past_the_tolerance() =>
        Assert.False(Outcome.ErrorDb([1, 2, 3], [1, float.NaN, 3]) <= Outcome.ToleranceDb);

    private static Patch Louder(Patch patch) => patch with { Weights = [.. patch.Weights.Select(w => w * Slip)] };
}
