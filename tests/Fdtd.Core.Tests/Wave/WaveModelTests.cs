using System.Numerics;
using Fdtd.Core.Description;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;
using Fdtd.Core.Wave;
using Fdtd.Tests;

namespace Fdtd.Core.Tests.Wave;

public sealed class WaveModelTests : IDisposable
{
    private static readonly Scene Cabinet = ReferenceAgreement.Cabinet(Boundary.Pml);

    private static readonly Scene FreeField = Bench.Empty(new Point(1.3, 0.3), Boundary.Pml)
        .WithStillSource(new Point(0.15, 0.15)).WithMics(new Point(1.15, 0.15));

    private readonly CpuBackend backend = new(threads: 1);

    public void Dispose() => backend.Dispose();

    [Theory]
    [InlineData(8_000, 31)]
    [InlineData(44_100, 31)]
    [InlineData(44_100, 50)]
    [InlineData(192_000, 31)]
    public void Level_and_timing_depend_on_neither_the_grid_nor_the_sample_rate(int rateHz, double pointsPerWavelength)
    {
        const double ToneHz = 500;
        Scene scene = FreeFieldAt(pointsPerWavelength);
        using var model = new WaveModel(scene, backend, rateHz);
        var input = new float[rateHz / 10];
        Generators.Create(new ToneSignal(ToneHz, 1, []), rateHz).Read(input);

        float[] heard = Bench.Record(model, input)[0];

        Complex exact = ExactSolutions.StillSource(ToneHz, 1);
        Complex ExactAt(int n) => exact * Complex.FromPolarCoordinates(1, -Math.Tau * ToneHz * n / rateHz);
        float[] expected = [.. heard.Select((_, n) => (float)-ExactAt(n).Imaginary)];
        Range middle = (rateHz / 25)..(rateHz / 12);
        Assert.InRange(Bench.ErrorDb(heard.AsSpan(middle), expected.AsSpan(middle)), -200, -55);
    }

    [Fact]
    public void A_flat_spectrum_has_unit_gain_at_one_metre_up_to_max_frequency()
    {
        var pulse = new PulseSignal(1200);
        Scene scene = FreeField with { Input = new Input { Signal = pulse } };

        using var model = new WaveModel(scene, backend, Bench.RateHz);

        // The pulse comes late, since a low-pass with no phase shift rings before it.
        var input = new float[Bench.RateHz / 10];
        Generators.Create(pulse, Bench.RateHz).Read(input.AsSpan(1000));
        float[] heard = Bench.Record(model, input)[0];

        Assert.All((double[])[200, 700, 2000], hz =>
            Assert.InRange(Bench.Response(heard, pulse, hz).Magnitude, 0.985, 1.015));
        Assert.InRange(Bench.Response(heard, pulse, 2800).Magnitude, 0, 1e-4);
    }

    [Fact]
    public void Blocks_of_any_size_and_a_restored_state_give_the_same_bits()
    {
        float[] input = Bench.Noise(9000);
        using var whole = new WaveModel(Cabinet, backend, Bench.RateHz);
        var expected = new float[2 * input.Length];
        whole.Process(input, expected);
        var actual = new float[expected.Length];
        using var saved = new MemoryStream();

        int done = 0;
        foreach (int frames in (int[])[1, 0, 77, 1500, 3, 5000, 2419])
        {
            using var model = new WaveModel(Cabinet, backend, Bench.RateHz);
            if (saved.Length > 0)
            {
                saved.Position = 0;
                model.Persist(StateArchive.RestoringFrom(saved));
            }

            model.Process(input.AsSpan(done, frames), actual.AsSpan(2 * done, 2 * frames));
            done += frames;
            saved.SetLength(0);
            model.Persist(StateArchive.SavingTo(saved));
        }

        Assert.Equal(expected, actual);
    }

