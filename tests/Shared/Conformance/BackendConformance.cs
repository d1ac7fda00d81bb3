using CsCheck;
using Fdtd.Core.Solver;

namespace Fdtd.Tests.Conformance;

/// <summary>What every back end must do. A subclass supplies the back end.</summary>
public abstract class BackendConformance
{
    private const Terms WithClayton = Terms.Inside | Terms.Clayton;
    private const Terms WithPml = Terms.Inside | Terms.Pml;

    /// <summary>A prime, so that the last launch or sweep is a short one.</summary>
    private const int Steps = 37;

    public static TheoryData<string> Scenes => [.. SceneTrials.Names];

    protected abstract Backend Backend { get; }

    /// <summary>Large enough for whole tiles of plain air, and a multiple of no vector's or group's width.</summary>
    protected virtual (int Nx, int Ny) GridSize => (331, 101);

    private NoiseTrials Noise => new(GridSize.Nx, GridSize.Ny);

    [Theory]
    [InlineData(Terms.None)]
    [InlineData(Terms.Clayton)]
    [InlineData(Terms.Cummings)]
    [InlineData(Terms.Pml)]
    [InlineData(Terms.Viscosity)]
    [InlineData(Terms.Media)]
    [InlineData(Terms.Surfaces)]
    [InlineData(Terms.Branches)]
    [InlineData(Terms.Taps)]
    [InlineData(Terms.Inside | Terms.Cummings)]
    [InlineData(WithClayton)]
    [InlineData(WithPml)]
    public void Each_term_of_the_update_agrees_with_the_reference(Terms terms)
    {
        Trial trial = Noise.With(terms, Steps);

        trial.RunOn(Backend).AssertAgreesWith(trial.RunOnReference());
    }

    [Theory]
    [MemberData(nameof(Scenes))]
    public void Each_feature_of_a_scene_agrees_with_the_reference(string feature)
    {
        Trial trial = TrialOf(feature, isRunOften: false);

        trial.RunOn(Backend).AssertAgreesWith(trial.RunOnReference());
    }

    [Theory]
    [InlineData(SceneTrials.FittedWithAll)]
    [InlineData(SceneTrials.FittedTurning)]
    [InlineData("fitted, Clayton boundary")]
    public void The_fitted_scheme_keeps_its_bits_across_calls_and_resumes_and_moves_between_back_ends(string scene)
    {
        Trial trial = TrialOf(scene, isRunOften: true);
        Outcome whole = trial.RunOn(Backend);
        using var reference = new ReferenceBackend();

        trial.RunOn(Backend, 1, 0, 2, 3, 1, 8, 13).AssertSameBitsAs(whole);
        trial.RunOn(Backend, 67, Backend).AssertSameBitsAs(whole);
        trial.RunOn(Backend, 67, reference).AssertAgreesWith(whole, "To the reference:");
        trial.RunOn(reference, 67, Backend).AssertAgreesWith(whole, "From the reference:");
    }

    [Fact]
    public void Grids_of_any_shape_agree_with_the_reference()
    {
        // The smallest grids, and those whose ring falls on or just past the end of a vector, group or tile.
        (int, int)[] awkward =
            [(4, 4), (5, 4), (4, 34), (16, 17), (17, 18), (33, 25), (49, 26), (57, 9), (58, 5), (66, 6)];
        IEnumerable<(int, int)> any = Seeded.Cases(Gen.Select(Gen.Int[4, GridSize.Nx], Gen.Int[4, GridSize.Ny]), 4);
        foreach ((int index, (int nx, int ny)) in awkward.Concat(any).Index())
        {
            foreach (Terms terms in new[] { WithClayton, WithPml })
            {
                Trial trial = new NoiseTrials(nx, ny, (ulong)index).With(terms, 11);
                trial.RunOn(Backend).AssertAgreesWith(trial.RunOnReference(), $"{nx} x {ny}, {terms}:");
            }
        }
    }

    [Fact]
    public void One_call_can_take_over_a_thousand_steps()
    {
        Trial trial = new NoiseTrials(9, 7).With(Terms.Taps | Terms.Media, 1031);

        trial.RunOn(Backend).AssertAgreesWith(trial.RunOnReference());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(300)]
    public void There_may_be_no_receiver_or_hundreds_that_overlap(int receivers)
    {
        Trial trial = Noise.With(Terms.Taps | Terms.Clayton, 11, receivers);

        trial.RunOn(Backend).AssertAgreesWith(trial.RunOnReference());
    }

