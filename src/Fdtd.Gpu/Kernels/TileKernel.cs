using ILGPU;

namespace Fdtd.Gpu.Kernels;

/// <summary>What one launch of <see cref="TileKernel"/> does.</summary>
/// <param name="Width">The width of a tile's core, which is the tile without its halo.</param>
/// <param name="Height">The height of the core.</param>
/// <param name="FirstStep">The index of the first step within the block.</param>
/// <param name="Steps">At most half the core's width and height.</param>
/// <param name="Side">0 or 1: the copy of the memories that holds the state. The other one gets the new state.</param>
/// <param name="CopyLength">The length of one copy of the memories.</param>
internal readonly record struct TileLaunch(int Width, int Height, int FirstStep, int Steps, int Side, int CopyLength);

/// <summary>Several steps in one launch, in shared memory.</summary>
/// <remarks>
/// A group loads its core with a halo of one cell for each step, and each step is taken on one cell less of that halo.
/// Groups so repeat some of each other's work, and never wait for each other. They read one set of planes and write
/// another.
/// <para>
/// The memories of the PML and the branches are too many for shared memory, and a halo cell needs its own. Between the
/// first step and the last they live in one of four scratch copies, by the parity of the tile's column and row. Two
/// tiles of one parity never overlap, because a halo is at most half a core.
/// </para>
/// </remarks>
internal static class TileKernel
{
    /// <summary>The limit on cells in a tile with its halo. Three planes then fit any device's 32 KiB.</summary>
    public const int MaxCells = 2048;

    /// <summary>Two buffers that alternate between launches, and four scratch copies.</summary>
    public const int MemoryCopies = 6;

    public static void Run(
        ProblemView problem, Planes source, Planes target, ArrayView<int> plainGroups, TileLaunch launch)
    {
        ArrayView<float> shared = SharedMemory.Allocate<float>(3 * MaxCells);
        var grid = new Box(0, 0, problem.Nx, problem.Ny);
        Box inside = grid.Grown(-1);
        Box tile = Box.Tile(Grid.IdxX, Grid.IdxY, launch.Width, launch.Height);
        Box core = tile.Within(inside);
        Box frame = tile.Grown(launch.Steps);
        int pitch = frame.Right - frame.Left;
        int origin = -((frame.Bottom * pitch) + frame.Left);
        bool viscous = problem.Viscosity != 0;
        bool plain = plainGroups[(Grid.IdxY * Grid.DimX) + Grid.IdxX] != 0;
        int scratch = 2 + (Grid.IdxX & 1) + (2 * (Grid.IdxY & 1));

        Copy(frame.Within(grid), source, 0, PlanesAt(0, shared, pitch), origin, viscous);
        Group.Barrier();
        for (int step = 0; step < launch.Steps; step++)
        {
            Planes planes = PlanesAt(step, shared, pitch);
            int stepsLeft = launch.Steps - 1 - step;
            Box box = core.Grown(stepsLeft).Within(inside);
            if (plain)
            {
                StepPlain(problem, planes, origin, box);
            }
            else
            {
                int from = step == 0 ? launch.Side : scratch;
                int to = stepsLeft == 0 ? 1 - launch.Side : scratch;
                var offsets = new StepBufferOffsets(
                    launch.FirstStep + step, from * launch.CopyLength, to * launch.CopyLength);
                StepAny(problem, planes, origin, box, core, offsets);
            }

            Group.Barrier();
        }

        Copy(WithRing(core, inside), PlanesAt(launch.Steps, shared, pitch), origin, target, 0, viscous);
    }

    private static Planes PlanesAt(int step, ArrayView<float> shared, int pitch)
    {
        int now = (step & 1) * MaxCells;
        return new Planes(
            shared.SubView(now, MaxCells),
            shared.SubView(MaxCells - now, MaxCells),
            shared.SubView(2 * MaxCells, MaxCells),
            pitch);
    }

    /// <summary>A ring cell belongs to the tile of its inner neighbour.</summary>
    private static Box WithRing(Box core, Box inside) => new(
        core.Left == inside.Left ? core.Left - 1 : core.Left,
        core.Bottom == inside.Bottom ? core.Bottom - 1 : core.Bottom,
        core.Right == inside.Right ? core.Right + 1 : core.Right,
        core.Top == inside.Top ? core.Top + 1 : core.Top);

    private static void Copy(Box box, Planes from, int fromOrigin, Planes to, int toOrigin, bool viscous)
    {
        for (int y = box.Bottom + Group.IdxY; y < box.Top; y += Group.DimY)
        {
            int fromRow = fromOrigin + (y * from.Pitch);
            int toRow = toOrigin + (y * to.Pitch);
            for (int x = box.Left + Group.IdxX; x < box.Right; x += Group.DimX)
            {
                to.Now[toRow + x] = from.Now[fromRow + x];
                to.Before[toRow + x] = from.Before[fromRow + x];
                if (viscous)
                {
                    to.Laplacian[toRow + x] = from.Laplacian[fromRow + x];
                }
            }
        }
    }

    private static void StepPlain(ProblemView problem, Planes planes, int origin, Box box)
    {
        for (int y = box.Bottom + Group.IdxY; y < box.Top; y += Group.DimY)
        {
            int row = origin + (y * planes.Pitch);
            for (int at = row + box.Left + Group.IdxX; at < row + box.Right; at += Group.DimX)
            {
                CellUpdate.Plain(problem, planes, at);
            }
        }
    }

    private static void StepAny(
        ProblemView problem, Planes planes, int origin, Box box, Box core, StepBufferOffsets offsets)
    {
        for (int y = box.Bottom + Group.IdxY; y < box.Top; y += Group.DimY)
        {
            int row = origin + (y * planes.Pitch);
            for (int x = box.Left + Group.IdxX; x < box.Right; x += Group.DimX)
            {
                CellUpdate.Any(problem, planes, row + x, x, y, offsets, traces: core.Contains(x, y));
            }
        }
    }
}
