namespace Fdtd.Core.Solver;

/// <summary>The arrays that make up a field's state, each in one layout that all back ends share.</summary>
internal enum StatePart
{
    /// <summary>p: Nx values a row, rows from the bottom up. The twins of the fitted scheme follow.</summary>
    Pressure,

    /// <summary>p⁻, laid out like p.</summary>
    PreviousPressure,

    /// <summary>
    /// The scaled Laplacian M⁻, laid out like p and 0 on the ring. Empty unless the air of a staircase has viscosity.
    /// </summary>
    PreviousLaplacian,

    /// <summary>
    /// ψ_low, ψ_high and ζ along x: [3][Ny][2 × Cells], the left layer's columns and then the right's.
    /// </summary>
    StretchX,

    /// <summary>ψ_low, ψ_high and ζ along y: [3][2 × Cells][Nx], the bottom layer's rows and then the top's.</summary>
    StretchY,

    /// <summary>For each impedance cell, s₁ of its eight branches and then s₂.</summary>
    Branches,

    /// <summary>
    /// For each special node of the fitted scheme in the PML, ψ_low, ψ_high and ζ along x and then y.
    /// </summary>
    NodeStretch,

    /// <summary>v⁻ for the nodes of each turning zone, row by row. It is 0 for those that do not turn.</summary>
    TurningVolume,
}

/// <summary>
/// Adds <c>Amplitude</c> times the weights of one of the problem's source patches to the new pressure.
/// </summary>
internal readonly record struct SourceInjection(int Patch, float Amplitude);

/// <summary>A discrete problem's field, loaded on a back end.</summary>
internal interface IField : IDisposable
{
    /// <summary>Takes any number of steps. The result does not depend on how steps are grouped into calls.</summary>
    /// <param name="steps">The number of steps.</param>
    /// <param name="injections">For each step, the problem's InjectionsPerStep source injections.</param>
    /// <param name="readings">For each step, gets each receiver's weighted sum of the new pressure.</param>
    /// <exception cref="SimulationException">The device failed.</exception>
    void Advance(int steps, ReadOnlySpan<SourceInjection> injections, Span<float> readings);

    /// <summary>Copies out a range of the state, from index <paramref name="start"/> on.</summary>
    void Read(StatePart part, long start, Span<float> values);

    /// <summary>Replaces a range of the state, from index <paramref name="start"/> on.</summary>
    void Write(StatePart part, long start, ReadOnlySpan<float> values);
}
