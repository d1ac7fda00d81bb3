using System.Numerics;
using FftFlat;
using MathNet.Numerics;

namespace Fdtd.Core.Analysis.Modulation;

/// <summary>Power in the spectrum of a partial, at a distance from its band's centre.</summary>
internal sealed record Line(double Hz, double Power)
{
    /// <summary>The peaks down to −45 dB, the strongest first.</summary>
    public static Line[] AllOf(PartialTrack track)
    {
        var bins = new Complex[Series.PowerOfTwoFrom(3 * track.Count)];
        double[] window = Window.Blackman(track.Count);
        for (int i = 0; i < track.Count; i++)
        {
            // The change of sign moves 0 Hz to the middle.
            bins[i] = (i % 2 == 0 ? 1 : -1) * window[i] * track.Analytic[i];
        }

        new FastFourierTransform(bins.Length).Forward(bins);
        double[] power = [.. bins.Select(bin => bin.MagnitudeSquared())];
        double min = 3e-5 * power.Max();
        return
        [
            .. Enumerable.Range(1, power.Length - 2)
                .Where(i => power[i] > min && power[i] > power[i - 1] && power[i] >= power[i + 1])
                .Select(i => Series.Vertex(power, i))
                .Select(top => new Line(((top.Index / bins.Length) - 0.5) * track.RateHz, top.Value))
                .OrderByDescending(line => line.Power)
                .Take(80),
        ];
    }
}
