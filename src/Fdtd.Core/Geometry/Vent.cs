using Fdtd.Core.Media;

namespace Fdtd.Core.Geometry;

/// <summary>The pinhole of an airtight space that holds a source.</summary>
/// <remarks>
/// In an airtight space the mean pressure is the double integral of the source and of every rounding error, and grows
/// until float32 has no digits left for the sound. Real boxes leak. The pinhole is a mass and a resistor to p = 0, with
/// a well-damped Helmholtz resonance far below the lowest mode. It passes nothing to the other side of the wall.
/// </remarks>
internal sealed class Vent
{
    /// <summary>
    /// The lowest mode over the pinhole's resonance. That mode is then sharp by 0.02 % at most, and loses 1 dB in
    /// 6,000 periods. A lower resonance would let the rumble in a recording swamp the sound.
    /// </summary>
    private const double Separation = 75;

    /// <summary>(ω_H / c)² times the area of the space.</summary>
    private readonly double stiffness;

    /// <param name="areaCells">The area of the space.</param>
    /// <param name="outlineCells">Its outline. No duct in it, however it winds, is longer than half of that.</param>
    /// <param name="cellsPerSecond">The speed of sound.</param>
    public Vent(double areaCells, double outlineCells, double cellsPerSecond)
    {
        double wavenumber = Math.PI / (outlineCells / 2) / Separation;
        stiffness = wavenumber * wavenumber * areaCells;
        double width = Math.Sqrt(2) * wavenumber * cellsPerSecond;
        Admittance = new Admittance(0, [new Branch(Gain: stiffness * cellsPerSecond / width, Center: 0, width)]);
    }

    public Admittance Admittance { get; }

    /// <summary>
    /// The Leak of its cell divided by the gain of a source there. The mass and resistor only stop the mean pressure
    /// from moving. This leak draws it back to 0, so that it cannot wander.
    /// </summary>
    public double StaticLeak => stiffness / 4;
}
