using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Core.Signals;

namespace Fdtd.Core.Tests.Signals;

public class GeneratorsTests
{
    private static readonly Chord[] Phrase = [new([110, 220, 277.18], 0.2), new([], 0.05), new([3520], 0.1)];

    [Fact]
    public void A_tone_is_the_plain_sine_between_its_fades_and_silent_in_its_gaps()
    {
        float[] tone = Read(new ToneSignal(880, 1, [new Gap(0.5, 0.6)]));
        float[] sine = Tones.Sine(880, 1);

        Assert.Equal(48000, tone.Length);
        Assert.All([480..23520, 29280..47520], (Range part) =>
            Assert.InRange(Tones.PeakDb(tone[part].Zip(sine[part], (a, b) => a - b)), double.NegativeInfinity, -130));
        Assert.Equal(0, tone[24000..28800].Max(Math.Abs));
        Assert.InRange(Decibels.FromPower(Spectrum.OfWhole(tone, 48000, 4096).PowerBetween(2000, 24000)), -300, -120);
    }

    [Fact]
    public void A_sweep_passes_each_octave_in_the_same_time()
    {
        float[] sweep = Read(new SweepSignal(200, 3200, 2));

        foreach ((double seconds, double hz) in ((double, double)[])[(0.5, 400), (1, 800), (1.5, 1600)])
        {
            var spectrum = Spectrum.Of(sweep.AsSpan((int)(seconds * 48000) - 1024, 2048), 48000);
            Assert.Equal(hz, spectrum.CentroidHz(0, 24000), 0.01);
        }
    }

    [Fact]
    public void A_pulse_has_the_spectrum_of_a_Ricker_wavelet()
    {
        float[] pulse = Read(new PulseSignal(1000));

        Assert.Equal(1, pulse[72]);
        foreach (double hz in (double[])[0, 500, 1000, 2000])
        {
            double expected = 48 * 2 / Math.Sqrt(Math.PI) * hz * hz / 1e6 * Math.Exp(-hz * hz / 1e6);
            Assert.Equal(expected, Tones.Response(pulse, hz).Magnitude, 1e-4);
        }
    }

    [Fact]
    public void Drawbars_sound_tempered_pitches_3_dB_a_step_and_fold_back_at_the_top()
    {
        var organ = new OrganSignal([new Chord([880], 1)], [8, 6, 0, 0, 0, 0, 0, 0, 4]);

        var spectrum = Spectrum.Of(Read(organ).AsSpan(1000, 1 << 15), 48000);

        double At(double hz) => spectrum.PowerBetween(hz - 12, hz + 12);
        Assert.Equal(1318.51, spectrum.CentroidHz(1200, 1400), 0.01);
        Assert.Equal(-6, Decibels.FromPower(At(1318.51) / At(440)), 1e-4);
        Assert.Equal(-12, Decibels.FromPower(At(3520) / At(440)), 1e-4);
        Assert.Equal(1, (At(440) + At(1318.51) + At(3520)) / spectrum.Power.Sum(), 1e-6);
    }

    [Fact]
    public void A_plucked_string_is_in_tune_and_grows_duller_as_it_dies()
    {
        float[] note = Read(new PluckSignal([new Chord([220], 2)]));

        var early = Spectrum.Of(note.AsSpan(0, 16384), 48000);
        var late = Spectrum.Of(note.AsSpan(64000, 16384), 48000);

        Assert.Equal(220, early.CentroidHz(150, 300), 0.01);
        Assert.InRange(late.Power.Sum() / early.Power.Sum(), 0.001, 0.1);
        Assert.True(late.CentroidHz(0, 24000) < 0.9 * early.CentroidHz(0, 24000));
    }

    [Fact]
    public void Every_input_has_its_length_stays_within_full_scale_and_ignores_the_size_of_reads()
    {
        InputSignal[] signals =
        [
            new ToneSignal(440, 0.35, []), new SweepSignal(3000, 100, 0.35), new SweepSignal(100, 100, 0.35),
            new PulseSignal(3 / 0.35), new PluckSignal([.. Phrase]),
            new OrganSignal([.. Phrase], [8, 8, 8, 8, 8, 8, 8, 8, 8]),
        ];
        foreach (InputSignal signal in signals)
        {
            float[] whole = Read(signal);
            float[] pieces = new float[whole.Length];
            ISampleSource source = Generators.Create(signal, 48000);
            Tones.InRandomBlocks(whole.Length, 300, (start, count) => source.Read(pieces.AsSpan(start, count)));

            Assert.Equal(16800, whole.Length);
            Assert.InRange(whole.Max(Math.Abs), 0.3, 1);
            Assert.InRange(Math.Max(Math.Abs(whole[0]), Math.Abs(whole[^1])), 0, 1e-4);
            Assert.True(whole.AsSpan().SequenceEqual(pieces));
            Assert.Equal(0, source.Read(pieces));
        }
    }

    [Fact]
    public void A_tone_that_would_alias_is_refused() => Assert.Contains(
        "5000 Hz",
        Assert.Throws<InputException>(() => Generators.Create(new ToneSignal(5000, 1, []), 8000)).Message,
        StringComparison.Ordinal);

    private static float[] Read(InputSignal signal)
    {
        ISampleSource source = Generators.Create(signal, 48000);
        float[] samples = new float[source.Frames + 10];
        return samples[..source.Read(samples)];
    }
}
