using Fdtd.Core.Signals;
using MathNet.Numerics;
using static System.FormattableString;

namespace Fdtd.Core.Analysis;

/// <summary>
/// The figures of ISO 3382 for one band of an impulse response. Each is null if the decay cannot support it.
/// </summary>
public sealed class Reverberation
{
    /// <summary>The decay must be known this far below the range that a figure is taken from.</summary>
    private const double MarginDb = 10;

    /// <summary>With a smaller product of bandwidth and decay time, the band's filter lengthens the decay.</summary>
    private const double MinBandwidthTimesSeconds = 16;

    /// <summary>
    /// A line that explains less of the curve's variance is remarked on; at the second it is no figure.
    /// </summary>
    private const double StraightShare = 0.98;
    private const double LineShare = 0.8;

    private const double EarlySeconds = 0.08;
    private const int MaxPoints = 500;

    private readonly List<string> notes = [];

    internal Reverberation(ReadOnlySpan<float> response, int sampleRateHz, FrequencyBand band)
    {
        // Silence that was added to a recording is no part of its decay, nor of its noise.
        response = response[..(response.LastIndexOfAnyExcept(0f) + 1)];
        if (response.IsEmpty || SchroederCurve.Of(BandFilter.Apply(response, band, sampleRateHz)) is not { } curve)
        {
            notes.Add(response.IsEmpty ? "all: there is no sound" : "all: the sound does not decay");
            return;
        }

        double shortest = MinBandwidthTimesSeconds / (band.UpperHz - band.LowerHz);
        Edt = DecayTime("edt", curve, 0, 10, sampleRateHz, shortest);
        T20 = DecayTime("t20", curve, 5, 25, sampleRateHz, shortest);
        T30 = DecayTime("t30", curve, 5, 35, sampleRateHz, shortest);
        C80Db = Clarity(curve, (int)Math.Round(EarlySeconds * sampleRateHz), band);
        Curve = [.. Points(0, curve.Frames - 1).Select(n => ((double)n / sampleRateHz, curve.LevelDb(n)))];
    }

    /// <summary>The early decay time in seconds: six times that from 0 to −10 dB.</summary>
    public double? Edt { get; }

    /// <summary>The reverberation time in seconds, from the decay between −5 and −25 dB.</summary>
    public double? T20 { get; }

    /// <summary>The same between −5 and −35 dB.</summary>
    public double? T30 { get; }

    /// <summary>Clarity: the energy of the first 80 ms over that of the rest.</summary>
    public double? C80Db { get; }

    /// <summary>Why a figure is missing or doubtful, each as "t30: reason".</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>Schroeder's curve, from the sound's arrival.</summary>
    internal (double Seconds, double LevelDb)[] Curve { get; } = [];

    private static IEnumerable<int> Points(int first, int last) =>
        Generate.LinearSpaced(Math.Min(MaxPoints, last - first + 1), first, last).Select(n => (int)Math.Round(n));

    private double? DecayTime(
        string name, SchroederCurve curve, double fromDb, double toDb, int rateHz, double shortest)
    {
        if (curve.RangeDb < toDb + MarginDb)
        {
            return Refuse(
                name, Invariant($"the decay spans {Math.Floor(curve.RangeDb)} dB and must span {toDb + MarginDb}"));
        }

        const string TooShort = "the decay is too short to tell from that of the band's filter";
        (int first, int last) = (curve.FrameAt(-fromDb), curve.FrameAt(-toDb));
        if (last - first < 2)
        {
            return Refuse(name, TooShort);
        }

        double[] times = [.. Points(first, last).Select(n => (double)n / rateHz)];
        double[] levels = [.. Points(first, last).Select(curve.LevelDb)];
        (double start, double slope) = Fit.Line(times, levels);
        double explained = GoodnessOfFit.RSquared(times.Select(time => start + (slope * time)), levels);
        if (-60 / slope is var seconds and > 0 && seconds < shortest)
        {
            return Refuse(name, TooShort);
        }

        // A line along the flat part between two echoes covers little of the range.
        if (!(explained >= LineShare) || -slope * (times[^1] - times[0]) < (toDb - fromDb) / 2)
        {
            return Refuse(name, "the sound falls in steps, not along a line");
        }

        // The direct sound bends the start of every curve, so that is nothing to remark on.
        notes.AddRange(explained < StraightShare && fromDb > 0 ? [$"{name}: the decay is not straight"] : []);
        return -60 / slope;
    }

    private double? Clarity(SchroederCurve curve, int earlyFrames, FrequencyBand band)
    {
        if (earlyFrames >= curve.Frames || curve.RangeDb < MarginDb - curve.LevelDb(earlyFrames))
        {
            return Refuse("c80_db", "too little of the decay after 80 ms is known");
        }

        // The filter alone takes up to 8 / B to fall by 60 dB.
        double filterDb = -60 * (band.UpperHz - band.LowerHz) * EarlySeconds / 8;
        return curve.LevelDb(earlyFrames) < filterDb + (1.5 * MarginDb)
            ? Refuse("c80_db", "the band's filter rings for too much of 80 ms")
            : Decibels.FromPower(Decibels.ToPower(-curve.LevelDb(earlyFrames)) - 1);
    }

    private double? Refuse(string name, string reason)
    {
        notes.Add($"{name}: {reason}");
        return null;
    }
}
