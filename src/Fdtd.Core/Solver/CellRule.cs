namespace Fdtd.Core.Solver;

[Flags]
internal enum Faces
{
    None = 0,
    West = 1,
    East = 2,
    South = 4,
    North = 8,
    All = West | East | South | North,
}

/// <summary>The coefficients of one cell's update, as <see cref="DiscreteProblem"/> writes it.</summary>
internal readonly record struct CellRule(float Gain, float Keep, float Leak = 0, Faces Closed = Faces.None)
{
    /// <summary>
    /// p⁺ = sponge · damping · (2p − (1 − loss) · sponge · p⁻ + gain · Laplacian) / (1 + loss), written in differences.
    /// </summary>
    public static CellRule Of(double gain, double loss, double damping, double sponge = 1, Faces closed = Faces.None)
    {
        double scale = sponge * damping / (1 + loss);
        double keep = scale * sponge * (1 - loss);
        double leak = sponge * damping == 1 ? 0 : 1 + keep - (2 * scale);
        return new CellRule((float)(scale * gain), (float)keep, (float)leak, closed);
    }
}

/// <summary>A cell that is not plain air: in a medium or a sponge, or beside a surface.</summary>
internal readonly record struct SpecialCell(int X, int Y, CellRule Rule);