    [Fact]
    public void Compartments_do_not_hear_each_other_and_share_one_clock()
    {
        Scene alone = FreeField.Playing(new PulseSignal(800));
        Scene both = alone with
        {
            Compartments = [alone.Compartments[0] with { MaxFrequencyHz = 500 }, alone.Compartments[0]],
            Rotors = [alone.Rotors[0] with { Compartment = 1 }],
            Mics = [alone.Mics[0], alone.Mics[0] with { Name = "upstairs", Compartment = 1 }],
        };

        float[][] heard = Bench.Record(both, backend, 0.02);

        Assert.Equal(0, Bench.Energy(heard[0]));
        Assert.Equal(Bench.Record(alone, backend, 0.02)[0], heard[1]);
    }

    [Fact]
    public void A_field_that_diverges_stops_the_run()
    {
        using var unstable = new AlteredBackend(problem => problem with { Air = problem.Air with { Gain = 0.51f } });
        using var model = new WaveModel(Cabinet, unstable, Bench.RateHz);

        var error = Assert.Throws<SimulationException>(() => Bench.Record(model, Bench.Noise(4800)));

        Assert.Contains("diverged", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_field_that_has_died_away_is_exactly_zero_and_so_holds_no_denormals()
    {
        Scene scene = Bench.Empty(new Point(0.3, 0.3), Boundary.Pml, pointsPerWavelength: 8)
            .WithStillSource(new Point(0.1, 0.1)).WithMics(new Point(0.2, 0.2));
        using var model = new WaveModel(scene, backend, Bench.RateHz);
        float peak = float.NaN;
        model.Watch(new FieldWatch([39.9], [], frame =>
            peak = new FieldState(frame.Field, frame.Discrete.Problem).PeakPressure()));

        Bench.Record(model, [.. Bench.Noise(100), .. new float[40 * Bench.RateHz]]);

        Assert.Equal(0, peak);
    }

    [Fact]
    public void A_watch_gets_its_fields_on_time_and_a_lead_time_is_enough_for_them()
    {
        double[] times = [0.1, 0.101, 0.3];
        Scene scene = Cabinet with { Walls = [], Input = new Input() };
        float[] input = Bench.Noise((int)(0.3 * Bench.RateHz));

        List<float[]> whole = Fields(scene, input, times, leadSeconds: null);
        List<float[]> brief = Fields(scene, input, times, leadSeconds: 0.06);

        Assert.Equal((3, 3), (whole.Count, brief.Count));
        Assert.All(whole.Zip(brief), pair => Assert.InRange(Bench.ErrorDb(pair.Second, pair.First), -300, -35));
    }

    [Fact]
    public void The_stated_dispersion_is_the_delay_that_a_wave_along_an_axis_gathers()
    {
        var pulse = new PulseSignal(1500);
        Scene scene = FreeFieldAt(pointsPerWavelength: 10).Playing(pulse);

        float[] heard = Bench.Record(scene, backend, 0.05)[0];

        Complex ratio = Bench.Response(heard, pulse, 2000) / ExactSolutions.StillSource(2000, 1);
        double delayPercent = 100 * ratio.Phase / ExactSolutions.Wavenumber(2000);
        Assert.Equal(WaveCost.Of(scene, 0).DispersionPercent, delayPercent, tolerance: 0.03);
    }

    private static Scene FreeFieldAt(double pointsPerWavelength) => FreeField with
    {
        Compartments = [FreeField.Compartments[0] with { PointsPerWavelength = pointsPerWavelength }],
    };

    private List<float[]> Fields(Scene scene, float[] input, double[] times, double? leadSeconds)
    {
        List<float[]> fields = [];
        using var model = new WaveModel(scene, backend, Bench.RateHz);
        model.Watch(new FieldWatch(times, [], Keep) { LeadSeconds = leadSeconds });
        Bench.Record(model, input);
        return fields;

        void Keep(FieldFrame frame)
        {
            Assert.Equal(times[frame.Index], frame.TimeSeconds, frame.Discrete.Grid.TimeStepSeconds / 2);
            Assert.Equal(Math.Tau * 400 / 60 * frame.TimeSeconds, frame.RotorAnglesRadians[0], 1e-6);
            fields.Add(new float[frame.Discrete.Grid.Cells]);
            frame.Field.Read(StatePart.Pressure, 0, fields[^1]);
        }
    }
}
