namespace Fdtd.Core.Solver.Boundaries;

/// <summary>The recursion of one CPML memory variable: ψ ← ψ − (Rate · ψ + Gain · input).</summary>
internal readonly record struct CpmlCoefficients(float Rate, float Gain);

/// <summary>One PML cell's coefficients along one axis: at its low face, its high face and its centre.</summary>
internal readonly record struct StretchCell(CpmlCoefficients Low, CpmlCoefficients High, CpmlCoefficients Center);

/// <summary>The PML's coordinate stretch, the same along both axes.</summary>
/// <remarks>
/// In the first and last <see cref="Cells"/> columns, d_W + d_E becomes t + ζ, with the memories updated first:
/// <code>
/// ψ_low ← Low(d_W);   ψ_high ← High(d_E);   t = (d_W + ψ_low) + (d_E + ψ_high);   ζ ← Center(t)
/// </code>
/// Likewise d_S + d_N in the first and last rows. Each cell keeps its own copy of a shared face's memory, so that no
/// cell reads another's. Ring cells count among <see cref="Cells"/> and their memories stay 0.
/// </remarks>
/// <param name="Layers">The low layer's cells and then the high layer's, in rising order of index.</param>
internal sealed record StretchProfile(StretchCell[] Layers)
{
    public int Cells => Layers.Length / 2;

    /// <summary>The entry of <see cref="Layers"/> for an index along an axis, or −1 between the layers.</summary>
    public int SlotOf(int index, int axisLength) =>
        index < Cells ? index : index >= axisLength - Cells ? index - axisLength + Layers.Length : -1;
}
