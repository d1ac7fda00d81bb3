namespace Fdtd.Core.Solver.Cpu;

/// <summary>The kernel of either scheme, whichever terms it was compiled with.</summary>
internal unsafe interface IStencil
{
    /// <summary>Computes p⁺ for a range of inner rows. <paramref name="endRow"/> is exclusive.</summary>
    /// <param name="blends">The injections of this step that belong to turning walls.</param>
    void Step(float* now, float* next, int firstRow, int endRow, SourceInjection* blends, int worker);
}
