using Fdtd.Core;
using Fdtd.Core.Analysis;
using Fdtd.Core.Analysis.Modulation;
using Fdtd.Core.Description;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;

namespace Fdtd.Scenes.Tests.Cabinets;

/// <summary>Steady partials played through a scene, and how each is modulated at each mic.</summary>
internal sealed class Tremolo
{
    private const int RateHz = 48_000;

    /// <summary>Left out at the start, while the cabinet fills with sound.</summary>
    private const double SettlingSeconds = 0.2;

    private readonly Scene scene;
    private readonly double[] partialsHz;
    private readonly float[][] output;

    private Tremolo(Scene scene, double[] partialsHz, float[][] output) =>
        (this.scene, this.partialsHz, this.output) = (scene, partialsHz, output);

    /// <summary>One chord through the direct solver.</summary>
    public static Tremolo Of(Scene scene, double[] partialsHz, double seconds) =>
        OfChords(scene, "fdtd", [partialsHz], seconds).Single();

    /// <summary>Chords of equally strong partials, one after another through one model.</summary>
    public static Tremolo[] OfChords(Scene scene, string modelName, double[][] chords, double secondsEach)
    {
        int frames = (int)(secondsEach * RateHz);
        float[] input =
        [
            .. from chord in chords
               from time in Enumerable.Range(0, frames).Select(n => (double)n / RateHz)
               select (float)(Math.Min(1, time / 0.02) * chord.Average(hz => Math.Sin(Math.Tau * hz * time))),
        ];
        using var backend = new CpuBackend();
        using RotaryModel model = Models.Create(scene, modelName, backend, RateHz);
        float[][] mics = Bench.Record(model, input);
        return [.. chords.Select((chord, i) =>
            new Tremolo(scene, chord, Array.ConvertAll(mics, mic => mic[(i * frames)..((i + 1) * frames)])))];
    }

    /// <summary>What a turn does to each partial of a band. The dry ones are all as strong, and steady.</summary>
    public IEnumerable<TurnShape> Shapes(string mic, double fromHz, double toHz, double rpm) =>
        Tracks(mic, fromHz, toHz, rpm).Select(track => TurnShape.Of(track, rpm / 60, isTransfer: false)! with
        {
            LevelDb = Decibels.FromPower(track.Envelope().Average(amplitude => amplitude * amplitude)),
        });

    /// <summary>The partials of a band at one mic, each over a whole number of turns.</summary>
    public PartialTrack[] Tracks(string mic, double fromHz, double toHz, double rpm)
    {
        int index = scene.Mics.Select(m => m.Name).ToList().IndexOf(mic);
        var hilbert = new Hilbert(output[index], RateHz);
        return [.. partialsHz.Where(hz => hz >= fromHz && hz < toHz).Select(hz =>
        {
            double nearest = partialsHz.Where(other => other != hz).Min(other => Math.Abs(other - hz));
            PartialTrack track = hilbert.Track(PartialBand.Around(hz, nearest, RateHz));
            double from = Math.Max(track.StartSeconds, SettlingSeconds);
            double turns = Math.Floor((track.EndSeconds - from) * rpm / 60);
            Assert.True(turns >= 1, $"The run is too short for a turn at {hz} Hz.");
            return track.Between(from, from + (turns * 60 / rpm) + (1 / track.RateHz));
        })];
    }

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }
}
