using Fdtd.Core;
using Fdtd.Core.Analysis;
using Fdtd.Plots.Drawing;

namespace Fdtd.Plots.Charts;

/// <summary>The part of the spectrum that a picture shows. What is null takes a value that suits the picture.</summary>
public sealed record SpectralView
{
    /// <summary>The lowest frequency; by default 0, or 20 on a logarithmic axis.</summary>
    public double? MinHz { get; init => field = Arguments.Within(value, 0, 1e6, nameof(MinHz)); }

    /// <summary>The highest frequency; by default half the sample rate.</summary>
    public double? MaxHz { get; init => field = Arguments.Within(value, 0.1, 1e6, nameof(MaxHz)); }

    /// <summary>Whether the frequency axis is logarithmic.</summary>
    public bool Logarithmic { get; init; }

    /// <summary>The span of levels; by default 120 for a spectrum and 70 for a spectrogram.</summary>
    public double? RangeDb { get; init => field = Arguments.Within(value, 1, 300, nameof(RangeDb)); }

    /// <summary>The length of one segment; by default 2 for a spectrum and 0.05 for a spectrogram.</summary>
    public double? WindowSeconds { get; init => field = Arguments.Within(value, 0.001, 20, nameof(WindowSeconds)); }

    /// <summary>Whether all spectra share one panel.</summary>
    public bool Overlay { get; init; }

    /// <summary>Whether a spectrum is that of an impulse response, whose onset a window would hide.</summary>
    public bool IsImpulseResponse { get; init; }

    /// <summary>The next multiple of 10 dB above a power; 0 dB for silence.</summary>
    internal static double TopDb(double power) => power > 0 ? 10 * Math.Ceiling(Math.Log10(power) - 0.01) : 0;

    /// <summary>The greatest power in each of some equal stretches of an axis, 1 being a sine of amplitude 1.</summary>
    /// <remarks>A stretch narrower than a bin is interpolated, and one above half the sample rate is 0.</remarks>
    internal static double[] Peaks(Spectrum spectrum, Axis frequency, int stretches)
    {
        double[] power = spectrum.Power;
        double[] peaks = new double[stretches];
        for (int i = 0; i < stretches; i++)
        {
            double from = frequency.At((double)i / stretches) / spectrum.BinHz;
            double to = Math.Min(frequency.At((i + 1.0) / stretches) / spectrum.BinHz, power.Length - 1);
            if (from >= to)
            {
                break;
            }

            double middle = (from + to) / 2;
            double peak = double.Lerp(power[(int)middle], power[(int)middle + 1], middle % 1);
            for (int bin = (int)Math.Ceiling(from); bin <= to; bin++)
            {
                peak = Math.Max(peak, power[bin]);
            }

            peaks[i] = 2 * spectrum.NoiseBins * peak;
        }

        return peaks;
    }

    internal Axis FrequencyAxis(IEnumerable<Track> tracks)
    {
        double max = MaxHz ?? tracks.Max(track => track.SampleRateHz) / 2.0;
        double min = MinHz is > 0 ? MinHz.Value : Logarithmic ? Math.Min(20, max / 10) : 0;
        return min < max
            ? new Axis("Frequency (Hz)", min, max, Logarithmic)
            : throw new InputException($"The lowest frequency, {min} Hz, must be below the highest, {max} Hz.");
    }
}
