namespace Fdtd.Core.Solver;

/// <summary>
/// Weights on a small set of cells, through which a source enters the grid or a receiver reads it. It has one run of
/// cells in each row from <c>FirstRow</c> up, and stays off the ring.
/// </summary>
internal sealed record Patch(int FirstRow, PatchRun[] Runs, float[] Weights)
{
    /// <summary>The weights on twins of the fitted scheme. Each belongs to a row that has a run.</summary>
    public TwinWeight[] Twins { get; init; } = [];
}

/// <summary>The weight on twin <c>X</c> − Nx, which belongs to row <c>Y</c>.</summary>
internal readonly record struct TwinWeight(int X, int Y, float Weight);

/// <summary>The cells from column <c>X</c> on, whose weights start at <c>Offset</c>. <c>Length</c> may be 0.</summary>
internal readonly record struct PatchRun(int X, int Length, int Offset);
