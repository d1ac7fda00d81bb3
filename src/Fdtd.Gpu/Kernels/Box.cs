namespace Fdtd.Gpu.Kernels;

/// <summary>The cells from (Left, Bottom) up to, but not including, (Right, Top).</summary>
internal readonly record struct Box(int Left, int Bottom, int Right, int Top)
{
    public bool Contains(int x, int y) => x >= Left & x < Right & y >= Bottom & y < Top;

    public Box Grown(int cells) => new(Left - cells, Bottom - cells, Right + cells, Top + cells);

    public Box Within(Box limit) => new(
        Math.Max(Left, limit.Left),
        Math.Max(Bottom, limit.Bottom),
        Math.Min(Right, limit.Right),
        Math.Min(Top, limit.Top));

    /// <summary>One of the boxes of this size that tile the plane from the origin.</summary>
    public static Box Tile(int column, int row, int width, int height) =>
        new(column * width, row * height, (column + 1) * width, (row + 1) * height);
}
