using System.Numerics;
using Fdtd.Core;
using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Core.Signals;
using Fdtd.Scenes.Experiments;
using MathNet.Numerics;

namespace Fdtd.Scenes.Measuring;

/// <summary>What one mic heard, and the figures of that.</summary>
/// <param name="Figures">Its figures.</param>
/// <param name="Samples">The response, with the frames ahead of time 0.</param>
/// <param name="FreeSamples">The same in the free field, if that was asked for.</param>
/// <param name="LeadFrames">The number of those frames.</param>
/// <param name="MaxHz">The response is true up to here.</param>
/// <param name="Decays">For each octave.</param>
internal sealed record MicRecording(
    MicFigures Figures, float[] Samples, float[]? FreeSamples, int LeadFrames, double MaxHz, Reverberation?[] Decays);

/// <summary>Records and measures the mics of one compartment.</summary>
internal sealed class LevelResponse
{
    /// <summary>
    /// With less than this in its last third, a response has fallen by well over the 45 dB that T30 needs.
    /// </summary>
    private const double DecayedShare = 3e-5;

    /// <summary>
    /// With more than this in its last third, what comes after a response may raise a level by 0.1 dB.
    /// </summary>
    private const double SettledShare = 0.03;

    private readonly Scene scene;
    private readonly ResponseOptions options;

    /// <param name="whole">The scene, held still.</param>
    /// <param name="compartment">The compartment's index.</param>
    /// <param name="options">The options.</param>
    /// <exception cref="InputException">No octave fits.</exception>
    public LevelResponse(Scene whole, int compartment, ResponseOptions options)
    {
        (scene, this.options) = (whole.Only(compartment), options);

        // The band limit is flat up to this share of the sample rate.
        MaxHz = Math.Min(scene.Compartments[0].MaxFrequencyHz, 0.455 * scene.Output.SampleRateHz);
        Octaves = options.LowestHz is { } lowest
            ? [.. FrequencyBand.Below(MaxHz, 3).Where(band => band.UpperHz > lowest)]
            : FrequencyBand.Usual(FrequencyBand.Below(MaxHz, 3));
        if (Octaves is [])
        {
            throw new InputException(FormattableString.Invariant(
                $"No whole octave lies between {options.LowestHz ?? 1} and {MaxHz} Hz. ")
                + "Raise max_frequency, or start at a lower octave.");
        }

        Thirds = [.. FrequencyBand.Below(MaxHz, 1).Where(band => band.Index >= Octaves[0].Index - 1)];
        Watch = new DecayWatch(scene, Octaves);
    }

    public double MaxHz { get; }

    public FrequencyBand[] Octaves { get; }

    public FrequencyBand[] Thirds { get; }

    public DecayWatch Watch { get; }

    public MicRecording[] Record(CancellationToken cancellation)
    {
        Compartment spec = scene.Compartments[0];
        Scene open = scene with
        {
            Walls = [],
            Compartments = [spec with { Boundary = Boundary.Pml, LayerCells = null }],
            Output = scene.Output with { Field = SoundField.Total },
        };
        double longest = options.MaxSeconds ?? ResponseOptions.DefaultMaxSeconds;
        using var heard = new ImpulseRecording(scene, options.Backend!);
        bool decayed = Watch.Follow(
            heard, DecayedShare, longest, options.Stage($"{spec.Name}: response", cancellation));
        using ImpulseRecording? free = options.FreeField ? new ImpulseRecording(open, options.Backend!) : null;
        if (free is not null)
        {
            Watch.Follow(free, DecayedShare, longest, options.Stage($"{spec.Name}: free field", cancellation));
        }

        var mics = new MicRecording[heard.Mics];
        var parallel = new ParallelOptions { CancellationToken = cancellation };
        Parallel.For(0, mics.Length, parallel, mic => mics[mic] = Measure(heard, free, mic, decayed));
        return mics;
    }

    private static double? Rounded(double? value, int digits) => value is { } known
        ? Math.Round(known, digits) + 0.0
        : null;

    private MicRecording Measure(ImpulseRecording heard, ImpulseRecording? free, int mic, bool decayed)
    {
        (PulseSpectrum whole, PulseSpectrum early) = (Watch.SpectrumOf(heard, mic), Watch.SpectrumOf(heard, mic, true));
        PulseSpectrum? open = free is null ? null : Watch.SpectrumOf(free, mic);
        double strongest = Octaves.Max(whole.Power);
        (BandFigures Figures, Reverberation? Decay) Of(FrequencyBand band)
        {
            double power = whole.Power(band);
            if (!DecayWatch.IsAudible(power, strongest))
            {
                return (new(band.NominalHz, null, null, null, null, null, null, ["all: there is no sound"]), null);
            }

            var decay = new Reverberation(heard[mic], heard.SampleRateHz, band);
            List<string> notes = [.. decay.Notes];
            double? levelDb = DecayWatch.LevelDb(whole, band);
            if (DecayWatch.LateShare(band, whole, early) > SettledShare)
            {
                levelDb = null;
                notes.Insert(0, "level_db: the sound had not decayed");
            }

            // A dipole's free field has a null, in which there is nothing to compare with.
            double? lossDb = open is not null && DecayWatch.IsAudible(open.Power(band), power)
                ? DecayWatch.LevelDb(open, band) - levelDb
                : null;
            if (open is not null && levelDb is not null && lossDb is null)
            {
                notes.Add("insertion_loss_db: the free field is silent");
            }

            levelDb = options.SourceLevelDb is { } source
                ? levelDb + source + Decibels.FromPower(band.Thirds / 3.0 / SourcePower(band))
                : open is null ? levelDb : -lossDb;
            var found = new BandFigures(
                band.NominalHz, Rounded(levelDb, 3), Rounded(lossDb, 3), Rounded(decay.Edt, 5), Rounded(decay.T20, 5),
                Rounded(decay.T30, 5), Rounded(decay.C80Db, 2), notes);
            return (found, decay);
        }

        (BandFigures Figures, Reverberation? Decay)[] octaves = [.. Octaves.Select(Of)];
        var figures = new MicFigures(
            scene.Mics[mic].Name,
            Math.Round(heard.Seconds, 6),
            decayed,
            [.. octaves.Select(octave => octave.Figures)],
            [.. Thirds.Select(band => Of(band).Figures)]);
        return new MicRecording(
            figures, heard[mic].ToArray(), free is null ? null : free[mic].ToArray(), heard.LeadFrames, MaxHz,
            [.. octaves.Select(octave => octave.Decay)]);
    }

    /// <summary>The power that a stated source level stands for. A plane wave has the pressure of its signal.</summary>
    private double SourcePower(FrequencyBand band) =>
        scene.Rotors.All(LevelReference.IsPlaneWave) ? 1 : PowerAtOneMetre(band);

    /// <summary>The mean of |H₀(k · 1 m) / 4|² over a band, times 8πk if the input's spectrum is flat.</summary>
    private double PowerAtOneMetre(FrequencyBand band) => Enumerable.Range(0, 32)
        .Select(i =>
            Math.Tau * double.Lerp(band.LowerHz, band.UpperHz, (i + 0.5) / 32) / scene.Air.SpeedMetresPerSecond)
        .Average(k => Math.Pow(SpecialFunctions.HankelH1(0, new Complex(k, 0)).Magnitude / 4, 2)
            * (scene.Input.Spectrum == InputSpectrum.Flat ? 8 * Math.PI * k : 1));
}
