using System.Numerics;
using Fdtd.Core;
using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Core.Registry;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Experiments;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Reading.Checking;
using static System.FormattableString;

namespace Fdtd.Scenes.Measuring;

/// <summary>
/// The impulse response at each mic of a scene, with its transfer function, levels and reverberation.
/// </summary>
/// <remarks>
/// All sources get one input sample of 1 together, through the scene's crossover, EQ and gains. What moves is held
/// where it starts. The figures are those of a 2D world, in which every source is a line.
/// </remarks>
public sealed class SceneResponse
{
    /// <summary>The share of a response's energy that its WAV file may lack without a warning.</summary>
    private const double MaxLeadShare = 0.001;

    private SceneResponse(LoadedScene loaded, MicRecording[] mics, ResponseOptions options)
    {
        (Scene, Mics) = (loaded.Scene, mics);
        string reference = LevelReference.Of(Scene, options);
        Report = new ResponseReport(loaded.Name, reference, [.. Warnings()], [.. mics.Select(mic => mic.Figures)]);
    }

    /// <summary>The figures by mic and band.</summary>
    public ResponseReport Report { get; }

    internal Scene Scene { get; }

    internal MicRecording[] Mics { get; }

    /// <summary>A response may be too short to tell anything of lower frequencies.</summary>
    internal double LowestHz => Mics.Min(mic => mic.Figures.Octaves[0].Hz) / 2;

    internal int SampleRateHz => Scene.Output.SampleRateHz;

    /// <summary>What 0 dB of the transfer function is, whatever the levels are referred to.</summary>
    internal string TransferReference => LevelReference.Of(Scene);

    /// <summary>Runs the direct solver on each level until its sound has decayed.</summary>
    /// <param name="scene">The scene. Its input signal, duration and model play no part.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">The solver cannot run the scene, or no octave fits in its band.</exception>
    public static SceneResponse Measure(
        LoadedScene scene, ResponseOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(scene);
        scene = SceneFile.ForModel(scene, ModelKind.Direct.Name);
        using Backend? own = options?.Backend is null ? new CpuBackend() : null;
        options = (options ?? new()) with { Backend = options?.Backend ?? own };
        Dictionary<string, MicRecording> mics = LevelsOf(scene.Scene, options)
            .SelectMany(level => level.Record(cancellation)).ToDictionary(mic => mic.Figures.Name);
        return new SceneResponse(scene, [.. scene.Scene.Mics.Select(mic => mics[mic.Name])], options);
    }

    /// <summary>
    /// A mic's impulse response from time 0, not normalised. An input convolved with it is what the mic hears.
    /// </summary>
    /// <exception cref="ArgumentException">There is no such mic.</exception>
    public AudioClip Audio(string mic) => new(SampleRateHz, Find(mic).Samples[Find(mic).LeadFrames..]);

    /// <summary>A mic's pressure over the input at one frequency, with the time factor exp(+2πi f t).</summary>
    /// <exception cref="ArgumentException">
    /// There is no such mic, or the frequency is outside its level's band.
    /// </exception>
    public Complex Transfer(string mic, double frequencyHz)
    {
        MicRecording found = Find(mic);
        if (!(frequencyHz > 0 && frequencyHz <= found.MaxHz))
        {
            throw new ArgumentOutOfRangeException(
                nameof(frequencyHz), Invariant($"It must be over 0 and at most {found.MaxHz}."));
        }

        Complex sum = 0;
        for (int n = 0; n < found.Samples.Length; n++)
        {
            sum += Complex.FromPolarCoordinates(
                found.Samples[n] * PulseSpectrum.Fade(n, found.Samples.Length),
                -Math.Tau * frequencyHz * (n - found.LeadFrames) / SampleRateHz);
        }

        return sum / DcBlocker.ResponseAt(frequencyHz);
    }

    /// <summary>Writes a WAV file for each mic, transfer.csv, bands.csv, and last of all response.json.</summary>
    /// <param name="folder">Created if need be.</param>
    /// <param name="overwrite">Whether files that are there may be replaced.</param>
    /// <returns>The paths of the files.</returns>
    /// <exception cref="InputException">The folder was refused, and nothing was changed.</exception>
    public IReadOnlyList<string> Save(string folder, bool overwrite = false) =>
        new ResponseFolder(folder).Save(this, overwrite, []);

    internal static LevelResponse[] LevelsOf(Scene scene, ResponseOptions options)
    {
        Scene still = StillScene.Of(scene) with { Input = new Input { Spectrum = scene.Input.Spectrum } };
        IEnumerable<int> heard = scene.Mics.Select(mic => mic.Compartment).Distinct();
        return [.. heard.Select(compartment => new LevelResponse(still, compartment, options))];
    }

    /// <summary>
    /// A mic's transfer function, or its free field's, on bins that all mics share, with the input's high-pass undone.
    /// </summary>
    internal PulseSpectrum SpectrumOf(MicRecording mic, bool isFree = false)
    {
        int frames = 2 * Mics.Max(any => Math.Max(any.Samples.Length, any.FreeSamples?.Length ?? 0));
        var spectrum = PulseSpectrum.Of(isFree ? mic.FreeSamples : mic.Samples, SampleRateHz, frames, mic.MaxHz);
        for (int bin = 1; bin < spectrum.Bins.Length; bin++)
        {
            double hz = bin * spectrum.BinHz;
            double lead = Math.Tau * hz * mic.LeadFrames / SampleRateHz;
            spectrum.Bins[bin] *= Complex.FromPolarCoordinates(1, lead) / DcBlocker.ResponseAt(hz);
        }

        return spectrum;
    }

    private MicRecording Find(string mic) => Array.Find(Mics, one => one.Figures.Name == mic)
        ?? throw new ArgumentException($"There is no mic {MessageFormatting.Quote(mic)}.", nameof(mic));

    private IEnumerable<string> Warnings()
    {
        string? Names(Func<MicRecording, bool> test) => Mics.Any(test)
            ? MessageFormatting.List(Mics.Where(test).Select(mic => $"'{mic.Figures.Name}'"), "and")
            : null;
        if (StillScene.Moves(Scene))
        {
            yield return "What moves has no one impulse response, so it is held where it starts.";
        }

        if (Names(mic => !mic.Figures.Decayed) is { } ringing)
        {
            double seconds = Mics.Max(mic => mic.Figures.Seconds);
            yield return Invariant($"The sound at {ringing} had not decayed after {seconds:0.###} s. ")
                + "Figures that need more are left out, and the transfer function's peaks are blunted. "
                + "Give the walls some absorption, or raise the longest length.";
        }

        if (Names(mic => mic.Decays.All(decay => decay is null)) is { } silent)
        {
            yield return $"No sound reaches {silent}.";
        }

        static double Energy(IEnumerable<float> samples) => samples.Sum(sample => (double)sample * sample);
        if (Names(mic => Energy(mic.Samples.Take(mic.LeadFrames)) > MaxLeadShare * Energy(mic.Samples)) is { } near)
        {
            yield return $"The band limit spreads the impulse to before time 0 at {near}, so the audio lacks its "
                + "start. The figures and the transfer function include it. A higher max_frequency makes it shorter.";
        }
    }
}
