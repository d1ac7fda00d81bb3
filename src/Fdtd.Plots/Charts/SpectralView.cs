using Fdtd.Core;
using Fdtd.Core.Analysis;
using Fdtd.Plots.Drawing;

namespace Fdtd.Plots.Charts;

/// <summary>The part of the spectrum that a picture shows. What is null takes a value that suits the picture.</summary>
internal sealed record SpectralView(double? MinHz = null, double? MaxHz = null, bool Logarithmic = false)
{
    /// <summary>How far below the top of the scale its bottom lies.</summary>
    public double? RangeDb { get; init; }

    /// <summary>The length of one segment of the analysis.</summary>
    public double? WindowSeconds { get; init; }

    /// <summary>Whether a spectrum is that of an impulse response, whose onset a window would hide.</summary>
    public bool IsImpulseResponse { get; init; }

    /// <summary>The next multiple of 10 dB above a power; 0 dB for silence.</summary>
    public static double TopDb(double power) => power > 0 ? 10 * Math.Ceiling(Math.Log10(power) - 0.01) : 0;

    /// <summary>The greatest power in each of some equal stretches of an axis, 1 being a sine of amplitude 1.</summary>
    /// <remarks>A stretch narrower than a bin is interpolated, and one above half the sample rate is 0.</remarks>
    public static double[] Peaks(Spectrum spectrum, Axis frequency, int stretches)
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

    public Axis FrequencyAxis(IEnumerable<Track> tracks)
    {
        double max = MaxHz ?? tracks.Max(track => track.SampleRateHz) / 2.0;
        double min = MinHz is > 0 ? MinHz.Value : Logarithmic ? Math.Min(20, max / 10) : 0;
        return min < max
            ? new Axis("Frequency (Hz)", min, max, Logarithmic)
            : throw new InputException($"The lowest frequency, {min} Hz, must be below the highest, {max} Hz.");
    }
}
