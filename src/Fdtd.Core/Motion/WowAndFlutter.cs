using Fdtd.Core.Description;

namespace Fdtd.Core.Motion;

/// <summary>
/// An unsteady motor as a steady one on an unsteady clock, t + j(t), which multiplies its speed by 1 + j′(t). j is a
/// cubic spline whose knots are a sine plus hashed noise, so any time can be looked up without passing those before.
/// </summary>
internal sealed class WowAndFlutter
{
    /// <summary>Twice the flutter's bandwidth.</summary>
    private const double KnotsPerSecond = 40;

    /// <summary>The steepest slope of a cubic B-spline whose knots stay within ±1.</summary>
    private const double SteepestSlope = 1.5;

    /// <summary>The seed chooses the wow's rate within this much of the middle.</summary>
    private const double MiddleWowHz = 0.5, WowRangeHz = 0.1;

    private readonly ulong seed;
    private readonly double wowHz;
    private readonly double wowPhase;
    private readonly double wowSeconds;
    private readonly double flutterSeconds;
    private readonly double offsetAtZero;
    private double piece = double.NaN;
    private (double C0, double C1, double C2, double C3) cubic;

    /// <summary>Each depth is the peak change of speed. Rotors that share a seed still differ by their index.</summary>
    public WowAndFlutter(Motor motor, int rotor)
    {
        seed = Mix(((ulong)(uint)motor.Seed << 32) | (uint)rotor);
        wowHz = MiddleWowHz + (WowRangeHz * Noise(long.MinValue));
        wowPhase = Math.PI * Noise(long.MaxValue);
        wowSeconds = motor.WowPercent / 100 / (Math.Tau * wowHz);
        flutterSeconds = motor.FlutterPercent / 100 / (SteepestSlope * KnotsPerSecond);
        offsetAtZero = ClockAt(0);
    }

    /// <summary>t + j(t), which is 0 at 0.</summary>
    public double ClockAt(double seconds)
    {
        double x = Locate(seconds);
        return seconds + (cubic.C0 + (x * (cubic.C1 + (x * (cubic.C2 + (x * cubic.C3))))) - offsetAtZero);
    }

    /// <summary>1 + j′(t).</summary>
    public double RateAt(double seconds)
    {
        double x = Locate(seconds);
        return 1 + (KnotsPerSecond * (cubic.C1 + (x * ((2 * cubic.C2) + (3 * x * cubic.C3)))));
    }

    // SplitMix64's output function. System.Random cannot jump ahead, and may change between releases of .NET.
    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    private double Noise(long index) => (long)Mix(seed + ((ulong)index * 0x9E3779B97F4A7C15)) / (double)long.MaxValue;

    private double Knot(double index) =>
        (wowSeconds * Math.Sin((Math.Tau * wowHz * index / KnotsPerSecond) + wowPhase))
        + (flutterSeconds * Noise((long)index));

    private double Locate(double seconds)
    {
        double position = seconds * KnotsPerSecond;
        double index = Math.Floor(position);
        if (index != piece)
        {
            piece = index;
            (double a, double b, double c, double d) = (Knot(index - 1), Knot(index), Knot(index + 1), Knot(index + 2));
            cubic = ((a + (4 * b) + c) / 6, (c - a) / 2, (a - (2 * b) + c) / 2, (d - a + (3 * (b - c))) / 6);
        }

        return position - index;
    }
}
