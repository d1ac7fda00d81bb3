using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Verification;

/// <summary>A tone that passes a mic at 30 m/s and 0.6 m, on a line that is slanted to the grid.</summary>
internal static class PassingSource
{
    private const double ToneHz = 880;
    private const double SpeedMetresPerSecond = 30;
    private const double Seconds = 0.15;

    /// <summary>By then the fade-in and its wake have passed.</summary>
    private const int SettledFrames = Bench.RateHz / 25;

    /// <summary>Along the path from its start, and across it.</summary>
    private static readonly Point ToMic = new(2.8, 0.6);

    public static float[] Record(Backend backend, Scheme scheme, double pointsPerWavelength = 10, double slant = 0.1)
    {
        var (start, heading) = (new Point(0.3, 0.3), Point.Polar(1, slant));
        Point end = start + (SpeedMetresPerSecond * Seconds * heading), mic = start + ToMic.Turned(heading);
        var size = new Point(end.X + 0.3, Math.Max(end.Y, mic.Y) + 0.3);
        Scene scene = Bench.Empty(size, Boundary.Pml, pointsPerWavelength: pointsPerWavelength)
            .With(scheme)
            .Playing(new ToneSignal(ToneHz, LengthSeconds: 10, []))
            .WithSource(
                new FreeSource(0) { Path = new SourcePath([new(0, start), new(Seconds, end)], IsSmooth: false) })
            .WithMics(mic);

        // The recording ends before the source stops, and before the tone's end rings ahead in the band limit.
        return Bench.Record(scene, backend, Seconds + 0.01)[0][SettledFrames..(int)(Seconds * Bench.RateHz)];
    }

    /// <summary>The waveform against the exact one, with nothing fitted: no gain and no delay.</summary>
    public static double ErrorDb(float[] recording) => Bench.ErrorDb(
        recording,
        [
            .. Enumerable.Range(SettledFrames, recording.Length).Select(frame => (float)ExactSolutions.PassingSource(
                ToneHz, SpeedMetresPerSecond / Bench.SpeedMetresPerSecond, ToMic, (double)frame / Bench.RateHz)),
        ]);

    /// <summary>
    /// The energy more than 300 Hz from the tone, which Doppler shift moves by 85 Hz, against the rest. The rumble of
    /// rounding below 20 Hz is left out.
    /// </summary>
    public static double AwayFromToneDb(float[] recording)
    {
        var spectrum = Spectrum.Of(recording, Bench.RateHz);
        double away = spectrum.PowerBetween(20, ToneHz - 300) + spectrum.PowerBetween(ToneHz + 300, spectrum.TopHz);
        return Decibels.FromPower(away / spectrum.PowerBetween(ToneHz - 300, ToneHz + 300));
    }
}
