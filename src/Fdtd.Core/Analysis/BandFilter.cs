using System.Numerics;
using Fdtd.Core.Signals;

namespace Fdtd.Core.Analysis;

/// <summary>A Butterworth band-pass of the sixth order, 3 dB down at the edges of its band.</summary>
/// <remarks>Each pole p of the third-order low-pass becomes the two roots of s² − p B s + ω₀².</remarks>
internal static class BandFilter
{
    public static float[] Apply(ReadOnlySpan<float> signal, FrequencyBand band, int sampleRateHz)
    {
        double lower = SecondOrder.Prewarp(band.LowerHz, sampleRateHz);
        double upper = SecondOrder.Prewarp(band.UpperHz, sampleRateHz);
        double width = upper - lower;
        SecondOrder Section(double radius, double damping) => new(radius, damping / radius, 0, width / radius, 0);
        SecondOrder Pair(Complex root) => Section(root.Magnitude, -2 * root.Real);

        Complex half = Complex.FromPolarCoordinates(width / 2, Math.Tau / 3);
        Complex spread = Complex.Sqrt((half * half) - (lower * upper));
        float[] filtered = signal.ToArray();
        foreach (SecondOrder section in (SecondOrder[])
            [Section(Math.Sqrt(lower * upper), width), Pair(half + spread), Pair(half - spread)])
        {
            default(StateVariableFilter).Process(section, filtered, filtered);
        }

        return filtered;
    }
}
