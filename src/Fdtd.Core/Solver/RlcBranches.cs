namespace Fdtd.Core.Solver;

/// <summary>A cell beside a surface whose admittance depends on frequency.</summary>
/// <remarks>
/// The instantaneous part of the admittance is in the cell's rule. The part with memory is applied here:
/// <code>
/// m_b = Hold_b · s₁ − Drive_b · s₂                   for each branch b
/// p⁺ −= Weight · Σ Output_b · m_b
/// v   = m_b + Drive_b · (p⁺ − p⁻);   s₁ ← 2v − s₁;   s₂ ← s₂ + 2 · Spring_b · v
/// </code>
/// </remarks>
internal readonly record struct ImpedanceCell(int X, int Y, int Bank, float Weight);

/// <summary>
/// Parallel mass-resistor-spring branches, integrated by the trapezoidal rule, which keeps them passive. Each array
/// has <see cref="Branches"/> entries; an unused branch is all zeros.
/// </summary>
internal sealed record RlcBranches(float[] Hold, float[] Drive, float[] Spring, float[] Output)
{
    public const int Branches = 8;
}