    [Theory]
    [InlineData(WithClayton)]
    [InlineData(WithPml)]
    public void The_bits_do_not_depend_on_how_steps_are_grouped_into_calls(Terms terms)
    {
        Trial trial = Noise.With(terms, Steps);

        trial.RunOn(Backend, 1, 0, 2, 3, 1, 8, 13).AssertSameBitsAs(trial.RunOn(Backend));
    }

    [Theory]
    [InlineData(WithClayton)]
    [InlineData(WithPml)]
    public void A_saved_state_resumes_with_the_same_bits(Terms terms)
    {
        Trial trial = Noise.With(terms, Steps);

        trial.RunOn(Backend, 17, Backend).AssertSameBitsAs(trial.RunOn(Backend));
    }

    [Theory]
    [InlineData(WithClayton)]
    [InlineData(WithPml)]
    public void State_moves_to_and_from_other_back_ends(Terms terms)
    {
        Trial trial = Noise.With(terms, 19);
        Outcome expected = trial.RunOnReference();
        using var reference = new ReferenceBackend();
        using var cpu = new CpuBackend(threads: 1);

        foreach (Backend other in new Backend[] { reference, cpu })
        {
            trial.RunOn(Backend, 9, other).AssertAgreesWith(expected, $"To {other.Name}:");
            trial.RunOn(other, 9, Backend).AssertAgreesWith(expected, $"From {other.Name}:");
        }
    }

    [Fact]
    public void State_can_be_read_and_written_in_pieces_that_cut_rows()
    {
        Trial trial = Noise.With(WithPml, Steps);
        using IField source = trial.LoadOn(Backend);
        using IField target = Backend.Load(trial.Problem);
        trial.Advance(source, 0, 5);
        trial.Advance(target, 0, 1);

        foreach (StatePart part in Enum.GetValues<StatePart>())
        {
            // From the end down, so that a write which spills over spoils what is already in place.
            float[] piece = new float[(5 * GridSize.Nx / 2) + 1];
            for (long end = trial.Problem.LengthOf(part); end > 0; end -= piece.Length)
            {
                Span<float> values = piece.AsSpan(0, (int)Math.Min(end, piece.Length));
                source.Read(part, end - values.Length, values);
                target.Write(part, end - values.Length, values);
            }
        }

        float[] readings = trial.Advance(target, 5, Steps - 5);

        Outcome whole = trial.RunOn(Backend);
        new Outcome(readings, trial.StateOf(target))
            .AssertSameBitsAs(whole with { Readings = whole.Readings[^readings.Length..] });
    }

    [Fact]
    public void Fields_that_are_alive_together_do_not_disturb_each_other()
    {
        Trial[] trials = [Noise.With(WithPml, 12), new NoiseTrials(23, 19).With(WithClayton, 12)];
        using IField first = trials[0].LoadOn(Backend);
        using IField second = trials[1].LoadOn(Backend);
        IField[] fields = [first, second];
        List<float>[] readings = [[], []];

        for (int turn = 0; turn < 8; turn++)
        {
            readings[turn % 2].AddRange(trials[turn % 2].Advance(fields[turn % 2], turn / 2 * 3, 3));
        }

        for (int i = 0; i < 2; i++)
        {
            new Outcome([.. readings[i]], trials[i].StateOf(fields[i])).AssertSameBitsAs(trials[i].RunOn(Backend));
        }
    }

    [Fact]
    public void A_new_field_is_at_rest()
    {
        Trial trial = Noise.With(WithPml, 3);
        trial.RunOn(Backend);

        using IField field = Backend.Load(trial.Problem);

        Assert.All(trial.StateOf(field).Values, values => Assert.DoesNotContain(values, value => value != 0));
    }

    /// <summary>An update written as a weighted sum fails this, and can blow up after a minute of audio.</summary>
    [Fact]
    public void A_constant_field_is_an_exact_fixed_point()
    {
        DiscreteProblem problem = Noise.With(Terms.Clayton | Terms.Surfaces | Terms.Viscosity, 0).Problem;
        float[] constant = [.. Enumerable.Repeat(0.7312347f, (int)problem.Cells)];
        var trial = new Trial(problem with { Edge = problem.Edge with { Leak = 0 } }, Steps, [])
        {
            Start = new() { [StatePart.Pressure] = constant, [StatePart.PreviousPressure] = constant },
        };

        Assert.Equal(constant, trial.RunOn(Backend).State[StatePart.Pressure]);
    }

    /// <summary>A slow back end may skip some scenes here.</summary>
    private protected virtual Trial TrialOf(string scene, bool isRunOften) => SceneTrials.Named(scene);
}
