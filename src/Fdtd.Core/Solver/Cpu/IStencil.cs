namespace Fdtd.Core.Solver.Cpu;

/// <summary>A <see cref="Stencil{T, TLossy}"/>, whichever terms it was compiled with.</summary>
internal unsafe interface IStencil
{
    /// <summary>Computes p⁺ for a range of inner rows. <paramref name="endRow"/> is exclusive.</summary>
    void Step(float* now, float* next, int firstRow, int endRow);
}
