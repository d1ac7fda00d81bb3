using System.Numerics;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Media;

/// <summary>
/// A mass, a resistor and a spring in series: Y = Gain · s·Width / (s² + s·Width + Center²), in rad/s.
/// </summary>
/// <remarks>With Center = 0 there is no spring, and Y is a low-pass.</remarks>
internal readonly record struct Branch(double Gain, double Center, double Width)
{
    public Complex At(double omega) => Gain / new Complex(1, (omega - (Center * Center / omega)) / Width);
}

/// <summary>
/// A surface's admittance relative to the air's: a resistor in parallel with some RLC branches. With no negative gain
/// it is passive, and the trapezoidal rule keeps it so at any time step.
/// </summary>
internal sealed record Admittance(double Resistive, Branch[] Branches)
{
    /// <summary>The real admittance that absorbs this share of the energy at normal incidence.</summary>
    public static double Absorbing(double share)
    {
        double reflection = Math.Sqrt(1 - share);
        return (1 - reflection) / (1 + reflection);
    }

    /// <summary>The share of the energy absorbed at normal incidence.</summary>
    public double AbsorptionAt(double frequencyHz)
    {
        Complex y = Resistive;
        foreach (Branch branch in Branches)
        {
            y += branch.At(Math.Tau * frequencyHz);
        }

        return 4 * y.Real / (((1 + y.Real) * (1 + y.Real)) + (y.Imaginary * y.Imaginary));
    }

    /// <summary>The branches' coefficients, and the instantaneous part of the whole admittance.</summary>
    public (RlcBranches Bank, double Immediate) Discretise(double timeStepSeconds)
    {
        const int Count = RlcBranches.Branches;
        var bank = new RlcBranches(new float[Count], new float[Count], new float[Count], new float[Count]);
        double immediate = Resistive;
        for (int b = 0; b < Branches.Length; b++)
        {
            // Narrower than this, the loss would vanish in the rounding of Hold to float32.
            double loss = Math.Max(Branches[b].Width * timeStepSeconds / 2, 1e-6);
            double spring = Branches[b].Center * timeStepSeconds / 2;
            double drive = spring > 0 ? spring : loss;
            double hold = 1 / (1 + loss + (spring * spring));
            bank.Hold[b] = (float)hold;
            bank.Drive[b] = (float)(drive * hold);
            bank.Spring[b] = (float)spring;
            bank.Output[b] = (float)(Branches[b].Gain * loss / drive);
            immediate += (double)bank.Output[b] * bank.Drive[b];
        }

        return (bank, immediate);
    }
}
