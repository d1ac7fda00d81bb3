using Fdtd.Core;
using Fdtd.Core.Analysis;
using Fdtd.Core.Signals;
using Fdtd.Plots.Drawing;
using FftFlat;

namespace Fdtd.Plots.Charts;

/// <summary>Mean power spectra by Welch's method. A steady sine of amplitude 1 reads 0 dB.</summary>
internal static class SpectrumChart
{
    /// <summary>Long enough to part the sidebands of a rotor at tremolo, which lie 6 to 7 Hz apart.</summary>
    public const double WindowSeconds = 2;
    public const double RangeDb = 120;
    private const int Points = 1280;
    private const int MaxResponseFrames = 1 << 22;

    /// <summary>A panel for each track, or all in one.</summary>
    public static Figure Of(string title, IReadOnlyList<Track> tracks, SpectralView view)
    {
        Axis frequency = view.FrequencyAxis(tracks);
        Curve[] curves =
        [
            .. tracks.Select(track => view.IsImpulseResponse
                ? ResponseOf(track, frequency)
                : CurveOf(track, frequency, view.WindowSeconds ?? WindowSeconds)),
        ];
        double top = SpectralView.TopDb(Decibels.ToPower(curves.Max(curve => curve.Y.Max())));
        string label = view.IsImpulseResponse ? "Gain (dB re 1)" : "Level (dBFS)";
        var level = new Axis(label, top - (view.RangeDb ?? RangeDb), top + 5);
        curves = [.. curves.Select(curve => curve with { Y = [.. curve.Y.Select(y => Math.Max(y, level.Min - 5))] })];
        if (view.Overlay)
        {
            return new Figure(title, [LineChart.PanelOf(frequency, level, curves)])
            {
                Legend = [.. curves.Select((curve, i) => Legends.Line(curve.Label, Palette.Line(i)))],
            };
        }

        float height = tracks.Count == 1 ? 260 : 116;
        return new Figure(
            title,
            [.. curves.Select((curve, i) => LineChart.PanelOf(frequency, level, [curve], height, i) with
            {
                Title = curve.Label,
            })]);
    }

    public static Curve CurveOf(Track track, Axis frequency, double windowSeconds)
    {
        var averager = new SpectrumAverager(
            track.SampleRateHz, (int)Math.Max(1, Math.Min(track.Frames, windowSeconds * track.SampleRateHz)));
        foreach (ReadOnlyMemory<float> block in track.Blocks)
        {
            averager.Add(block.Span);
        }

        return Reduced(track.Label, averager.Take(), frequency);
    }

    /// <summary>The plain transform of the whole track, in which a single sample of 1 reads 0 dB.</summary>
    public static Curve ResponseOf(Track track, Axis frequency)
    {
        if (track.Frames > MaxResponseFrames)
        {
            throw new InputException(
                $"{track.Label} is too long for an impulse response. "
                + $"Draw a shorter span, of at most {MaxResponseFrames / track.SampleRateHz} s.");
        }

        var transform = new RealFourierTransform(Series.PowerOfTwoFrom((int)Math.Max(track.Frames, 4 * Points)));
        double[] work = new double[transform.Length + 2];
        foreach ((int n, float sample) in track.Blocks.SelectMany(block => block.ToArray()).Index())
        {
            work[n] = sample;
        }

        double[] power = Array.ConvertAll(transform.Forward(work).ToArray(), bin => Math.Pow(bin.Magnitude, 2) / 2);
        return Reduced(track.Label, new Spectrum((double)track.SampleRateHz / transform.Length, power, 1), frequency);
    }

    private static Curve Reduced(string label, Spectrum spectrum, Axis frequency) => new(
        label,
        [.. Enumerable.Range(0, Points).Select(point => frequency.At((point + 0.5) / Points))],
        [.. SpectralView.Peaks(spectrum, frequency, Points).Select(Decibels.FromPower)]);
}
